package lnss.board.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A released result is the baseline, and edited copies of it are the new measurements. */
class BaselineTest {
  private static final Path STORED = Path.of("src/test/resources/released/timing.json");

  @TempDir private Path folder;

  /** Sets the first number of that name which comes after the marker. */
  private Path edited(String marker, String name, UnaryOperator<String> change) throws IOException {
    String text = Files.readString(STORED);
    Matcher value = Pattern.compile("\"" + name + "\" ?: ?([^,}\\s]+)").matcher(text);
    assertThat(value.find(text.indexOf(marker))).isTrue();
    return Files.writeString(
        folder.resolve("new.json"),
        text.substring(0, value.start(1))
            + change.apply(value.group(1))
            + text.substring(value.end(1)));
  }

  private Fixtures.Ran report(Path result, Path baseline, String options) {
    return Fixtures.lnss(
        "timing-report",
        result,
        "--baseline",
        baseline,
        ("--force " + options).strip(),
        "--out",
        folder.resolve("out"));
  }

  @ParameterizedTest
  @CsvSource({
    "p50,0.5,'',0",
    "p50,1.24,'',0",
    "p50,1.26,'',1",
    "p50,1.26,--max-slowdown 1.3,0",
    "p99,2,'',0",
    "p99,2,--percentile p99,1"
  })
  void theFirmwaresTimeIsHeldToTheLimit(String name, double factor, String options, int status)
      throws IOException {
    Path result =
        edited("service_us", name, old -> String.valueOf(factor * Double.parseDouble(old)));
    Fixtures.Ran ran = report(result, STORED, options);
    assertThat(ran.status()).as(ran.err()).isEqualTo(status);
    assertThat(ran.out().contains("REGRESSION")).isEqualTo(status == 1);
  }

  @ParameterizedTest
  @CsvSource({
    "service_us,p50,null,the firmware takes",
    "service_us,p50,0,the firmware takes",
    "{,allocated_bytes_per_step,4000,allocates",
    "{,allocated_bytes_per_step,null,allocates",
    "{,fixes,0,gave a fix",
    "{,partial,true,did not reach its end"
  })
  void aResultThatIsWorseOrIncompleteFails(String marker, String name, String value, String message)
      throws IOException {
    Fixtures.Ran ran = report(edited(marker, name, old -> value), STORED, "");
    assertThat(ran.status()).as(ran.err()).isEqualTo(1);
    assertThat(ran.out()).contains(message);
  }

  @Test
  void aPartialBaselineIsRefused() throws IOException {
    assertThat(report(STORED, edited("{", "partial", old -> "true"), "").status()).isEqualTo(2);
  }

  @Test
  void otherConditionsGetAWarning() throws IOException {
    assertThat(report(edited("{", "rate_hz", old -> "7"), STORED, "").err())
        .contains("differs from the baseline in its rate");
  }

  @Test
  void aLimitWithoutABaselineIsRefused() {
    assertThat(Fixtures.lnss("timing-report --max-slowdown 2", STORED).status()).isEqualTo(2);
  }
}
