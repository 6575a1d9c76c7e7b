package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import lnss.Fixtures;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.AfsFrame;
import lnss.firmware.afs.SpreadingCodes;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Port;
import lnss.radio.Block;
import lnss.radio.Chain;
import lnss.radio.Emitter;
import lnss.radio.Ray;
import lnss.radio.SampleDecoder;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasebandTest {
  private static Tuning tuning(double rate, Integer... prns) {
    return new Tuning(
        rate, Afs.CARRIER, 0, false, List.of(prns), 15, 0.5, 0.5, 2, 30_000, 4000, false);
  }

  /** A product for each sample, with an exact carrier. */
  private static Complex plain(short[] iq, byte[] code, double start, Nco nco, double delay) {
    Complex sum = Complex.ZERO;
    for (int n = (int) Math.ceil(start + delay); n < start + delay + nco.length(); n++) {
      int level = 1 - 2 * code[(int) ((n - start - delay) / nco.length() * code.length)];
      double phase = nco.phase + nco.frequency * (n - start) / nco.tuning.sampleRate();
      sum =
          sum.add(
              new Complex(iq[2 * n], iq[2 * n + 1])
                  .multiply(level)
                  .multiply(new Complex(0, -2 * Math.PI * phase).exp()));
    }
    return sum;
  }

  @Test
  void theCorrelatorAgreesWithAPlainOneAtAnyRateAndDoppler() {
    var random = new Random(1);
    for (int round = 0; round < 40; round++) {
      var nco = new Nco(tuning(random.nextDouble(2.5e6, 30e6)));
      nco.frequency = round % 4 == 0 ? 0 : random.nextDouble(-30e3, 30e3);
      double start = random.nextDouble(50, 3 * nco.length());
      nco.advance(start);
      SpreadingCodes codes = SpreadingCodes.of(1 + random.nextInt(210));
      byte[] code = round % 2 == 0 ? codes.pilot() : codes.data();
      short[] iq = new short[2 * (int) (start + nco.length() + 50)];
      for (int n = 0; n < iq.length / 2; n++) {
        int level =
            1
                - 2
                    * code[
                        Math.floorMod(
                            (int) Math.floor((n - start) / nco.length() * code.length),
                            code.length)];
        double angle = 1 + 2 * Math.PI * nco.frequency * n / nco.tuning.sampleRate();
        iq[2 * n] = (short) (20_000 * level * Math.cos(angle) + random.nextInt(-9000, 9000));
        iq[2 * n + 1] = (short) (20_000 * level * Math.sin(angle) + random.nextInt(-9000, 9000));
      }
      var sums = new SampleSums(nco.tuning);
      sums.add(iq, 0, iq.length / 2);
      var correlator = new Correlator(sums);
      double delay =
          (round % 3 == 0 ? 0 : random.nextDouble(-0.6, 0.6)) * nco.length() / code.length;
      correlator.correlate(Replica.of(code), nco, delay, 0);
      Complex expected = plain(iq, code, start, nco, delay);
      // Holding the carrier over a segment loses a little. Off the peak, what matches lies to one
      // side of each run, by up to twice the delay, and that turns the sum.
      double turn = 2 * Math.PI * Math.abs(nco.frequency * 2 * delay) / nco.tuning.sampleRate();
      Complex ratio = new Complex(correlator.real, correlator.imaginary).divide(expected);
      assertThat(ratio.norm()).isBetween(0.94, 1.01);
      assertThat(ratio.getArgument()).isCloseTo(0, within(0.01 + turn));

      double late = correlator.imaginary;
      correlator.correlate(Replica.of(code), nco, -delay, 0);
      double early = correlator.imaginary;
      correlator.correlate(Replica.of(code), nco, 0, 0);
      double[] apart = {correlator.real, correlator.imaginary, late - early};
      correlator.correlateAround(Replica.of(code), nco, delay);
      assertThat(new double[] {correlator.real, correlator.imaginary, correlator.lateLessEarly})
          .isEqualTo(apart);
    }
  }

  /** One satellite at a steady acceleration, a period at a time. */
  private static final class Sky {
    final Chain chain = new Chain(new Sampling(4e6, SampleFormat.I8, Afs.CARRIER), true, 3);
    final Emitter emitter =
        new Emitter(9, chain, frame -> AfsFrame.of(frame, Subframe2.of(9, new byte[150])));
    Synthesiser synthesiser;
    final SampleDecoder decoder = new SampleDecoder(SampleFormat.I8);
    final byte[] bytes = new byte[16_000];
    final double speed;
    final double acceleration;
    long period;

    Sky(double speed, double acceleration) {
      this.speed = speed;
      this.acceleration = acceleration;
    }

    double range(double t) {
      return 6e6 + t * (speed + acceleration * t / 2);
    }

    short[] next() {
      double t = 0.002 * (double) period;
      Ray ray =
          emitter.ray(
              Afs.fromTt(2_000_000 * period), 0, range(t), range(t), speed + acceleration * t, 1e4);
      Block block = chain.plan(8000, t, List.of(ray));
      synthesiser = period++ == 0 ? chain.synthesiser() : synthesiser;
      synthesiser.render(block, bytes, 0);
      return decoder.decode(bytes, 8000);
    }
  }

  private static Baseband receiver(Port out, Integer... prns) {
    return new Baseband(
        tuning(4e6, prns),
        0,
        start ->
            new Announcement(
                1, 0, start, 100_000_000, 0, 255, 0, 0, 0, 1, new double[3], "", Map.of(), null),
        out,
        new Probe() {});
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0", "-3500, 2", "3000, -5", "15.04, 0"})
  void itFindsAndFollowsAnyDopplerHoweverTheSamplesAreCut(double speed, double acceleration) {
    var sky = new Sky(speed, acceleration);
    List<byte[]> whole = new ArrayList<>();
    List<byte[]> cut = new ArrayList<>();
    Baseband first =
        receiver((type, id, bytes, length) -> whole.add(Arrays.copyOf(bytes, length)), 9);
    Baseband second =
        receiver((type, id, bytes, length) -> cut.add(Arrays.copyOf(bytes, length)), 9);
    var random = new Random(2);
    while (sky.period < 1500) {
      short[] iq = sky.next();
      first.accept(iq, 8000);
      int at = random.nextInt(8001);
      second.accept(iq, at);
      second.accept(Arrays.copyOfRange(iq, 2 * at, 16_000), 8000 - at);
    }
    assertThat(cut).containsExactlyElementsOf(whole);
    var last = new Observation();
    assertThat(
            last.read(Fixtures.opened(MessageType.OBSERVATION, whole.get(31))) && last.count == 1)
        .isTrue();
    assertThat(last.range[0]).isCloseTo(sky.range(3), within(1.5));
    assertThat(last.doppler[0]).isCloseTo(-(speed + 3 * acceleration) / 0.12030060, within(0.6));
    assertThat(last.cn0[0]).isCloseTo(40, within(1.3));
    assertThat(Math.IEEEremainder(last.carrier.at(0) - sky.range(3) * 2492.028e6 / 299_792_458, 1))
        .isCloseTo(0, within(0.05));
  }

  @Test
  void steadyTrackingAllocatesNothingEvenOverAFramesEnd() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    var sky = new Sky(300, 0.2);
    int[] messages = new int[MessageType.ALL.size()];
    Baseband receiver = receiver((type, id, bytes, length) -> messages[type.ordinal()]++, 9);
    long allocated = 0;
    while (sky.period < 14_000) {
      short[] iq = sky.next();
      long before = threads.getCurrentThreadAllocatedBytes();
      receiver.accept(iq, 8000);
      allocated += sky.period > 8000 ? threads.getCurrentThreadAllocatedBytes() - before : 0;
    }
    assertThat(messages[MessageType.EPHEMERIS.ordinal()]).isOne();
    assertThat(allocated).isZero();
  }
}
