package lnss.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.regex.Pattern;
import lnss.Fixtures;
import lnss.io.Durations;
import lnss.io.Endpoint;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.MemoryNetwork;
import lnss.rig.Order;
import lnss.rig.Outcome;
import lnss.rig.Result;
import lnss.rig.Rig;
import lnss.rig.Watcher;
import lnss.rig.World;
import lnss.world.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
  private final Queue<Order> orders = new ArrayBlockingQueue<>(8);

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
    try (var dashboard = new Dashboard(Endpoint.parse("", "0"), Fixtures.quick(), orders)) {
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
      assertThat(orders).isEmpty();
      assertThat(
              ask(
                  dashboard,
                  "POST /order",
                  "Host: localhost\r\nOrigin: http://localhost" + token,
                  pause))
          .startsWith("HTTP/1.1 200");
      assertThat(orders).containsExactly(Order.Simple.PAUSE);
    }
  }

  @Test
  void injectedFaultsAreRecordedSoThatTheRunRepeats(@TempDir Path folder) {
    Watcher operator =
        new Watcher() {
          @Override
          public void epoch(Outcome outcome) {
            if (outcome.elapsed() == 100) {
              orders.addAll(
                  List.of(
                      new Order.Inject(new Fault(Fault.Kind.OUTAGE, 3, 0, Fault.FOR_GOOD, 1)),
                      new Order.Inject(
                          new Fault(Fault.Kind.MESSAGE_LOSS, 0, 0, 500 * Durations.SECOND, 0.3))));
            }
            if (outcome.elapsed() == 2000) {
              orders.add(Order.Simple.CLEAR);
            }
          }
        };
    Result live =
        Rig.run(
            World.of(Fixtures.quick(), Progress.NONE),
            new Rig.Setup(
                new MemoryNetwork(),
                Set.of(),
                OutputFolder.create(folder.resolve("live"), "", true),
                null,
                null,
                operator,
                orders,
                Progress.NONE));
    List<Fixtures.Row> again =
        Fixtures.epochs(
            Fixtures.scenario(Fixtures.write(folder.resolve("s.toml"), live.toml())),
            folder.resolve("again"));
    assertThat(folder.resolve("again/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("live/epochs.csv"));
    assertThat(again.get(201).number("visible") - again.get(200).number("visible")).isEqualTo(1);
  }
}
