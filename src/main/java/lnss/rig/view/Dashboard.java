package lnss.rig.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import lnss.io.BadInput;
import lnss.io.Endpoint;
import lnss.io.Json;
import lnss.io.Resources;
import lnss.io.Threads;
import lnss.rig.OperatorCommand;
import lnss.rig.event.RunListener;
import lnss.scenario.FaultKeys;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.world.terrain.Scenery;
import org.jspecify.annotations.Nullable;

/**
 * Serves the live view and takes its orders. An order needs a token that only the page holds. On
 * loopback the Host header must be local too, or another site could read the page by pointing its
 * own name at this machine; elsewhere the page itself needs the token.
 */
public final class Dashboard implements AutoCloseable {
  private static final int MAX_ORDER_BYTES = 2048;

  private final Scenario scenario;
  private final Queue<OperatorCommand> commands;
  private final HttpServer server;
  private final LiveView view;
  private final ExecutorService handlers =
      new ThreadPoolExecutor(
          8,
          8,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(64),
          work -> Threads.daemon("dashboard", work));
  private final String token = UUID.randomUUID().toString();
  private final boolean local;

  public Dashboard(
      InetSocketAddress address,
      Scenario scenario,
      Scenery scenery,
      Queue<OperatorCommand> commands) {
    this.scenario = scenario;
    this.commands = commands;
    local = address.getAddress().isLoopbackAddress();
    // Without these, a browser that stalls keeps its handler for good.
    System.setProperty("sun.net.httpserver.maxReqTime", "10");
    System.setProperty("sun.net.httpserver.maxRspTime", "10");
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw Endpoint.unavailable(address, e);
    }
    view = new LiveView(scenario, scenery);
    server.setExecutor(handlers);
    server.createContext("/", this::handle);
    server.start();
  }

  public RunListener listener() {
    return view;
  }

  public String url() {
    return "http://"
        + server.getAddress().getHostString().replaceFirst("^.*:.*$", "[$0]")
        + ":"
        + server.getAddress().getPort()
        + (local ? "/" : "/?" + token);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Headers headers = exchange.getRequestHeaders();
      String host = Objects.toString(headers.getFirst("Host"), "");
      String origin = headers.getFirst("Origin");
      boolean hasToken =
          isToken(headers.getFirst("X-Lnss-Token")) || isToken(exchange.getRequestURI().getQuery());
      String request = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
      boolean admitted =
          (local ? host.matches("(localhost|127(\\.\\d+){3}|\\[[0:]+1\\])(:\\d+)?") : hasToken)
              && (origin == null || origin.equals("http://" + host));
      if (!admitted || (request.equals("POST /order") && !hasToken)) {
        reply(exchange, 403, "text/plain", "Open the address that lnss printed.");
      } else if (request.equals("GET /")) {
        var page = new ByteArrayOutputStream();
        view.page()
            .write(
                page,
                Resources.text("/lnss/rig/view/controls.html").replace("TOKEN", token),
                List.of("/lnss/rig/view/live.js"));
        reply(exchange, 200, "text/html", page.toString(UTF_8));
      } else if (request.equals("GET /state")) {
        reply(exchange, 200, "application/json", view.page().model().toString());
      } else if (request.equals("POST /order")) {
        takeOrder(exchange);
      } else {
        reply(exchange, 404, "text/plain", "There is no such page.");
      }
    }
  }

  private boolean isToken(@Nullable String text) {
    return text != null && MessageDigest.isEqual(text.getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private void takeOrder(HttpExchange exchange) throws IOException {
    try {
      boolean taken =
          commands.offer(
              order(
                  Json.parse(
                          new String(exchange.getRequestBody().readNBytes(MAX_ORDER_BYTES), UTF_8))
                      .orElseGet(Json::new)));
      reply(
          exchange,
          taken ? 200 : 429,
          "text/plain",
          taken ? "done" : "The rig has not taken the earlier orders yet.");
    } catch (BadInput e) {
      reply(exchange, 400, "text/plain", String.valueOf(e.getMessage()));
    }
  }

  private OperatorCommand order(Json request) {
    Json fault = request.object("fault");
    return switch (request.text("order")) {
      case "pause", "resume", "step", "clear" ->
          OperatorCommand.Simple.valueOf(request.text("order").toUpperCase(Locale.ROOT));
      case "pace" ->
          new OperatorCommand.Pace(
              ScenarioReader.pace(
                  request.text("pace"), scenario.step(), what -> new BadInput("The pace " + what)));
      case "inject" ->
          new OperatorCommand.Inject(
              FaultKeys.read(
                  fault.keys().stream().collect(Collectors.toMap(key -> key, fault::text)),
                  "the dashboard",
                  scenario.space().constellation()));
      default ->
          throw new BadInput(
              "Send JSON whose order is pause, resume, step, pace, inject or clear.");
    };
  }

  private static void reply(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    byte[] body = text.getBytes(UTF_8);
    Map.of(
            "Content-Type",
            type + "; charset=utf-8",
            "Cache-Control",
            "no-store",
            "X-Frame-Options",
            "DENY",
            "X-Content-Type-Options",
            "nosniff")
        .forEach(exchange.getResponseHeaders()::set);
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
    view.close();
  }
}
