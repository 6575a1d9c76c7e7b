package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferentialTest {
  private final Differential differential = new Differential();
  private final SignalModel model = new SignalModel(Broadcasts.announcement(5));
  private final Correction correction = new Correction();
  private final Scene scene = new Scene(4);

  /** The base is 50 km away, and sees the first three satellites. */
  @BeforeEach
  void prepare() {
    var world = new Broadcasts(4);
    model.correct(world.observe(0), world.store(), new Measurements(), new Fix());
    Scene.set(correction.position, Scene.START.add(50e3, Scene.EAST));
    correction.epoch = 5;
    correction.time = 7 * Broadcasts.SECOND;
    correction.count = 3;
    correction.carrier.present = true;
    for (int k = 0; k < 3; k++) {
      correction.prn[k] = 3 - k;
      correction.issue[k] = 3;
      correction.error[k] = 2 - 1.5 * k;
      correction.sigma[k] = 0.5;
      correction.carrier.value[k] = 10 + k;
      correction.carrier.sigma[k] = 0.004;
      correction.carrier.lockTime[k] = 40;
    }
  }

  private Drop send() {
    return differential.add(
        Fixtures.opened(MessageType.CORRECTION, correction.write(new Packet()).copy()));
  }

  private boolean apply(Measurements in, long age, boolean always) {
    return differential.apply(in, model, correction.time + age * Broadcasts.SECOND, always);
  }

  @Test
  void aBaseSendsItsErrorsLessTheirMean() {
    Measurements in = scene.at(0);
    in.signals[1].range += 8;
    var out = new Correction();
    Scene.set(out.position, Scene.START);
    Differential.measure(in, model, out);
    assertThat(Arrays.copyOf(out.error, out.count))
        .containsExactly(new double[] {-2, 6, -2, -2}, within(1e-6));
    assertThat(
            new double[] {
              out.prn[1],
              out.issue[1],
              out.sigma[1],
              out.carrier.at(1),
              out.carrier.sigma[1],
              out.carrier.lockTime[1]
            })
        .containsExactly(new double[] {2, 3, 0.7, 14 - 2, 0.003, 100}, within(1e-6));
    Arrays.stream(in.signals).forEach(signal -> signal.phase = Double.NaN);
    Differential.measure(in, model, out);
    assertThat(out.carrier.present).isFalse();
  }

  @Test
  void onlyANewerSoundCorrectionIsKept() {
    assertThat(send()).isNull();
    assertThat(send()).isEqualTo(Drop.REPEATED);
    correction.epoch = 4;
    assertThat(send()).isEqualTo(Drop.STALE);
    correction.epoch = 6;
    correction.error[0] = Double.NaN;
    assertThat(send()).isEqualTo(Drop.CORRUPT);
    assertThat(differential.epoch()).isEqualTo(5);
  }

  @Test
  void aRoverTakesTheErrorOutAndAddsTheBasesNoise() {
    send();
    Measurements in = scene.at(0);
    Signal plain = scene.at(0).signals[2];
    Signal signal = in.signals[2];
    assertThat(apply(in, 90, false)).isTrue();
    assertThat(signal.corrected).isTrue();
    assertThat(
            new double[] {
              plain.range - signal.range,
              plain.phase - signal.phase,
              signal.noiseSigma,
              signal.biasSigma,
              signal.phaseSigma
            })
        .containsExactly(
            new double[] {
              2,
              10,
              Math.hypot(Math.hypot(0.8, 0.5), 1.5 * 90 / 3600),
              1.5 * left(plain, 90),
              Math.sqrt(0.005 * 0.005 + 90 * 0.003 * 0.003 + Math.pow(1.5 * 90 / 3600, 2))
            },
            within(1e-8));
  }

  /** The share of a broadcast error that the baseline and the age leave. */
  private double left(Signal signal, double age) {
    return 50e3 / Scene.vector(signal.position).distance(Scene.vector(correction.position))
        + age / 3600;
  }

  @Test
  void aRangeThatTheBaseLacksIsWidenedByTheVarianceOfTheMeanAndLosesItsPhase() {
    send();
    Measurements in = scene.at(0);
    double sum =
        IntStream.range(0, 3)
            .mapToDouble(k -> 2.25 + 0.25 + 2.25 * Math.pow(left(in.signals[k], 90), 2))
            .sum();
    apply(in, 90, false);
    assertThat(in.signals[3].corrected).isFalse();
    assertThat(in.signals[3].range).isEqualTo(scene.at(0).signals[3].range);
    assertThat(in.signals[3].biasSigma).isCloseTo(Math.sqrt(2.25 + sum / 9), within(1e-9));
    assertThat(in.signals[3].phase).isNaN();
  }

  @Test
  void correctionsLastForTwoMinutesAndForTheirOwnIssueAndTwoMustMatch() {
    correction.issue[0] = 2;
    send();
    Measurements in = scene.at(0);
    assertThat(apply(in, 119, true)).isTrue();
    assertThat(Arrays.stream(in.signals, 0, 3).map(signal -> signal.corrected))
        .containsExactly(true, true, false);
    assertThat(apply(scene.at(0), 121, true)).isFalse();
    correction.epoch++;
    correction.count = 2;
    send();
    assertThat(apply(scene.at(0), 0, true)).isFalse();
  }

  /** The broadcast error is 1.5 m. With a noise of 2 m, five sigmas are 12.5 m. */
  @ParameterizedTest
  @CsvSource({
    "1.4,0,false,true",
    "1.6,0,false,false",
    "1.6,0,true,true",
    "2,12.4,false,false",
    "2,-12.6,false,true"
  })
  void aNoisyBaseIsUsedOnlyOnDemandOrAgainstAFault(
      double noise, double error, boolean always, boolean applied) {
    Arrays.fill(correction.sigma, noise);
    correction.error[1] = error;
    send();
    Measurements in = scene.at(0);
    assertThat(apply(in, 0, always)).isEqualTo(applied);
    assertThat(in.signals[0].corrected).isEqualTo(applied);
  }

  @Test
  void aPhasesLockIsNoOlderThanItsCorrectionsOrTheBasesLock() {
    send();
    assertThat(
            DoubleStream.of(20, 30, 90)
                .map(
                    t -> {
                      Measurements in = scene.at(t);
                      apply(in, 0, true);
                      return in.signals[0].lockTime;
                    })
                .toArray())
        .containsExactly(0, 10, 40);
  }
}
