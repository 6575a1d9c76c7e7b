package lnss.board.nmea;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lnss.Fixtures;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NmeaOutletTest {
  @TempDir private Path folder;

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  @Test
  void aFileIsAppendedToAndNotOverwritten() {
    Path file = Fixtures.write(folder.resolve("log.nmea"), "old\r\n");
    try (var outlet = new NmeaOutlet("file:" + file)) {
      outlet.accept("new\r\n");
      outlet.check();
    }
    assertThat(file).hasBinaryContent("old\r\nnew\r\n".getBytes(US_ASCII));
  }

  @Test
  void aWriteThatFailsIsReportedByTheCheckAndNotThrownAtTheReceiver() {
    var outlet = new NmeaOutlet("file:" + folder.resolve("log.nmea"));
    outlet.close();
    outlet.accept("late\r\n");
    assertThatThrownBy(outlet::check)
        .isInstanceOf(Breakdown.class)
        .hasMessageContaining("log.nmea");
  }

  @Test
  void anOutletThatCannotBeOpenedIsRefusedAtOnce() throws IOException {
    assertThatThrownBy(() -> new NmeaOutlet("log.nmea"))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("file:PATH");
    assertThatThrownBy(() -> new NmeaOutlet("file:" + folder.resolve("absent/log.nmea")))
        .isInstanceOf(Breakdown.class);
    try (ServerSocket taken = freePort()) {
      assertThatThrownBy(() -> new NmeaOutlet("tcp:127.0.0.1:" + taken.getLocalPort()))
          .isInstanceOf(Breakdown.class)
          .hasMessageContaining("cannot listen");
    }
  }

  /**
   * Clients are accepted in order, so once the ninth is turned away the others are being served.
   */
  @Test
  void eightClientsGetEveryEpochAndANinthIsTurnedAway() throws IOException {
    int port;
    try (ServerSocket probe = freePort()) {
      port = probe.getLocalPort();
    }
    List<Socket> clients = new ArrayList<>();
    try (var outlet = new NmeaOutlet("tcp:127.0.0.1:" + port)) {
      for (int k = 0; k < 9; k++) {
        clients.add(new Socket(InetAddress.getLoopbackAddress(), port));
        // This only keeps a broken outlet from hanging the build.
        clients.get(k).setSoTimeout(60_000);
      }
      assertThat(clients.get(8).getInputStream().read()).isEqualTo(-1);
      outlet.accept("one\r\n");
      outlet.accept("two\r\n");
      for (Socket client : clients.subList(0, 8)) {
        assertThat(client.getInputStream().readNBytes(10))
            .asString(US_ASCII)
            .isEqualTo("one\r\ntwo\r\n");
      }
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }
}
