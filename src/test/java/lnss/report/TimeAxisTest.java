package lnss.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeAxisTest {
  @ParameterizedTest
  @CsvSource({
    "300,1,seconds",
    "301,60,minutes",
    "7200,60,minutes",
    "7201,3600,hours",
    "259200,3600,hours",
    "259201,86400,days",
    "69120000,86400,days",
    "69120001,31557600,years"
  })
  void theLabelNamesTheUnitThatTimesAreDividedBy(double span, double seconds, String label) {
    assertThat(TimeAxis.of(span)).isEqualTo(new TimeAxis(seconds, label));
  }
}
