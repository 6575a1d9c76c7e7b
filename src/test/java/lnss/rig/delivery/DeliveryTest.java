package lnss.rig.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import lnss.firmware.satellite.ArcFit;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Json;
import lnss.link.Subscription;
import lnss.rig.judge.CheckResult;
import lnss.scenario.Check;
import lnss.world.signal.Spacecraft;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The messages that are neither observations nor fixes, and the end of a run. */
class DeliveryTest {
  private static byte[] pose(String more) {
    return ("{\"latitude_deg\": -89, \"longitude_deg\": 0, \"height_m\": 0" + more + "}")
        .getBytes(UTF_8);
  }

  @Test
  void aVehicleIsToldTheTimeUntilItsPoseReachesIt() {
    var bench = new Bench("user.live_pose=true").answering(0);
    bench.receive(MessageType.POSE, 0, pose(", \"elapsed_s\": 0"));
    bench.epoch().begin();
    bench.after(300, () -> bench.receive(MessageType.POSE, 0, pose(", \"elapsed_s\": 10")));
    bench.delivery.askForPose(bench.user, true);
    assertThat(bench.ms()).isEqualTo(300);
    assertThat(bench.sent(MessageType.TICK))
        .hasSize(2)
        .map(tick -> Json.parse(new String(tick.bytes(), UTF_8)).orElseThrow())
        .allMatch(
            tick ->
                tick.number("run") == Bench.RUN
                    && tick.number("elapsed_s") == 10
                    && tick.text("time_utc").startsWith("2027-01-01T00:00:10"));
    assertThat(bench.recorded).anyMatch(message -> message.type() == MessageType.POSE);
  }

  @Test
  void aVehicleThatNeverComesIsNamed() {
    var bench = new Bench("user.live_pose=true");
    bench.begin();
    bench.delivery.askForPose(bench.user, false);
    assertThatThrownBy(() -> bench.delivery.askForPose(bench.user, true))
        .hasMessageContaining("the vehicle simulator of receiver 0 (user) gave no answer for 5min");
  }

  @Test
  void badPosesGiveOneWarningAndPosesForNobodyNone() {
    var bench = new Bench("user.live_pose=true");
    bench.receive(MessageType.POSE, 1, pose(""));
    bench.delivery.collect(0);
    assertThat(bench.notes.lines).isEmpty();
    IntStream.range(0, 3).forEach(k -> bench.receive(MessageType.POSE, 0, pose(",")));
    bench.delivery.collect(0);
    assertThat(bench.notes.lines).singleElement().asString().contains("a pose was dropped");
    assertThat(bench.recorded).isEmpty();
  }

  @Test
  void onlyThisRunsAnswerToAnUploadIsHeardAndOnlyOnce() {
    var bench = new Bench("fault.1.kind=unfit");
    bench.begin();
    Spacecraft craft = bench.world.fleet.get(0);
    byte[] ephemeris = ArcFit.encode(craft.upload(Bench.RUN)).copy();
    bench.receive(MessageType.EPHEMERIS, 1, Forgery.ofOtherRun(ephemeris));
    bench.receive(MessageType.EPHEMERIS, 1, Forgery.flipped(ephemeris, 0.5));
    bench.delivery.collect(0);
    assertThat(craft.isBroadcastingLatest()).isFalse();
    bench.receive(MessageType.EPHEMERIS, 1, ephemeris);
    bench.receive(MessageType.EPHEMERIS, 1, ephemeris);
    bench.delivery.collect(0);
    assertThat(craft.isBroadcastingLatest()).isTrue();
    assertThat(bench.recorded)
        .map(Bench.Sent::type)
        .containsExactly(MessageType.ANNOUNCEMENT, MessageType.EPHEMERIS);
    assertThat(bench.log.events()).last().asString().contains("satellite 1 cannot fit its orbit");
  }

  @Test
  void thisRunsCorrectionsAreRecorded() {
    var bench = new Bench();
    var correction = new Correction();
    for (int run : new int[] {Bench.RUN - 1, Bench.RUN}) {
      correction.run = run;
      bench.receive(MessageType.CORRECTION, 1, correction.write(new Packet()).copy());
    }
    bench.delivery.collect(0);
    assertThat(bench.recorded).hasSize(1);
    assertThat(Dispatcher.subscriptions(false))
        .map(Subscription::type)
        .containsExactlyInAnyOrder(MessageType.FIX, MessageType.EPHEMERIS, MessageType.POSE);
    assertThat(Dispatcher.subscriptions(true)).contains(Subscription.all(MessageType.CORRECTION));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSlowerSecondDeviceIsWaitedForAtTheEndIfOneCouldExist(boolean external) {
    Bench bench = new Bench("receiver.external=" + external).answering(1).epoch().epoch();
    bench.after(5, () -> bench.answer(0));
    bench.after(6, () -> bench.answer(1));
    if (external) {
      assertThatThrownBy(bench.delivery::finish).hasMessageContaining("two devices share its ID");
    } else {
      bench.delivery.finish();
      assertThat(bench.ms()).isEqualTo(2);
    }
  }

  @Test
  void closingWithdrawsAllThatABrokerRetains() {
    var bench = new Bench();
    bench.delivery.close();
    assertThat(bench.sent)
        .allMatch(message -> message.bytes().length == 0)
        .map(message -> message.type() + " " + message.id())
        .containsExactly("ANNOUNCEMENT 0", "EPHEMERIS 1", "EPHEMERIS 2");
    assertThat(bench.closed).isTrue();
  }

  /** A client inside the broker can see a correction after the fixes that were made with it. */
  @Test
  void aRigThatRecordsJoinsAsAnOrdinaryClient() {
    assertThat(new Bench().joinedInside).isFalse();
  }

  @Test
  void theJudgeKnowsTheRunAndHearsItsOwnDevicesObservations() {
    Bench bench = new Bench("station.1.name=other").answering(1).epoch().epoch();
    assertThat(bench.scores.judge(0).results())
        .noneMatch(CheckResult::failed)
        .anyMatch(check -> check.check() == Check.COUNTS && check.epochs() == 2)
        .noneMatch(check -> check.check() == Check.REPEATS);
  }

  /** The rate that is assumed makes each timeout a count of bytes. */
  @Test
  void everyByteOnItsWayToADeviceLengthensItsTimeout() {
    var bench = new Bench("station.1.name=other");
    bench.devices.forEach(device -> device.roundTrip.assume(0.5));
    bench.begin();
    bench.upload();
    bench.observe(true);
    for (Peer device : bench.devices) {
      long own =
          bench.sent.stream()
              .filter(message -> message.id() == device.id && message.type() != MessageType.UPLOAD)
              .mapToInt(message -> message.bytes().length)
              .sum();
      assertThat(device.roundTrip.timeout()).isEqualTo(own + Ephemeris.BYTES + Fix.SHORTEST);
    }
  }
}
