package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import lnss.firmware.satellite.ArcFit;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the rig asks again, what it sends, and whom it blames in the end. */
class RetriesTest {
  private static List<Long> times(Bench bench, MessageType type) {
    return bench.sent(type).stream().map(Bench.Sent::ms).toList();
  }

  private static Bench silentAfterOneEpoch(String... settings) {
    Bench bench = new Bench(settings).answering(0).epoch();
    bench.device = message -> {};
    return bench;
  }

  @Test
  void theWaitBetweenRetriesGrowsToASecond() {
    var bench = new Bench("rig.start_timeout=4s");
    assertThatThrownBy(bench::epoch)
        .isInstanceOf(Silence.class)
        .hasMessage(
            "receiver 0 (user) gave no answer for 4s. Check that it runs with this broker and prefix, or raise rig.start_timeout.");
    assertThat(times(bench, MessageType.OBSERVATION))
        .containsExactly(0L, 250L, 750L, 1500L, 2500L, 3500L);
    assertThat(times(bench, MessageType.ANNOUNCEMENT))
        .isEqualTo(times(bench, MessageType.OBSERVATION));
    assertThat(bench.recorded).as("each message is recorded once").hasSize(2);
    assertThat(bench.notes.lines).containsExactly("waiting for receiver 0 (user) on the bench");
  }

  @Test
  void aDeviceThatHasAnsweredGetsTheShorterTimeout() {
    Bench bench = silentAfterOneEpoch("rig.device_timeout=2s");
    assertThatThrownBy(bench::epoch)
        .hasMessageContainingAll("no answer for 2s", "raise rig.device_timeout");
    assertThat(bench.ms()).isEqualTo(2250);
  }

  @Test
  void aDeviceThatAnsweredTheLastRunIsSuspectedOfKeepingItsEpoch() {
    var bench = new Bench(true, UnaryOperator.identity(), "rig.device_timeout=2s");
    assertThatThrownBy(bench::epoch)
        .hasMessageContainingAll(
            "no answer for 2s at epoch 0", "forget the last run", "raise rig.device_timeout");
  }

  @Test
  void aDeviceThatFallsSilentAtAFaultIsSuspectedOfThat() {
    Bench bench = silentAfterOneEpoch("fault.1.kind=message-extension", "fault.1.at=10s");
    assertThatThrownBy(bench::epoch)
        .hasMessageContaining(
            "at epoch 1. If it still runs, the likely cause: it does not cope with an observation with added bytes");
  }

  @ParameterizedTest
  @CsvSource({"true,5min,start_timeout", "false,30s,device_timeout"})
  void aBrokerThatIsGoneIsBlamedAndNotTheDevice(boolean atStart, String waited, String key) {
    Bench bench = atStart ? new Bench() : silentAfterOneEpoch();
    bench.responsive = false;
    assertThatThrownBy(bench::epoch)
        .isNotInstanceOf(Silence.class)
        .hasMessage(
            "the broker the bench did not come back within "
                + waited
                + ": it is frozen. Restart it, or raise rig."
                + key
                + ".");
  }

  @Test
  void aDeviceWhoseOnlyAnswerWasRejectedIsToldWhy() {
    var bench = new Bench("rig.start_timeout=1s");
    bench.after(1, () -> bench.answer(9));
    assertThatThrownBy(bench::epoch)
        .hasMessageContaining("no answer for 1s but one for epoch 9, where 0 was due");
  }

  @Test
  void aLateAnswerIsAnnouncedAndTimedFromItsFirstSending() {
    Bench bench = silentAfterOneEpoch();
    bench.after(2000, () -> bench.answer(1));
    bench.epoch();
    assertThat(bench.states)
        .containsExactly(
            "waiting for receiver 0 (user) on the bench", "receiver 0 (user) answers", "running");
    assertThat(bench.summary().latencyMs().roundTrip().max()).isEqualTo(2000);
  }

  @Test
  void aRestartedDeviceIsSentAllThatItNeeds() {
    var bench = new Bench("station.1.name=base", "receiver.base=base").answering(0);
    bench.begin();
    bench.upload();
    bench.observe(true);
    bench.delivery.awaitAnswers();
    bench.device = message -> {};
    bench.after(1, () -> bench.receive(MessageType.FIX, 1, Bench.fix(1, fix -> fix.receiver = 1)));
    bench.after(300, () -> bench.answer(1));
    assertThat(bench.epoch().sent)
        .filteredOn(message -> message.ms() > 0)
        .map(message -> message.type() + " " + message.id())
        .containsExactly(
            "ANNOUNCEMENT 0", "ANNOUNCEMENT 1", "UPLOAD 1", "OBSERVATION 0", "OBSERVATION 1");
  }

  /** Twice its last round trip passes first, and then the observation goes alone. */
  @Test
  void aSlowDeviceIsNotSwampedWithRetries() {
    var bench = new Bench();
    bench.user.roundTrip.assume(5e6);
    bench.answering(1500).epoch().answering(1500).epoch();
    assertThat(bench.sent).hasSize(1);
    long began = bench.ms();
    bench.device = message -> {};
    assertThatThrownBy(bench::epoch).isInstanceOf(Silence.class);
    assertThat(times(bench, MessageType.OBSERVATION).get(1) - began).isBetween(2000L, 3000L);
    assertThat(times(bench, MessageType.ANNOUNCEMENT).get(0))
        .isEqualTo(times(bench, MessageType.OBSERVATION).get(2));
  }

  @Test
  void anyAnswerPutsTheNextRetryOff() {
    Bench bench = silentAfterOneEpoch();
    bench.user.audit.asked(0, 1, true);
    bench.after(200, () -> bench.answer(0));
    bench.after(500, () -> bench.answer(1));
    assertThat(times(bench.epoch(), MessageType.OBSERVATION)).containsExactly(0L, 450L);
  }

  @Test
  void aWaitCanBeCancelled() {
    var bench = new Bench();
    bench.after(600, () -> bench.cancelled = true);
    assertThatThrownBy(bench::epoch).isInstanceOf(CancellationException.class);
    assertThat(bench.ms()).isEqualTo(600);
  }

  @ParameterizedTest
  @CsvSource({
    "true,5min. Check that it runs with this broker",
    "false,30s. It runs in this process"
  })
  void aSilentSatelliteIsNamed(boolean external, String advice) {
    var bench = new Bench();
    bench.begin();
    bench.world.fleet.get(1).upload(Bench.RUN);
    assertThatThrownBy(() -> bench.delivery.awaitBroadcast(bench.world.fleet.get(1), external))
        .hasMessageContaining("satellite 2 gave no answer for " + advice);
  }

  /** One epoch of a paced run, which lasts 100 ms. */
  private static void pacedEpoch(Bench bench) {
    bench.begin();
    bench.observe(false);
    bench.delivery.lookAfter();
    for (long end = bench.ms() + 100; bench.ms() < end; ) {
      bench.delivery.collect((end - bench.ms()) * Bench.MS);
    }
  }

  private static String announcing(Bench bench, int epochs) {
    var pattern = new StringBuilder();
    for (int k = 0; k < epochs; k++) {
      pacedEpoch(bench);
      pattern.append(bench.sent(MessageType.ANNOUNCEMENT).size());
      assertThat(bench.sent(MessageType.OBSERVATION)).hasSize(1);
    }
    return pattern.toString();
  }

  @Test
  void inRealTimeASilentDeviceIsBroughtUpToDateAndThenGivenUp() {
    Bench bench = new Bench("rig.device_timeout=1s").answering(10).epoch();
    assertThat(announcing(bench, 6)).isEqualTo("000000");
    assertThat(bench.states).containsOnly("running");
    bench.device = message -> {};
    assertThat(announcing(bench, 11)).isEqualTo("00000100100");
    assertThat(bench.states).endsWith("running; a device is silent");
    assertThatThrownBy(() -> pacedEpoch(bench)).hasMessageContaining("no answer for 1s");
  }

  @Test
  void inRealTimeADeviceThatLacksAnEphemerisIsSentAllAgainOnce() {
    Bench bench = new Bench().answering(10).epoch();
    bench.device = message -> {};
    bench.after(
        1,
        () ->
            bench.receive(
                MessageType.FIX,
                0,
                Bench.fix(
                    1,
                    fix -> {
                      fix.tracked = 1;
                      fix.use[0] = Fix.Use.NO_EPHEMERIS;
                    })));
    pacedEpoch(bench);
    assertThat(announcing(bench.answering(10), 8)).isEqualTo("00100000");
  }

  @Test
  void inRealTimeALostUploadIsSentAgain() {
    Bench bench = new Bench().answering(10).epoch();
    bench.responsive = false;
    bench.delivery.upload(bench.world.fleet.get(0), ArcFit::encode);
    bench.responsive = true;
    assertThat(announcing(bench, 8)).isEqualTo("00010000");
    assertThat(bench.world.fleet.get(0).isBroadcastingLatest()).isTrue();
  }

  @Test
  void aDeviceIsNotGivenUpBeforeItsOwnRoundTripHasPassed() {
    var bench = new Bench("rig.start_timeout=100ms");
    bench.user.roundTrip.assume(5e6);
    bench.after(200, () -> {});
    bench.after(220, () -> bench.answer(0));
    assertThat(bench.epoch().user.owes()).isFalse();
  }

  /** Without that, the rig's own retries would hide the device's fault from every check. */
  @Test
  void theJudgeLearnsThatADeviceNeededEverythingAgain() {
    Bench bench = silentAfterOneEpoch("fault.1.kind=message-extension", "fault.1.at=10s");
    bench.device =
        message -> {
          if (message.type() == MessageType.OBSERVATION
              && message.bytes().length == bench.user.latest.length()) {
            bench.answer(bench.user.sent);
          }
        };
    IntStream.range(0, 3).forEach(k -> bench.epoch());
    assertThat(bench.scores.judge(0).results())
        .anyMatch(check -> check.check() == Check.RECOVERY && check.failed());
  }

  @Test
  void aVerySlowDeviceIsStillAskedThreeTimesWithinItsTimeout() {
    var bench = new Bench("rig.start_timeout=9s");
    bench.user.roundTrip.assume(5e7);
    assertThatThrownBy(bench::epoch).isInstanceOf(Silence.class);
    assertThat(times(bench, MessageType.OBSERVATION)).startsWith(0L, 3000L, 6000L);
  }

  /** At 1 ms a byte, it may be silent for twice the bytes that bring it up to date and answer. */
  @Test
  void inRealTimeADeviceOnASlowLineGetsTimeForAllThatItIsSent() {
    var bench = new Bench().answering(0);
    bench.begin();
    bench.upload();
    bench.observe(true);
    bench.delivery.awaitAnswers();
    bench.user.onLine = true;
    bench.user.roundTrip.assume(1e6);
    bench.device = message -> {};
    long allowedMs =
        2L
            * (bench.user.announcement.write(new Packet()).length()
                + Ephemeris.BYTES
                + bench.user.latest.length()
                + Fix.SHORTEST);
    int calm = (int) (allowedMs / 100);
    assertThat(announcing(bench, 2 * calm + 2)).isEqualTo("0".repeat(2 * calm + 1) + "1");
  }

  @Test
  void aDeviceThatFallsSilentIsNotToldToCheckItsBroker() {
    assertThatThrownBy(silentAfterOneEpoch("rig.device_timeout=2s")::epoch)
        .hasMessageContaining("at epoch 1, though it had answered up to epoch 0")
        .hasMessageNotContaining("broker");
  }

  @Test
  void theTimeForWhichTheRigHoldsAnObservationIsNotTheDevices() {
    Bench bench =
        Bench.faulty("message-delay", "delay=15s", "duration=5s").answering(40).epoch().epoch();
    bench.delivery.collect(500 * Bench.MS);
    assertThat(bench.epoch().summary().latencyMs().roundTrip().max()).isLessThan(100);
  }
}
