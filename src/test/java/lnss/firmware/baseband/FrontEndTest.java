package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.AfsFrame;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.radio.Block;
import lnss.radio.Chain;
import lnss.radio.Emitter;
import lnss.radio.Ray;
import lnss.radio.SampleDecoder;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three signals at 45 dB-Hz through a flawed front end. Their ranges are known in closed form. */
class FrontEndTest implements Probe {
  private static final double RATE = 4e6;
  private static final int PERIOD = 8000;
  private static final double[] SPEEDS = {290, -5, -145};

  private interface Flaw {
    void apply(short[] iq, long period);
  }

  private final List<Observation> epochs = new ArrayList<>();
  private final List<Double> tones = new ArrayList<>();
  private final List<Double> jumps = new ArrayList<>();
  private double foundIf = Double.NaN;
  private boolean mirrored;
  private boolean narrow;

  private double trueIf;
  private double statedIf;
  private double drift;
  private long dropAt = Long.MAX_VALUE;
  private int dropped;

  @Override
  public void tone(double time, double hertz, double ratio) {
    tones.add(hertz);
  }

  @Override
  public void jumped(double time, double seconds) {
    jumps.add(seconds);
  }

  @Override
  public void retuned(double time, double intermediate, boolean nowMirrored) {
    foundIf = intermediate;
    mirrored = nowMirrored;
  }

  @Override
  public void narrowed(double time) {
    narrow = true;
  }

  private double range(int prn, double t) {
    return 5e6 + 777_777 * prn + (drift + SPEEDS[prn - 1]) * t;
  }

  private long period(long received) {
    return received + (received >= dropAt ? dropped : 0);
  }

  private void run(double seconds, Flaw flaw) {
    var sampling = new Sampling(RATE, SampleFormat.I16, Afs.CARRIER, trueIf);
    var chain = new Chain(sampling, true, 5);
    List<Emitter> emitters =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                prn ->
                    new Emitter(prn, chain, n -> AfsFrame.of(n, Subframe2.of(prn, new byte[150]))))
            .toList();
    Synthesiser synthesiser = null;
    var decoder = new SampleDecoder(sampling.format());
    var receiver =
        new Baseband(
            new Tuning(
                RATE,
                Afs.CARRIER,
                statedIf,
                false,
                List.of(1, 2, 3),
                15,
                0.5,
                0.5,
                2,
                5000,
                4000,
                false),
            0,
            start ->
                new Announcement(
                    1,
                    0,
                    start,
                    250_000_000,
                    0,
                    255,
                    0,
                    0,
                    0,
                    1,
                    new double[3],
                    "",
                    Map.of(),
                    null),
            (type, id, bytes, length) -> {
              var epoch = new Observation();
              if (type == MessageType.OBSERVATION
                  && epoch.read(Fixtures.opened(type, Arrays.copyOf(bytes, length)))) {
                epochs.add(epoch);
              }
            },
            this);
    byte[] bytes = new byte[4 * PERIOD];
    for (long k = 0; (double) k < 500 * seconds; k++) {
      List<Ray> rays = new ArrayList<>();
      for (int prn = 1; prn <= 3; prn++) {
        double range = range(prn, 0.002 * (double) period(k));
        rays.add(
            emitters
                .get(prn - 1)
                .ray(
                    Afs.fromTt(2_000_000 * period(k)),
                    0,
                    range,
                    range,
                    drift + SPEEDS[prn - 1],
                    31_600));
      }
      Block block = chain.plan(PERIOD, 0.002 * (double) period(k), rays);
      synthesiser = k == 0 ? chain.synthesiser() : synthesiser;
      synthesiser.render(block, bytes, 0);
      short[] iq = decoder.decode(bytes, PERIOD);
      flaw.apply(iq, k);
      receiver.accept(iq, PERIOD);
    }
  }

  /**
   * The last epoch has all three, and from that time on each range is right but for a clock's bias.
   */
  private void assertRanges(double from, double largestSigma) {
    Observation last = epochs.get(epochs.size() - 1);
    assertThat(last.count).isEqualTo(3);
    assertThat(Arrays.stream(last.rangeSigma, 0, 3)).allMatch(sigma -> sigma < largestSigma);
    for (Observation epoch : epochs.subList((int) (4 * from), epochs.size())) {
      double t = 0.002 * (double) period(125L * epoch.epoch);
      for (int row = 1; row < epoch.count; row++) {
        assertThat(epoch.range[row] - epoch.range[0])
            .as("PRN %d at %.2f s", epoch.prn[row], t)
            .isCloseTo(
                range(epoch.prn[row], t) - range(epoch.prn[0], t),
                within(5 * Math.hypot(epoch.rangeSigma[row], epoch.rangeSigma[0])));
      }
    }
  }

  @Test
  void cleanSamplesShowNoFlaw() {
    run(4, (iq, period) -> {});
    assertRanges(0, 0.4);
    assertThat(tones).isEmpty();
    assertThat(jumps).isEmpty();
    assertThat(foundIf).isNaN();
    assertThat(narrow).isFalse();
  }

  @Test
  void aDcOffsetAndAToneAreRemoved() {
    run(
        3,
        (iq, period) -> {
          // The tone has 250 cycles in a period, so it lies on a line of every code's spectrum.
          for (int n = 0; n < PERIOD; n++) {
            iq[2 * n] += (short) (800 + 1800 * Math.cos(Math.PI * (n % 32) / 16));
            iq[2 * n + 1] += (short) (1800 * Math.sin(Math.PI * (n % 32) / 16));
          }
        });
    assertRanges(0, 0.5);
    assertThat(tones.stream().map(hertz -> Math.round(hertz / 100))).containsOnly(0L, 1250L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void droppedCodePeriodsAreMeasured(int periods) {
    dropAt = 1510;
    dropped = periods;
    run(5, (iq, period) -> {});
    assertRanges(0, 0.7);
    assertThat(jumps).hasSize(1);
    assertThat(jumps.get(0)).isCloseTo(0.002 * periods, within(1e-6));
  }

  /** The frame that spans the drop can be decoded, but its number is from before it. */
  @Test
  void aDropOfAWholeFrameNeverLeavesAWrongDate() {
    dropAt = 5000;
    dropped = Afs.FRAME_SYMBOLS;
    run(34, (iq, period) -> {});
    assertThat(jumps).singleElement().satisfies(seconds -> assertThat(seconds).isNaN());
    assertThat(epochs.subList(4 * 12, epochs.size()).stream().filter(epoch -> epoch.count > 0))
        .isNotEmpty()
        .allSatisfy(
            epoch -> assertThat(epoch.time).isEqualTo(2_000_000 * period(125L * epoch.epoch)));
  }

  @ParameterizedTest
  @CsvSource({"1000, 0, 6", "700000, -700000, 4", "37000, 0, 18"})
  void theCarrierIsFoundAwayFromTheStatedIf(double real, double stated, double seconds) {
    trueIf = real;
    statedIf = stated;
    run(seconds, (iq, period) -> {});
    assertRanges(seconds - 1, 1);
    assertThat(foundIf).isCloseTo(real, within(15.0));
    assertThat(mirrored).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 100, 250})
  void theSigmasHoldTheLagBeforeAnOffsetIsFound(double hertz) {
    trueIf = hertz;
    run(4, (iq, period) -> {});
    // It takes a few windows to tell a small lag from noise.
    for (Observation epoch : epochs.subList(6, epochs.size())) {
      for (int row = 0; row < epoch.count; row++) {
        assertThat(epoch.range[row])
            .as("PRN %d at epoch %d", epoch.prn[row], epoch.epoch)
            .isCloseTo(range(epoch.prn[row], epoch.epoch / 4.0), within(6 * epoch.rangeSigma[row]));
      }
    }
    assertRanges(0, 3);
  }

  @Test
  void aBriefRiseOfTheGainIsNoNarrowBand() {
    run(
        4,
        (iq, period) -> {
          for (int k = 0; k < iq.length; k++) {
            iq[k] = (short) (period >= 1500 && period < 1503 ? 16 * iq[k] : iq[k] / 64);
          }
        });
    assertThat(epochs.get(11).count).isEqualTo(3);
    assertThat(narrow).isFalse();
  }

  @Test
  void swappedChannelsAreRecognised() {
    run(
        9,
        (iq, period) -> {
          for (int k = 0; k < 2 * PERIOD; k += 2) {
            short inPhase = iq[k];
            iq[k] = iq[k + 1];
            iq[k + 1] = inPhase;
          }
        });
    assertThat(mirrored).isTrue();
    assertRanges(8, 1);
  }

  @Test
  void anOscillatorMayBeFarOff() {
    drift = 24e-6 * 299_792_458;
    run(8, (iq, period) -> {});
    assertRanges(0, 1);
  }

  /** A mean of two samples splits the pilot's peak in two, which lie 75 m apart. */
  @Test
  void behindAFilterTheDataCodeIsTracked() {
    short[] last = new short[2];
    run(
        5,
        (iq, period) -> {
          for (int k = 0; k < 2 * PERIOD; k++) {
            short value = iq[k];
            iq[k] = (short) ((value + last[k % 2]) / 2);
            last[k % 2] = value;
          }
        });
    assertRanges(3, 2);
    assertThat(narrow).isTrue();
  }
}
