package lnss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcceptOptionsTest {
  private static final Path SUITE = Path.of("firmware-config/acceptance");
  private static final Path SHORT = SUITE.resolve("17-poor-broadcast.toml");

  @TempDir Path out;

  private Fixtures.Ran accept(Object... parts) {
    return Fixtures.lnss(
        Stream.concat(Stream.of("accept --link memory --force --out", out), Stream.of(parts))
            .toArray());
  }

  @Test
  void theOptionsAddTheirScenariosAndEachVerdictIsPrinted() {
    Fixtures.Ran ran =
        accept(SHORT, "--vehicle lander --base --algorithm kalman --set duration=1min");
    assertThat(
            ran.out()
                .lines()
                .filter(line -> line.endsWith(": passed"))
                .map(line -> line.substring(0, 2)))
        .containsExactly("17", "60", "61", "62", "80", "81");
    assertThat(out.resolve("60-descent/scenario.toml")).content().contains("dynamics = \"lander\"");
    assertThat(ran.out()).containsPattern("Covers +only these scenarios as changed by duration,");
    assertThat(Fixtures.json(out.resolve("summary.json")).object("covers").toString())
        .isEqualTo(
            "{\"vehicle\":\"lander\",\"max_signals\":128,\"base\":true,\"suite\":false,\"soak\":false,\"changed_keys\":[\"duration\"]}");
  }

  @Test
  void failFastStopsAtTheFirstFailureWithStatusOne() {
    Fixtures.Ran ran =
        accept(SUITE.resolve("06-range-bias.toml"), SHORT, "--algorithm least-squares --fail-fast");
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.out())
        .contains("06-range-bias: FAILED integrity", "--fail-fast ended the suite")
        .doesNotContain("17-poor", "--fail-fast\n");
  }

  @ParameterizedTest
  @CsvSource({"128,128,128", "40,40,40", "6,6,24"})
  void theFullSkyHasJustAsManySignalsAsTheDeviceTakes(int most, int visible, int satellites) {
    assertThat(accept(SUITE.resolve("42-full-sky.toml"), "--max-signals " + most).status())
        .isZero();
    assertThat(Fixtures.json(out.resolve("42-full-sky/summary.json")).number("visible.min"))
        .isEqualTo(visible);
    assertThat(
            Fixtures.scenario(out.resolve("42-full-sky/scenario.toml"))
                .space()
                .constellation()
                .prns())
        .hasSize(satellites);
  }

  @Test
  void aCheckThatIsRequiredByNameAndNeverMadeIsNoPass() {
    assertThat(accept(SHORT, "--require reconnection").err())
        .contains("needs a device on the embedded broker");
    Fixtures.Ran ran = accept(SHORT, "--require corrections");
    assertThat(ran.status()).isEqualTo(1);
    assertThat(out.resolve("junit.xml")).content().contains("no scenario gave cause to make it");
    assertThat(accept(SHORT, "--require all").status()).isZero();
  }
}
