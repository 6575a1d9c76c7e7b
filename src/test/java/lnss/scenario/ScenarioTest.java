package lnss.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.io.TextFile;
import lnss.world.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @TempDir Path folder;

  /** A slash stands for a line break. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      seed = 1/duraton = "1h"|s.toml:2: unknown key "duraton". Did you mean duration?
      [user]/mask = 3|s.toml:2: unknown key "user.mask". Did you mean mask_deg?
      [user]/duration = "1h"|It belongs above the first table
      mask_deg = 3|It belongs in [user]
      [usr]/mask_deg = 3|s.toml:1: unknown key "usr". Did you mean user?
      [user]/latitude_deg = -91|s.toml:2: user.latitude_deg is -91. It must be a number from -90 to 90
      [user]/height_m = 1,234|s.toml:2: user.height_m is "1,234"
      [constellation]/inclination_deg = 30|s.toml:2: constellation.inclination_deg will not do: no frozen orbit
      seed = 1/start = "2060-01-01T00:00:00Z"|s.toml:2: this needs planetary data from 2060-01-01
      step = 10|s.toml:1: step = "10" is not a span of time
      step = "0s"|It must be at least 1ms
      step = 10s|s.toml:1: "step = 10s" is not TOML
      format = 2|Update lnss
      [receiver]/algorithm = "kalmann"|s.toml:2: there is no algorithm "kalmann". Did you mean kalman?
      [receiver]/algoritm = "raim"|s.toml:2: least-squares takes no setting "algoritm". Did you mean algorithm?
      [receiver]/algorithm = "kalman"/dynamics = "boat"|s.toml:3: kalman: dynamics is boat. Choose from static, rover, lander
      [receiver]/algorithm = "java.lang.String"|must be a public class that implements lnss.api.Algorithm
      [receiver]/base = "nobody"|s.toml:2: receiver.base
      [limits]/max_hdopp = 2|Did you mean max_hdop?
      [[fault]]/kind = "outage"/prn = 9|s.toml:3: fault.prn 9 is not one of the satellites
      [[fault]]/kind = "range-bias"/bias = 9|fault.bias_m is missing. Is bias (
      [fault]/kind = "outage"|Write [[fault]]
      [[station]]/name = "..\\\\x"|s.toml:2: station.name becomes part of a file name
      [user]/trajectory = "absent.csv"|absent.csv: no such file
      [rig]/pace = 20000|limit of 1000 epochs a second
      """)
  void aMistakeGetsOneLineWithItsPlaceAndCure(String toml, String message) {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "run",
            Fixtures.write(folder.resolve("s.toml"), toml.replace('/', '\n')),
            "--out",
            folder.resolve("out"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(message).hasLineCount(1);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileFromAWordProcessorReadsLikeACleanOne(String charset) throws IOException {
    Path file =
        Files.write(
            folder.resolve("s.toml"),
            "\uFEFFduration = “2 h”\r\nstart = 2027-01-01T00:00:00Z\r\n[user]\r\nmask_deg = 7,5 # °\r\n"
                .getBytes(Charset.forName(charset)));
    Scenario read = Fixtures.scenario(file);
    assertThat(List.of(read.seconds(), read.user().place().maskDeg(), read.start()))
        .containsExactly(7200.0, 7.5, Instant.parse("2027-01-01T00:00:00Z"));
  }

  static Stream<Path> shipped() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("firmware-config"))) {
      return files.filter(file -> file.toString().endsWith(".toml")).toList().stream();
    }
  }

  @Test
  void theCommentedDefaultIsTheDefault() {
    assertThat(Fixtures.scenario(Path.of("firmware-config/default.toml")).toml())
        .startsWith(Fixtures.scenario().toml());
  }

  @Test
  void everyKeyIsDocumented() {
    String manual = TextFile.read(Path.of("docs/scenario.md"), 100_000);
    Stream<String> keys =
        Fixtures.scenario()
            .toml()
            .lines()
            .filter(line -> line.contains(" = "))
            .map(line -> line.substring(0, line.indexOf(' ')));
    assertThat(
            Stream.of(
                    keys,
                    Arrays.stream(Limit.values()).map(Limit::key),
                    Arrays.stream(Fault.Kind.values()).map(Spelling::of))
                .flatMap(some -> some))
        .allSatisfy(key -> assertThat(manual).contains("`" + key + "`"));
  }

  static Stream<String> tooMuch() {
    return Stream.of(
        "a.".repeat(8000) + "a = 1",
        "[" + "a.".repeat(8000) + "a]",
        "a = " + "[".repeat(9000),
        "a = [" + "1,".repeat(240_000) + "]",
        "'a'.".repeat(8000) + "a = 1");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tooMuch")
  void whatIsTooDeepOrLongIsToldTheLimit(String toml) {
    assertThatThrownBy(
            () -> TomlFile.parse("# a.b.c [\nseed = '''[.\n'''\n" + toml, Path.of("s.toml")))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("s.toml:4:")
        .hasMessageContaining("the limit of");
  }

  @Test
  void namesMayHaveAnyCaseAndAccents() {
    Path file =
        Fixtures.write(
            folder.resolve("s.toml"),
            "duration = '1min'\n[constellation]\ntrim = false\n[receiver]\nalgorithm = 'Kalman'\ndynamics = 'ROVER'\nbase = 'Cabe\u0301us'\n[[station]]\nname = 'Cabéus'\n[[fault]]\nkind = 'Range_Bias'\nbias_m = 0\n");
    assertThat(
            Fixtures.done(folder.resolve("out"), "run --link memory", file)
                .number("stations.Cabéus.fixes"))
        .isEqualTo(7);
    assertThat(Fixtures.scenario(file).toml())
        .contains("algorithm = \"kalman\"", "dynamics = \"rover\"");
  }
}
