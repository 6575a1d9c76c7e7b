package lnss.rig.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.regex.Pattern;
import lnss.Fixtures;
import lnss.Trial;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Endpoint;
import lnss.rig.OperatorCommand;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.rig.score.RunResult;
import lnss.world.Fault;
import lnss.world.terrain.Scenery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
  private final Queue<OperatorCommand> commands = new ArrayBlockingQueue<>(8);

  /** A raw request, since an HTTP client will not send a false Host. */
  private static String ask(Dashboard dashboard, String request, String headers, String body)
      throws IOException {
    try (var socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(dashboard.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\n"
                      + headers
                      + "\r\nConnection: close\r\nContent-Length: "
                      + body.length()
                      + "\r\n\r\n"
                      + body)
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void onlyItsOwnPageCanGiveOrders() throws IOException {
    try (var dashboard =
        new Dashboard(Endpoint.parse("", "0"), Fixtures.quick(), Scenery.NONE, commands)) {
      String token =
          "\r\nX-Lnss-Token: "
              + Pattern.compile("data-token=\"([^\"]+)")
                  .matcher(ask(dashboard, "GET /", "Host: localhost", ""))
                  .results()
                  .findFirst()
                  .orElseThrow()
                  .group(1);
      String pause = "{\"order\":\"pause\"}";
      assertThat(ask(dashboard, "GET /", "Host: rebound.example", "")).startsWith("HTTP/1.1 403");
      assertThat(ask(dashboard, "POST /order", "Host: localhost", pause))
          .startsWith("HTTP/1.1 403");
      assertThat(
              ask(
                  dashboard,
                  "POST /order",
                  "Host: localhost\r\nOrigin: http://other.example" + token,
                  pause))
          .startsWith("HTTP/1.1 403");
      assertThat(
              ask(
                  dashboard,
                  "POST /order",
                  "Host: localhost" + token,
                  "{\"order\":\"inject\",\"fault\":{\"kind\":\"outage\",\"prn\":99}}"))
          .startsWith("HTTP/1.1 400")
          .contains("not one of the satellites");
      assertThat(commands).isEmpty();
      assertThat(
              ask(
                  dashboard,
                  "POST /order",
                  "Host: localhost\r\nOrigin: http://localhost" + token,
                  pause))
          .startsWith("HTTP/1.1 200");
      assertThat(commands).containsExactly(OperatorCommand.Simple.PAUSE);
    }
  }

  @Test
  void injectedFaultsAreRecordedSoThatTheRunRepeats(@TempDir Path folder) {
    RunListener operator =
        new RunListener() {
          @Override
          public void epoch(ScoredEpoch scored) {
            if (scored.elapsed() == 100) {
              commands.addAll(
                  List.of(
                      new OperatorCommand.Inject(
                          new Fault(
                              Fault.Kind.OUTAGE,
                              MessageType.OBSERVATION,
                              null,
                              3,
                              0,
                              Fault.FOR_GOOD,
                              1,
                              Map.of())),
                      new OperatorCommand.Inject(
                          new Fault(
                              Fault.Kind.MESSAGE_LOSS,
                              MessageType.OBSERVATION,
                              null,
                              0,
                              0,
                              500 * Durations.SECOND,
                              0.3,
                              Map.of()))));
            }
            if (scored.elapsed() == 2000) {
              commands.add(OperatorCommand.Simple.CLEAR);
            }
          }
        };
    RunResult live =
        Trial.of(Fixtures.quick())
            .into(folder.resolve("live"))
            .heardBy(operator)
            .obeying(commands)
            .toEnd();
    List<Fixtures.Row> again =
        Fixtures.epochs(
            Fixtures.scenario(Fixtures.write(folder.resolve("s.toml"), live.scenario().toml())),
            folder.resolve("again"));
    assertThat(folder.resolve("again/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("live/epochs.csv"));
    assertThat(again.get(201).number("visible") - again.get(200).number("visible")).isEqualTo(1);
  }
}
