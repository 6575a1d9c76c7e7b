package lnss.rig.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import lnss.io.Endpoint;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.io.Threads;
import lnss.link.Link;
import lnss.link.mqtt.EmbeddedBroker;
import lnss.link.mqtt.MqttTransport;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultyDevicesTest {
  static Stream<Bug> bugs() {
    return Stream.of(
            NavigationBugs.ranging(),
            NavigationBugs.velocity(),
            NavigationBugs.satellites(),
            NavigationBugs.trust(),
            MessageBugs.reading(),
            MessageBugs.keeping(),
            MessageBugs.answering(),
            FieldBugs.all(),
            FieldBugs.ofABase())
        .flatMap(each -> each);
  }

  /** Many of these only wait for the rig's timeouts. */
  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest(name = "{0}")
  @MethodSource("bugs")
  void eachFailsOnTheCheckThatPointsAtIt(Bug bug) {
    List<String> complaints =
        Device.complaints(
            bug.plant()
                .apply(new Device())
                .faceUntilItStops(
                    bug.scenarios(), "checks.consistency=" + bug.check().equals("consistency")));
    assertThat(complaints)
        .as(bug.name())
        .anyMatch(line -> line.startsWith(bug.check() + ": ") && line.contains(bug.says()));
  }

  @Test
  void everyCheckHasABugThatFailsIt() {
    assertThat(bugs().map(Bug::check))
        .containsAll(
            Stream.of(Check.values())
                // The suite has no sensors, so SensorChecksTest has the bugs of those checks.
                .filter(check -> check != Check.RECONNECTION && !check.needsSensors())
                .map(Spelling::of)
                .toList());
  }

  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeviceMustComeBackWhenTheBrokerDropsIt(boolean comesBack) {
    try (var broker = new EmbeddedBroker(Endpoint.parse("", "0"), null)) {
      var outside = new MqttTransport(broker.url(), "lnss", null, null);
      var link = new AtomicReference<Link>();
      var lost = new AtomicBoolean();
      var device =
          new Device()
              .outward(
                  (type, id, bytes, next) ->
                      next.accept(type, id, bytes, lost.get() && !comesBack ? 0 : bytes.length));
      link.set(device.join(outside));
      link.get().awaitConnected(Duration.ofSeconds(20));
      Threads.daemon(
              "watch",
              () -> {
                while (link.get().isConnected()) {
                  LockSupport.parkNanos(1_000_000);
                }
                lost.set(true);
              })
          .start();
      var suite =
          new Suite(
              () -> broker.transport(outside), Set.of(), Set.of(Check.RECONNECTION), Progress.NONE);
      suite.run(
          Device.scenarios("36", "rig.device_timeout=8s", "rig.start_timeout=20s"),
          name -> null,
          run -> true);
      link.get().close();
      assertThat(lost).isTrue();
      assertThat(String.join("", Device.complaints(suite.runs())))
          .matches(comesBack ? "" : ".*does not connect and subscribe again.*");
    }
  }
}
