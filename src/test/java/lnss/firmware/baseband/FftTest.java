package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
      assertThat(fft.real(k)).as("bin %d", k).isCloseTo(sumReal, within(1e-11));
      assertThat(fft.imaginary(k)).as("bin %d", k).isCloseTo(sumImaginary, within(1e-11));
    }
  }

  /** By the correlation theorem, a delayed copy at a shifted frequency gives one known peak. */
  @ParameterizedTest
  @CsvSource({"0, 0, 0", "1, 77, 2", "-369, 4095, 1", "4097, 1, -3"})
  void aProductOfSpectraCorrelates(int shift, int delay, int turn) {
    int size = Fft.POINTS;
    double[] chips = new Random(2).ints(size, 0, 2).mapToDouble(bit -> 1 - 2 * bit).toArray();
    var code = new Fft();
    var work = new Fft();
    for (int n = 0; n < size; n++) {
      double angle = 2 * Math.PI * shift * n / size;
      double chip = chips[Math.floorMod(n - delay, size)];
      code.set(n, chips[n], 0);
      work.set(n, chip * Math.cos(angle), chip * Math.sin(angle));
    }
    float[] spectrum = new float[2 * size];
    work.transform();
    work.store(spectrum);
    code.transform();
    code.setShifted(shift);
    work.setProduct(spectrum, code);
    work.transform();
    double[] powers = new double[size / 2];
    work.addPowers(powers, turn);
    work.addPowers(powers, turn);
    for (int lag : new int[] {delay, 0, 5, 4000}) {
      double sum = 0;
      for (int n = 0; n < size; n++) {
        sum += chips[n] * chips[Math.floorMod(n + lag - delay, size)];
      }
      assertThat(Math.sqrt(powers[Math.floorMod(lag + turn, size / 2)] / 2) / size)
          .isCloseTo(Math.abs(sum), within(0.001));
    }
  }
}
