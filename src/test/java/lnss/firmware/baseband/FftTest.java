package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FftTest {
  @Test
  void itGivesTheSumThatDefinesIt() {
    var random = new Random(1);
    double[] real = random.doubles(Fft.POINTS, -1, 1).toArray();
    double[] imaginary = random.doubles(Fft.POINTS, -1, 1).toArray();
    var fft = new Fft();
    for (int n = 0; n < Fft.POINTS; n++) {
      fft.set(n, real[n], imaginary[n]);
    }
    fft.transform();
    for (int k = 0; k < Fft.POINTS; k += 1 + random.nextInt(100)) {
      double sumReal = 0;
      double sumImaginary = 0;
      for (int n = 0; n < Fft.POINTS; n++) {
        double angle = -2 * Math.PI * (k * n % Fft.POINTS) / Fft.POINTS;
        sumReal += real[n] * Math.cos(angle) - imaginary[n] * Math.sin(angle);
        sumImaginary += real[n] * Math.sin(angle) + imaginary[n] * Math.cos(angle);
      }
      assertThat(fft.values[2 * k]).as("bin %d", k).isCloseTo(sumReal, within(1e-11));
      assertThat(fft.values[2 * k + 1]).as("bin %d", k).isCloseTo(sumImaginary, within(1e-11));
    }
  }

  @Test
  void aProductGivesWhatItsValuesWould() {
    var random = new Random(2);
    float[] a = new float[2 * Fft.POINTS];
    var b = new Fft();
    for (int k = 0; k < a.length; k++) {
      a[k] = random.nextFloat();
      b.values[k] = random.nextDouble();
    }
    var reordered = new Fft();
    reordered.reorder(b);
    for (int shift : new int[] {0, 1, -369, 4097}) {
      var plain = new Fft();
      for (int n = 0; n < Fft.POINTS; n++) {
        int k = 2 * Math.floorMod(n + shift, Fft.POINTS);
        plain.set(
            n,
            a[k] * b.values[2 * n] + a[k + 1] * b.values[2 * n + 1],
            a[k] * b.values[2 * n + 1] - a[k + 1] * b.values[2 * n]);
      }
      plain.transform();
      var fused = new Fft();
      fused.transformProduct(a, shift, reordered);
      assertThat(fused.values).isEqualTo(plain.values);
    }
  }
}
