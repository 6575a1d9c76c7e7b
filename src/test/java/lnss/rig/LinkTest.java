package lnss.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import lnss.Fixtures;
import lnss.Trial;
import lnss.board.host.ReceiverHost;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.link.mqtt.EmbeddedBroker;
import lnss.link.mqtt.MqttTransport;
import lnss.rig.score.JunitXml;
import lnss.rig.score.ReceiverSummary;
import lnss.rig.score.RunResult;
import lnss.scenario.Scenario;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTest {
  private static final String[] BUSY = {
    "duration=3h",
    "step=30s",
    "receiver.algorithm=kalman",
    "receiver.base=base",
    "station.1.name=base",
    "station.1.latitude_deg=-89",
    "fault.1.kind=message-loss",
    "fault.1.probability=0.05",
    "fault.2.kind=message-reordering",
    "fault.2.probability=0.1",
    "fault.3.kind=bit-errors",
    "fault.3.probability=0.05",
    "fault.4.kind=message-duplication",
    "fault.4.probability=0.1",
    "fault.5.kind=message-delay",
    "fault.5.delay=70s",
    "fault.5.at=50min",
    "fault.5.duration=20min"
  };

  @TempDir Path folder;

  private static EmbeddedBroker broker(MqttTransport.Login login) {
    return new EmbeddedBroker(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), login);
  }

  /** A network on which each client's way out passes through a filter. */
  private static Transport filtered(Transport inner, UnaryOperator<Port> filter) {
    return new Transport() {
      @Override
      public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
        return inner.join(subscriptions, out -> client.apply(filter.apply(out)));
      }

      @Override
      public String address() {
        return "filtered";
      }
    };
  }

  /** Lets a fix through, or not, by its number from 1. */
  private static Transport passingFixes(IntPredicate passes) {
    var fixes = new AtomicInteger();
    return filtered(
        new MemoryTransport(),
        out ->
            (type, id, bytes, length) -> {
              if (type != MessageType.FIX || passes.test(fixes.incrementAndGet())) {
                out.accept(type, id, bytes, length);
              }
            });
  }

  private void assertSameAsInMemory(Scenario scenario, Transport transport) {
    Fixtures.run(scenario, new MemoryTransport(), folder.resolve("memory"));
    Fixtures.run(scenario, transport, folder.resolve("other"));
    assertThat(folder.resolve("other/epochs.csv"))
        .hasSameBinaryContentAs(folder.resolve("memory/epochs.csv"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mqttGivesTheSameBytesAsMemoryEvenWithMessageFaults(boolean rigInside) {
    try (var broker = broker(null)) {
      var outside = new MqttTransport(broker.url(), "a/b", null, null);
      assertSameAsInMemory(Fixtures.quick(BUSY), rigInside ? broker.transport(outside) : outside);
    }
    assertThat(Fixtures.table(folder.resolve("other/epochs.csv")))
        .map(row -> row.text("status"))
        .contains("fix", "missing");
  }

  @Test
  void anEphemerisThatReachesTheReceiverLateChangesNothing() {
    var memory = new MemoryTransport();
    // The receiver gets each ephemeris only after the observation that needs it.
    assertSameAsInMemory(
        Fixtures.quick("duration=3h"),
        new Transport() {
          @Override
          public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
            List<Runnable> late = new ArrayList<>();
            return memory.join(
                subscriptions,
                !subscriptions.equals(ReceiverHost.subscriptions(0))
                    ? client
                    : out -> {
                      Port receiver = client.apply(out);
                      return (type, id, bytes, length) -> {
                        byte[] copy = Arrays.copyOf(bytes, length);
                        late.add(
                            type == MessageType.EPHEMERIS ? late.size() : 0,
                            () -> receiver.accept(type, id, copy, length));
                        while (type != MessageType.EPHEMERIS && !late.isEmpty()) {
                          late.remove(0).run();
                        }
                      };
                    });
          }

          @Override
          public String address() {
            return "late";
          }
        });
  }

  @Test
  void lostAnswersAreAskedForAgain() {
    var sent = new AtomicInteger();
    assertSameAsInMemory(
        Fixtures.quick("receiver.algorithm=kalman"),
        filtered(
            new MemoryTransport(),
            out ->
                (type, id, bytes, length) -> {
                  if (sent.incrementAndGet() % 120 != 3) {
                    out.accept(type, id, bytes, length);
                  }
                }));
  }

  @Test
  void aDeviceThatFallsSilentEndsTheRunWithItsResultsSoFar() {
    RunResult result =
        Trial.of(Fixtures.quick("rig.device_timeout=300ms"))
            .over(passingFixes(number -> number <= 10))
            .toFailure();
    assertThat(result.failure())
        .isInstanceOf(Breakdown.class)
        .hasMessageContaining("receiver 0 (user) gave no answer");
    assertThat(result.summary().user().fixes()).isEqualTo(10);
    assertThat(JunitXml.of(List.of(JunitXml.Suite.of("x", result.summary(), ""))))
        .contains("errors=\"1\"");
  }

  @ParameterizedTest
  @CsvSource({"position,max_horizontal_p95_m", "hdop,max_false_hdop", "nan,max_horizontal_p95_m"})
  void aDeviceThatLiesFails(String lie, String limit) {
    RunResult result =
        Fixtures.run(
            Fixtures.quick("limits.max_horizontal_p95_m=20"),
            filtered(
                new MemoryTransport(),
                out ->
                    (type, id, bytes, length) -> {
                      var fix = new Fix();
                      if (type != MessageType.FIX
                          || !fix.read(Fixtures.opened(type, Arrays.copyOf(bytes, length)))) {
                        out.accept(type, id, bytes, length);
                        return;
                      }
                      fix.solution.position[0] +=
                          lie.equals("position") ? 100 : lie.equals("nan") ? Double.NaN : 0;
                      fix.dop[Fix.HDOP] *= lie.equals("hdop") ? 0.8 : 1;
                      fix.write(new Packet()).sendTo(out);
                    }),
            folder);
    assertThat(result.summary().broken()).singleElement().asString().startsWith(limit);
  }

  @Test
  void realTimeMarksLostFixesAndGoesOn() {
    ReceiverSummary summary =
        Fixtures.run(
                Fixtures.quick("duration=10min", "rig.pace=500"),
                passingFixes(number -> number / 3 != 1),
                folder)
            .summary()
            .user();
    assertThat(summary.delivery().missing()).isEqualTo(3);
    assertThat(summary.fixes() + summary.delivery().skipped()).isEqualTo(58);
    assertThat(Fixtures.table(folder.resolve("epochs.csv")))
        .hasSize(61)
        .filteredOn(row -> row.text("status").equals("missing"))
        .hasSize(3);
  }

  @Test
  void anOverrunSkipsEpochsInsteadOfBursting() {
    ReceiverSummary summary =
        Fixtures.run(
                Fixtures.quick("duration=10min", "rig.pace=500"),
                passingFixes(
                    number -> {
                      for (long until = System.nanoTime() + (number == 2 ? 110_000_000 : 0);
                          System.nanoTime() - until < 0; ) {
                        Thread.onSpinWait();
                      }
                      return true;
                    }),
                folder)
            .summary()
            .user();
    assertThat(summary.delivery().late()).isPositive();
    assertThat(summary.delivery().skipped()).isGreaterThanOrEqualTo(4);
  }

  @Test
  void aVehicleSimulatorDrivesTheUser() {
    var transport = new MemoryTransport();
    transport.join(
        List.of(Subscription.all(MessageType.TICK)),
        out ->
            (type, id, bytes, length) -> {
              double t =
                  Json.parse(new String(bytes, 0, length, UTF_8)).orElseThrow().number("elapsed_s");
              for (String pose :
                  List.of(
                      "{nonsense",
                      new Json()
                          .put("elapsed_s", t)
                          .put("latitude_deg", -89 + t * 1e-4)
                          .put("longitude_deg", 0)
                          .put("height_m", 0)
                          .toString())) {
                out.accept(MessageType.POSE, id, pose.getBytes(UTF_8), pose.length());
              }
            });
    Fixtures.run(Fixtures.quick("user.live_pose=true", "errors.enabled=false"), transport, folder);
    Fixtures.Row last = Fixtures.table(folder.resolve("epochs.csv")).get(360);
    assertThat(
            Fixtures.gap(last.numbers("x_m", "y_m", "z_m"), new Site(-88.64, 0, 0).position(), 0))
        .isLessThan(0.05);
    assertThat(Vectors.norm(last.numbers("vx_mps", "vy_mps", "vz_mps")))
        .isCloseTo(Math.toRadians(1e-4) * Moon.RADIUS, within(0.002));
  }

  @Test
  void theEmbeddedBrokerChecksThePassword() {
    try (var broker = broker(new MqttTransport.Login("lnss", "right"))) {
      Fixtures.Ran wrong =
          Fixtures.lnss(
              "run --set constellation.trim=false --broker",
              broker.url(),
              "--password-file",
              Fixtures.write(folder.resolve("wrong"), "hunter2\n"));
      assertThat(wrong.status()).isEqualTo(3);
      assertThat(wrong.err()).contains("refused the login").doesNotContain("hunter2");
      assertThat(
              Fixtures.done(
                      folder.resolve("out"),
                      "run --set duration=1min --broker",
                      broker.url(),
                      "--password-file",
                      Fixtures.write(folder.resolve("right"), "right\r\n"))
                  .number("fixes"))
          .isEqualTo(7);
    }
  }
}
