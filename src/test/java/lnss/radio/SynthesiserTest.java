package lnss.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.AfsFrame;
import lnss.firmware.afs.SpreadingCodes;
import lnss.firmware.afs.Subframe2;
import org.hipparchus.complex.Complex;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynthesiserTest {
  private static final double C = 299_792_458;

  /** The next block of a chain of floats. */
  static float[] floats(Chain chain, int samples, double time, List<Ray> rays) {
    Block block = chain.plan(samples, time, rays);
    byte[] bytes = new byte[8 * block.samples()];
    chain.synthesiser().render(block, bytes, 0);
    float[] values = new float[2 * block.samples()];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
    return values;
  }

  /** The standard's formula, one sample at a time, about the start of frame 1000. */
  private static Complex plain(SpreadingCodes codes, byte[] symbols, double t, double range) {
    double u = t - range / C + (t < range / C ? 12 : 0);
    int k = (int) (500 * u);
    return new Complex(
            1 - 2 * (symbols[k] ^ codes.data()[(int) (1_023_000 * u) % 2046]),
            1 - 2 * (codes.pilot()[(int) (5_115_000 * u) % 10_230] ^ codes.overlay()[k]))
        .multiply(new Complex(0, -2 * Math.PI * 2492.028e6 * range / C).exp());
  }

  @Test
  void itGivesWhatThePlainFormulaGivesAcrossAFramesEnd() {
    var random = new Random(1);
    for (int round = 0; round < 20; round++) {
      var sampling =
          new Sampling(2_500_000 + random.nextInt(20_000_000), SampleFormat.F32, Afs.CARRIER);
      var chain = new Chain(sampling, false, 1);
      long now = 2_000_000L * random.nextInt(12);
      long first = sampling.before(now);
      List<Ray> rays = new ArrayList<>();
      List<DoubleFunction<Complex>> expected = new ArrayList<>();
      for (int k = 0; k < 3; k++) {
        int prn = 1 + random.nextInt(210);
        byte[] symbols = AfsFrame.of(random.nextInt(1000), new Subframe2());
        SpreadingCodes codes = SpreadingCodes.of(prn);
        double range = random.nextDouble(7e6);
        // Slow rays at a high rate are mixed in another way.
        double rate = random.nextDouble(-3500, 3500) * Math.pow(0.05, round % 4);
        double cn0 = random.nextDouble(1e3, 1e5);
        rays.add(
            new Emitter(prn, chain, number -> symbols)
                .ray(12_000_000_000_000L + now, sampling.lag(now, first), range, range, rate, cn0));
        expected.add(
            t ->
                plain(codes, symbols, t, range + rate * (t - now / 1e9))
                    .multiply(Math.sqrt(cn0 / sampling.rate())));
      }
      double gain =
          0.2
              / Math.sqrt(
                  rays.stream().mapToDouble(ray -> ray.amplitude() * ray.amplitude()).sum());
      int count = (int) (sampling.before(now + 2_000_000) - first);
      float[] got = floats(chain, count, 0, rays);
      int wrong = 0;
      for (int n = 0; n < count; n++) {
        double t = (double) (first + n) / sampling.rate();
        Complex sum =
            expected.stream().map(each -> each.apply(t)).reduce(Complex.ZERO, Complex::add);
        wrong +=
            sum.multiply(gain).subtract(new Complex(got[2 * n], got[2 * n + 1])).norm() < 0.002
                ? 0
                : 1;
      }
      // A sample within a millimetre of a chip's edge may fall to either side.
      assertThat(wrong).isLessThan(3);
    }
  }

  @Test
  void itsNoiseIsWhiteGaussianAndItsOwnInEachBlock() {
    var sampling = new Sampling(4e6, SampleFormat.F32, Afs.CARRIER);
    var chain = new Chain(sampling, true, 5);
    float[] values = floats(chain, 500_001, 0, List.of());
    float[] next = floats(chain, 500_001, 0, List.of());
    var moments =
        new DescriptiveStatistics(
            IntStream.range(0, values.length).mapToDouble(k -> values[k] / 0.2).toArray());
    assertThat(moments.getMean()).isCloseTo(0, within(0.004));
    assertThat(moments.getVariance()).isCloseTo(1, within(0.006));
    assertThat(moments.getKurtosis()).isCloseTo(0, within(0.03));
    assertThat(moments.getPercentile(99.865)).isCloseTo(3, within(0.04));
    for (int lag : new int[] {1, 2, 3, 4, 2048}) {
      assertThat(
              IntStream.range(lag, values.length)
                  .mapToDouble(k -> values[k] * values[k - lag] / 0.04)
                  .average()
                  .orElseThrow())
          .isCloseTo(0, within(0.004));
    }
    assertThat(
            IntStream.range(0, values.length)
                .mapToDouble(k -> values[k] * next[k] / 0.04)
                .average()
                .orElseThrow())
        .isCloseTo(0, within(0.004));
    assertThat(floats(new Chain(sampling, true, 6), 500_001, 0, List.of()))
        .isNotEqualTo(values)
        .isNotEqualTo(next);
  }

  @ParameterizedTest
  @CsvSource({"I8, 127", "I16, 32767", "TWO_BIT, 3"})
  void wholeFormatsRoundClipAndReadBack(Converter converter, int most) {
    SampleFormat format = converter.format;
    var random = new Random(2);
    float[] values = new float[10_000];
    short[] expected = new short[values.length];
    int beyond = 0;
    for (int k = 0; k < values.length; k++) {
      values[k] = (float) (most * random.nextGaussian());
      double level =
          most == 3
              ? Math.signum(values[k]) * (Math.abs(values[k]) > 1 ? 3 : 1)
              : Math.rint(values[k]);
      expected[k] = (short) Math.max(-most, Math.min(most, level));
      beyond += Math.abs(level) > most ? 1 : 0;
    }
    byte[] bytes = new byte[values.length * format.bytes() / 2];
    assertThat(converter.encode(values, values.length, bytes, 0)).isEqualTo(beyond);
    assertThat(new SampleDecoder(format).decode(bytes, values.length / 2)).isEqualTo(expected);
  }

  @Test
  void floatsAreScaledAfreshWhenTheirLevelChangesButNotForOneWildValue() {
    var decoder = new SampleDecoder(SampleFormat.F32);
    List<Integer> levels = new ArrayList<>();
    for (float value : new float[] {1e-3f, 2e-3f, 0, 1e-3f, 1, 1, 1, 1e-3f, 1e-3f}) {
      var block = ByteBuffer.allocate(8 * 4000).order(ByteOrder.LITTLE_ENDIAN);
      while (block.hasRemaining()) {
        block.putFloat(value);
      }
      if (levels.size() == 1) {
        block.putFloat(4, 1e30f);
      }
      levels.add((int) decoder.decode(block.array(), 4000)[0]);
    }
    assertThat(levels).containsExactly(500, 1000, 0, 500, 32_767, 7629, 7629, 8, 500);
  }
}
