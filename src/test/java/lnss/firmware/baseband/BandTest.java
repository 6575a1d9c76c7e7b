package lnss.firmware.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandTest {
  /** The ratio is the pilot's power over the data's, which has 39 dB-Hz. */
  @ParameterizedTest
  @CsvSource({"1, false, 1", "0.92, false, 1", "0.7, false, 0.49", "0.5, true, 1"})
  void aWeakenedPilotLowersTheSlopeAndAWeakOneIsGivenUp(
      double ratio, boolean narrow, double slope) {
    var random = new Random(4);
    var band = new Band();
    for (int k = 0; k < 1000; k++) {
      var window = new Band.Window();
      for (int n = 0; n < LockDetector.WINDOW; n++) {
        window.add(
            5.6 * Math.sqrt(ratio) + random.nextGaussian(),
            random.nextGaussian(),
            5.6 + random.nextGaussian(),
            random.nextGaussian());
      }
      band.add(window);
    }
    assertThat(band.narrow).isEqualTo(narrow);
    assertThat(band.slope).isCloseTo(slope, within(0.03));
  }
}
