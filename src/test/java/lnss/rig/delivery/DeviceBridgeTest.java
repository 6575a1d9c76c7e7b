package lnss.rig.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.link.Subscription;
import lnss.link.line.Cobs;
import lnss.link.line.Line;
import lnss.link.memory.MemoryTransport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The user's receiver at the end of a line, which is a UDP socket of the test's own. */
class DeviceBridgeTest {
  private final DatagramSocket far;
  private final String address;
  private DeviceBridge bridge;

  DeviceBridgeTest() throws IOException {
    far = new DatagramSocket(0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    far.setSoTimeout(30_000);
    address = "udp:127.0.0.1:" + far.getLocalPort();
  }

  @AfterEach
  void close() {
    bridge.close();
    far.close();
  }

  private Bench onLine(String... settings) {
    return new Bench(false, inner -> bridge = new DeviceBridge(inner, new Line(address)), settings);
  }

  @Test
  void onlyWhatIsMeantForTheOtherSideCrosses() throws Exception {
    var memory = new MemoryTransport();
    BlockingQueue<String> back = new ArrayBlockingQueue<>(16);
    memory.join(
        List.of(Subscription.all(MessageType.FIX)),
        out -> (type, id, bytes, length) -> back.add(type + " " + length));
    bridge = new DeviceBridge(memory, new Line(address));
    memory.accept(MessageType.CORRECTION, 0, new byte[] {1}, 1);
    memory.accept(MessageType.OBSERVATION, 1, new byte[] {2}, 1);
    awaitLine();
    memory.accept(MessageType.CORRECTION, 1, new byte[] {3}, 1);
    var packet = new DatagramPacket(new byte[9], 9);
    far.receive(packet);
    assertThat(packet.getData()[0]).isEqualTo((byte) 3);

    memory.join(
        List.of(Subscription.all(MessageType.CORRECTION)),
        out -> (type, id, bytes, length) -> back.add(type + " " + length));
    byte[] fix = Bench.fix(0, own -> {});
    byte[] echo = fix.clone();
    echo[0] = Packet.tag(MessageType.OBSERVATION);
    byte[] correction = new Correction().write(new Packet()).copy();
    for (byte[] message :
        List.of(
            "booting".getBytes(UTF_8),
            Forgery.extended(echo),
            Forgery.flipped(correction, 0.9),
            Arrays.copyOf(fix, 5),
            correction,
            Forgery.ofOtherVersion(fix))) {
      far.send(new DatagramPacket(message, message.length, packet.getSocketAddress()));
    }
    for (String expected :
        List.of("FIX 5", "CORRECTION " + correction.length, "FIX " + fix.length)) {
      assertThat(back.poll(30, TimeUnit.SECONDS)).isEqualTo(expected);
    }
  }

  @Test
  void aLineOfUnknownSpeedIsRetriedSlowlyAndNamedInTheEnd() {
    Bench bench = onLine("rig.start_timeout=10s");
    assertThatThrownBy(bench::epoch)
        .hasMessageContainingAll(
            "no answer for 10s on " + address, "Check that it listens at that address");
    assertThat(bench.sent(MessageType.OBSERVATION))
        .map(Bench.Sent::ms)
        .containsExactly(0L, 1000L, 3000L, 6000L, 9000L);
    assertThat(bench.notes.toString()).startsWith("waiting for receiver 0 (user) on " + address);
  }

  @Test
  void aLineThatCannotKeepThePaceIsWarnedOf() {
    Bench bench = onLine().answering(0).epoch();
    bench.user.roundTrip.assume(1e6);
    long needed = Cobs.size(Fix.SHORTEST) * Bench.MS;
    bench.delivery.warnOfSlowLine(needed);
    assertThat(bench.notes.lines).isEmpty();
    bench.delivery.warnOfSlowLine(100 * Bench.MS);
    assertThat(bench.notes.toString())
        .contains("takes up to " + needed / Bench.MS + ".0 ms", "but an epoch has 100.0 ms");
  }

  /** A TCP connection can be dead without a sign. Its device here never says a word. */
  @ParameterizedTest
  @CsvSource({"7s,1", "10s,2"})
  void aTcpConnectionThatIsSilentForEightSecondsIsMadeAnew(String patience, int connections)
      throws IOException {
    try (var server = new ServerSocket(0, 5, far.getLocalAddress())) {
      server.setSoTimeout(30_000);
      var line = new Line("tcp:127.0.0.1:" + server.getLocalPort());
      var bench =
          new Bench(
              false,
              inner -> bridge = new DeviceBridge(inner, line),
              "rig.start_timeout=" + patience);
      awaitLine();
      assertThatThrownBy(bench::epoch).isInstanceOf(Silence.class);
      List<Socket> accepted = new ArrayList<>();
      while (accepted.size() < connections) {
        accepted.add(server.accept());
      }
      server.setSoTimeout(50);
      assertThatThrownBy(server::accept).isInstanceOf(InterruptedIOException.class);
      for (Socket each : accepted) {
        each.close();
      }
    }
  }

  private void awaitLine() {
    for (int look = 0; look < 3000 && bridge.whereabouts().contains("("); look++) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  @Test
  void allOtherClientsJoinTheTransportBehindIt() {
    var memory = new MemoryTransport();
    bridge = new DeviceBridge(memory, new Line(address));
    assertThat(
            List.of(bridge.join(List.of(), out -> out), bridge.joinInside(List.of(), out -> out)))
        .containsOnly(memory);
    assertThat(bridge.address()).isEqualTo("memory");
  }
}
