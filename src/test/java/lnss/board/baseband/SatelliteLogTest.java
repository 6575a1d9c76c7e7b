package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Detection;
import lnss.firmware.wire.Observation;
import lnss.radio.TrueSignal;
import org.junit.jupiter.api.Test;

class SatelliteLogTest {
  private final SatelliteLog log =
      new SatelliteLog(new Detection(7, 0, 0, 9, new float[1], new float[1]));

  /**
   * The signal is on half the standard's carrier, as one moved to L band is. An observation is in
   * the standard's hertz and cycles all the same.
   */
  private void observe(double codeError, double cycles, boolean withTruth) {
    var seen = new Observation();
    seen.cn0[1] = 40 + codeError;
    seen.range[1] = 5e6 + codeError;
    seen.rangeSigma[1] = 2;
    seen.doppler[1] = 2 * (100 + 0.5);
    seen.carrier.present = true;
    seen.carrier.value[1] = 4e6 / Observation.WAVELENGTH + 2 * cycles;
    log.observe(
        0, seen, 1, withTruth ? new TrueSignal(0, 7, 5e6, 100, 40, 4e6) : null, Afs.CARRIER / 2);
  }

  @Test
  void errorsAreRmsAndTheCarriersIsLessItsWholeCycles() {
    observe(1, 30.1, true);
    observe(-7, 29.9, true);
    SatelliteLog.Summary found = log.summary();
    assertThat(
            new double[] {
              found.cn0Dbhz(),
              found.codeSigmaM(),
              found.codeErrorM(),
              found.dopplerErrorHz(),
              found.carrierErrorMm()
            })
        .containsExactly(new double[] {37, 2, 5, 0.5, 0.1 * 240.6}, within(0.01));
    assertThat(found.slips()).isZero();
  }

  @Test
  void aNewLockIsNoSlipAndKeepsTheTimeOfTheFirst() {
    log.lock(1.5);
    observe(0, 30, true);
    observe(0, 31, true);
    observe(0, 31, true);
    log.lock(9);
    observe(0, 77, true);
    assertThat(log.summary().slips()).isEqualTo(1);
    assertThat(log.summary().lockedS()).isEqualTo(1.5);
  }

  @Test
  void withoutATruthThereAreNoErrorsRatherThanErrorsOfZero() {
    assertThat(log.summary().cn0Dbhz()).isNaN();
    observe(1, 30, false);
    assertThat(log.summary().codeErrorM()).isNaN();
    assertThat(log.summary().slips()).isNull();
  }

  @Test
  void onlyTheLastPromptsAreKept() {
    IntStream.range(0, 500).forEach(k -> log.prompt(k, -k));
    assertThat(log.prompts())
        .hasSize(300)
        .allMatch(point -> point[0] >= 200 && point[1] == -point[0]);
  }
}
