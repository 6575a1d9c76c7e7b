package lnss.link.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import lnss.Cable;
import lnss.Fixtures;
import lnss.io.Json;
import lnss.link.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** These mostly wait, so they run side by side. */
@Execution(ExecutionMode.CONCURRENT)
class LineTest {
  private static final String RUN =
      "run --set constellation.trim=false --set rig.start_timeout=60s --set duration=";

  @TempDir Path out;

  private Json assertSameAsInMemory(String options, String line) {
    Json summary = Fixtures.done(out.resolve("line"), RUN + options, "--device", line);
    Fixtures.done(out.resolve("memory"), RUN + options, "--link memory");
    assertThat(out.resolve("line/epochs.csv"))
        .hasSameBinaryContentAs(out.resolve("memory/epochs.csv"));
    return summary;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "udp"})
  void aRoverWithMessageFaultsGivesTheSameEpochsAsInMemory(String kind) throws IOException {
    String line = kind + ":127.0.0.1:" + Cable.freePort();
    try (Link device = Cable.receiver(line)) {
      Json summary =
          assertSameAsInMemory(
              "70min --set step=30s --set receiver.algorithm=kalman --set receiver.base=b --set station.1.name=b --set fault.1.kind=bit-errors --set fault.1.probability=0.1 --set fault.2.kind=message-duplication",
              device.address());
      assertThat(summary.text("algorithm")).isEqualTo("external");
    }
  }

  @Test
  void noiseCostsNoEpochAndFailsNoCheck() throws IOException {
    int port = Cable.freePort();
    var bytes = new AtomicInteger();
    IntUnaryOperator noise =
        value -> {
          int at = bytes.incrementAndGet() % 20_000;
          return at == 3000 ? value ^ 16 : at == 7100 ? 0 : at > 12_000 && at < 12_300 ? -1 : value;
        };
    try (Link device = Cable.receiver("tcp:" + port);
        var cable = new Cable(port, 0, noise)) {
      Json summary =
          assertSameAsInMemory(
              "30min --set receiver.algorithm=raim --set checks.enabled=true", cable.address());
      assertThat(
              summary.number("rejected.crc")
                  + summary.number("rejected.length")
                  + summary.number("dropped.corrupt"))
          .as(device.address())
          .isPositive();
    }
  }

  /** Without phases an epoch takes 420 bytes, and the start 1400. */
  @Test
  void aSlowLineIsNotSwampedByRetries() throws IOException {
    int port = Cable.freePort();
    try (Link device = Cable.receiver("tcp:" + port);
        var cable = new Cable(port, 9600, value -> value)) {
      assertSameAsInMemory(
          "80min --set step=4min --set receiver.measure_phase=false", cable.address());
      assertThat(cable.carried.get()).as(device.address()).isLessThan(21 * 450 + 4 * 1400);
    }
  }

  @Test
  void aLineThatIsDeadIsNamedWithItsCause() throws IOException {
    String line = "tcp:127.0.0.1:" + Cable.freePort();
    Fixtures.Ran ran =
        Fixtures.lnss(
            "run --set constellation.trim=false --set rig.start_timeout=1s --device",
            line,
            "--out",
            out);
    assertThat(ran.status()).isEqualTo(3);
    assertThat(ran.err()).contains("gave no answer for 1s on " + line + " (Connection refused)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --device com3|2|Write serial:PORT[:BAUD], tcp:HOST:PORT or udp:HOST:PORT
      --device tcp:5000|2|Write HOST:PORT
      --device serial:x:12|2|300 to 20000000 baud
      --device serial:x:9600 --set step=100ms --pace realtime|2|takes at least 212.5 ms, but at this pace an epoch has 100.0 ms
      --device serial:x,dtr=no|2|Write serial:PORT[:BAUD][,dtr=off][,rts=off]
      --device serial:x,dtr=off:9600|2|Write serial:PORT[:BAUD][,dtr=off][,rts=off]
      --device serial:x:9600,cts=off|2|Write serial:PORT[:BAUD][,dtr=off][,rts=off]
      --device serial:/no/id=7,port=1:9600,rts=off|3|cannot open the serial port /no/id=7,port=1: there is no such file
      --device serial:x --link memory|2|Use --link mqtt
      --device serial:x --receiver internal|2|Keep one of them
      --device serial:/no/such/tty|3|cannot open the serial port /no/such/tty: there is no such file
      """)
  void aBadLineGetsOneMessage(String options, int status, String message) {
    Fixtures.Ran ran = Fixtures.lnss(RUN + "1min", options);
    assertThat(ran.status()).isEqualTo(status);
    assertThat(ran.err()).contains(message).hasLineCount(1);
  }
}
