package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import lnss.firmware.wire.Fix;
import lnss.io.Durations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundTripTest {
  private final RoundTrip trip = new RoundTrip();
  private long clock = 5_000_000;

  /** An exchange of 100 bytes each way, at that many nanoseconds a byte. */
  private void exchange(long nanosPerByte, boolean retried) {
    trip.sent(60, clock);
    trip.sent(40, clock + 1);
    if (retried) {
      trip.resent(500);
      trip.resent(30);
    }
    clock += 200 * nanosPerByte;
    trip.answered(100, clock);
  }

  @Test
  void aBaudRateServesUntilTheFirstMeasurement() {
    assertThat(trip.isKnown()).isFalse();
    trip.assume(1000);
    trip.sent(98, clock);
    assertThat(trip.isKnown()).isTrue();
    assertThat(trip.timeout()).isEqualTo(2 * 1000 * (98 + Fix.SHORTEST));
    trip.answered(102, clock + 200 * 50);
    assertThat(trip.timeOf(10)).isEqualTo(500);
    assertThat(trip.answerBytes()).isEqualTo(102);
    assertThat(trip.timeout()).isEqualTo(2 * 50 * 102);
  }

  @Test
  void laterMeasurementsMoveItByAQuarter() {
    exchange(1000, false);
    exchange(2000, false);
    assertThat(trip.timeOf(1)).isEqualTo(1250);
  }

  @Test
  void noLineIsTakenForSlowerThan1200Baud() {
    exchange(Durations.SECOND, false);
    assertThat(trip.timeOf(120)).isBetween(Durations.SECOND, 1_010_000_000L);
  }

  /** It never falls, grows by half at most, and takes a very long wait for an outage. */
  @ParameterizedTest
  @CsvSource({"500,1000", "1200,1200", "7999,1500", "8000,1000"})
  void anAnswerAfterARetryIsOnlyABound(long sample, long estimate) {
    exchange(1000, false);
    exchange(sample, true);
    assertThat(trip.timeOf(1)).isEqualTo(estimate);
    assertThat(trip.timeout())
        .as("the last retry is still under way")
        .isEqualTo(2 * estimate * (30 + 100));
  }

  @Test
  void withoutAMeasurementTheBoundIsTakenWhole() {
    trip.assume(10);
    exchange(9000, true);
    assertThat(trip.timeOf(1)).isEqualTo(9000);
  }
}
