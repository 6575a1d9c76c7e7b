package lnss.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import lnss.Cable;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulation's link and recording. The Python tests put other processes on the far end. */
class ConnectionTest {
  private static final Simulation SHORT =
      Simulation.defaults().set("duration", "5min").set("constellation.trim", false);

  @TempDir private Path folder;

  @Test
  void aSessionOverMqttGivesTheEpochsOfOneInMemoryAndFreesItsPort() throws IOException {
    int port = Cable.freePort();
    SHORT.run(folder.resolve("memory"));
    try (Session session =
        SHORT.connect("--listen", String.valueOf(port)).start(folder.resolve("mqtt"))) {
      new Socket(InetAddress.getLoopbackAddress(), port).close();
      while (session.hasNext()) {
        assertThat(session.step().fix()).isPresent();
      }
    }
    assertThat(folder.resolve("mqtt/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("memory/epochs.csv"));
    assertThatThrownBy(() -> new Socket(InetAddress.getLoopbackAddress(), port).close())
        .isInstanceOf(IOException.class);
  }

  @Test
  void aRecordingReplaysAndIsNeverOverwritten() {
    Simulation recorded = SHORT.record(folder.resolve("r"));
    recorded.run(folder.resolve("live"));
    assertThatThrownBy(recorded::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("already exists");
    assertThat(
            Fixtures.lnss("replay", folder.resolve("r"), "--out", folder.resolve("again")).status())
        .isZero();
    assertThat(folder.resolve("again/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("live/epochs.csv"));
  }

  @ParameterizedTest
  @CsvSource({
    "--lissen=1,--listen",
    "--device=com3,Write serial:",
    "--external-satellite=99,not one of the satellites"
  })
  void aBadOptionIsRefused(String option, String message) {
    assertThatThrownBy(SHORT.connect(option)::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aSteppedSessionWarnsOfItsPace() {
    try (Session session = SHORT.connect("--link=memory", "--pace=2").start()) {
      assertThat(session.finish().warnings())
          .anyMatch(text -> text.startsWith("rig.pace has no effect"));
    }
  }

  @Test
  void aPythonPluginWithoutPythonIsExplained() {
    Path file = folder.resolve("mine.py");
    Fixtures.write(file, "");
    Fixtures.Ran ran = Fixtures.lnss("run --algorithm Mine --plugin", file);
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("is a Python plug-in", "python -m lnss").hasLineCount(1);
  }
}
