package lnss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import lnss.Fixtures;
import lnss.io.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void everyCommandHasHelpAndIsInTheManual() {
    String manual = TextFile.read(Path.of("docs/commands.md"), 100_000);
    assertThat(Main.COMMANDS)
        .map(command -> command.getAnnotation(Command.class).name())
        .allSatisfy(
            name -> {
              assertThat(Fixtures.lnss(name, "--help").out()).startsWith("Usage: lnss " + name);
              assertThat(Fixtures.lnss(name, "--version").out()).startsWith("lnss ");
              assertThat(manual).contains("`" + name);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      runn|Did you mean run?
      run --pase 2|Did you mean --pace?
      run --set user.mask=3|--set user.mask: unknown key "user.mask". Did you mean mask_deg?
      run --set duration|has no value
      run --link memory --receiver external|Use --link mqtt
      run --set constellation.trim=false --listen 0.0.0.0:0|waive it with --allow-anonymous
      run --set constellation.trim=false --prefix a/#|cannot start a topic
      receiver --broker tcp://me:secret@127.0.0.1:1|Use --username and --password-file
      receiver|name the broker
      replay README.md|is not a recording
      sweep --inclination 30|no frozen orbit
      sweep --shard 3/2|must be K/N
      sweep --satellites 7|do not fill 2 planes
      timing --satellites 40|more than the 16
      timing-report pom.xml|is not a result
      """)
  void aBadArgumentGetsOneLine(String arguments, String message) {
    Fixtures.Ran ran = Fixtures.lnss(arguments);
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(message).doesNotContain("secret").hasLineCount(1);
  }

  @Test
  void nothingIsOverwrittenWithoutForce() {
    Path precious = Fixtures.write(folder.resolve("epochs.csv"), "mine");
    assertThat(Fixtures.lnss("run --out", folder).err()).contains("--force");
    assertThat(Fixtures.lnss("run --record", precious).err()).contains("--force");
    assertThat(precious).hasContent("mine");
    assertThat(Fixtures.done(folder, "run --link memory --force --set duration=0s").number("fixes"))
        .isEqualTo(1);
  }

  @Test
  void aBrokerThatNeverAnswersIsNamed() throws IOException {
    try (var mute = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      Fixtures.Ran ran =
          Fixtures.lnss(
              "run --set constellation.trim=false --broker tcp://127.0.0.1:" + mute.getLocalPort());
      assertThat(ran.status()).isEqualTo(3);
      assertThat(ran.err())
          .contains("cannot connect to the broker tcp://127.0.0.1:" + mute.getLocalPort())
          .hasLineCount(1);
    }
  }

  @Test
  void dopHoldsTheGeometryToItsLimits() {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "dop --set limits.max_hdop=1.3 --set limits.max_horizontal_m=0 --out", folder);
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.out())
        .containsOnlyOnce("LIMIT BROKEN")
        .contains("max_hdop is 1.3, but the run gave 1.41");
  }

  @Test
  void withoutAnyFixValuesAreNullAndCellsEmpty() {
    Fixtures.done(folder, "run --link memory --set duration=1min --set user.latitude_deg=90");
    assertThat(folder.resolve("summary.json"))
        .content()
        .contains("\"rms\" : null")
        .doesNotContain("NaN");
    assertThat(Fixtures.table(folder.resolve("epochs.csv")))
        .allSatisfy(
            row -> assertThat(row.text("x_m") + row.text("hdop") + row.text("fix")).isEqualTo("0"));
  }
}
