package lnss.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeTest {
  private final Envelope envelope = new Envelope();

  @Test
  void aShortSeriesIsKeptWholeInTheChosenUnit() {
    envelope.add(0, 5);
    envelope.add(60, Double.NaN);
    envelope.add(120, -3);
    assertThat(envelope.points(60))
        .containsExactly(new double[] {0, 5}, new double[] {1, Double.NaN}, new double[] {2, -3});
  }

  /** The places lie in either half of the buckets that are merged, and in the last one. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1199, 1200, 7777, 19_997})
  void thinningLosesNoSpikeDipOrGap(int at) {
    for (int k = 0; k < 20_000; k++) {
      envelope.add(k, k == at ? 9 : k == at + 1 ? -9 : k == at + 2 ? Double.NaN : Math.sin(k));
    }
    assertThat(envelope.points(1))
        .hasSizeBetween(1200, 2401)
        .contains(
            new double[] {at, 9}, new double[] {at + 1, -9}, new double[] {at + 2, Double.NaN})
        .isSortedAccordingTo((a, b) -> Double.compare(a[0], b[0]));
  }
}
