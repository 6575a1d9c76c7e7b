package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Spelling;
import lnss.rig.judge.CheckResult;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each message fault makes of ephemerides and announcements. */
class BroadcastFaultsTest {
  /** Runs an epoch in which the first satellite has a new ephemeris. */
  private static Bench handOver(Bench bench) {
    bench.begin();
    bench.upload();
    bench.delivery.uploaded();
    bench.observe(true);
    bench.delivery.awaitAnswers();
    return bench;
  }

  private static Bench struck(String kind, String message, String... keys) {
    Bench bench =
        Bench.faulty(
            kind,
            Stream.concat(Stream.of("message=" + message), Stream.of(keys)).toArray(String[]::new));
    return handOver(handOver(bench.answering(1)));
  }

  /** Each message of that type as its flaw, or as its run and length. */
  private static String forms(Bench bench, MessageType type) {
    int usual =
        type == MessageType.EPHEMERIS
            ? Ephemeris.BYTES
            : bench.user.announcement.write(new Packet()).length();
    return bench.sent(type).stream()
        .map(
            message ->
                message.bytes().length == 0
                    ? "empty"
                    : message.flaw() != null
                        ? (message.bytes()[0] & 0xF0) == 0xF0
                            ? "foreign"
                            : message.bytes().length < usual ? "cut" : "spoilt"
                        : Fixtures.opened(type, message.bytes()).run() != Bench.RUN
                            ? "stale"
                            : message.bytes().length > usual ? "longer" : "whole")
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      empty-message|EPHEMERIS|empty whole|an empty message
      message-truncation|EPHEMERIS|cut whole|an ephemeris that is cut short
      bit-errors|EPHEMERIS|spoilt whole|an ephemeris with a flipped bit
      other-version|EPHEMERIS|foreign whole|an ephemeris of another version
      other-run|EPHEMERIS|stale whole|an ephemeris of another run
      message-extension|EPHEMERIS|longer|an ephemeris with added bytes
      message-duplication|EPHEMERIS|whole whole|a repeated ephemeris
      empty-message|ANNOUNCEMENT|empty whole|an empty message
      message-truncation|ANNOUNCEMENT|cut whole|an announcement that is cut short
      other-version|ANNOUNCEMENT|foreign whole|an announcement of another version
      message-extension|ANNOUNCEMENT|longer|an announcement with added bytes
      message-duplication|ANNOUNCEMENT|whole|a repeated announcement
      """)
  void theSoundMessageGoesLastAndTheJudgeIsTold(
      String kind, MessageType type, String forms, String suspicion) {
    Bench bench = struck(kind, Spelling.of(type));
    assertThat(forms(bench, type)).isEqualTo(forms);
    assertThat(bench.scores.judge(0).suspicion()).isEqualTo("it does not cope with " + suspicion);
  }

  @Test
  void aDecoyWouldShowIfADeviceTookIt() {
    assertThat(struck("other-run", "ephemeris").sent(MessageType.EPHEMERIS))
        .map(message -> message.ephemeris().health)
        .containsExactly(Ephemeris.UNHEALTHY, Ephemeris.HEALTHY);
  }

  @Test
  void aReorderedEphemerisIsFollowedByTheOneBeforeIt() {
    assertThat(struck("message-reordering", "ephemeris").sent(MessageType.EPHEMERIS))
        .map(message -> message.ephemeris().issue)
        .containsExactly(1, 0);
  }

  @Test
  void aSatellitesFirstEphemerisIsNeverStruck() {
    Bench bench = handOver(Bench.faulty("message-loss", "message=ephemeris", "at=0s").answering(1));
    assertThat(bench.sent)
        .map(Bench.Sent::type)
        .containsExactly(MessageType.ANNOUNCEMENT, MessageType.EPHEMERIS, MessageType.OBSERVATION);
    assertThat(bench.recorded).anyMatch(message -> message.type() == MessageType.UPLOAD);
  }

  @ParameterizedTest
  @CsvSource({"1,FAILED,1", "100,PASSED,30"})
  void aLostEphemerisComesOnceTheDeviceHasShownWhetherItWaits(
      long answerMs, CheckResult.Outcome holding, long heldMs) {
    Bench bench = handOver(Bench.faulty("message-loss", "message=ephemeris").answering(1));
    handOver(bench.answering(answerMs));
    assertThat(bench.sent)
        .map(message -> message.type() + " " + message.ms())
        .containsExactly("OBSERVATION 1", "EPHEMERIS " + (1 + heldMs));
    assertThat(bench.scores.judge(0).results())
        .anyMatch(check -> check.check() == Check.HOLDING && check.outcome() == holding);
    assertThat(bench.summary().latencyMs().roundTrip().max()).isEqualTo(1);
  }

  @Test
  void aSlowDeviceGetsThreeOfItsRoundTripsMoreToShowIt() {
    Bench bench = handOver(Bench.faulty("message-loss", "message=ephemeris").answering(20)).epoch();
    handOver(bench.answering(200));
    assertThat(bench.sent).map(Bench.Sent::ms).containsExactly(40L, 40L + 30 + 3 * 20);
  }

  @Test
  void whileAnEphemerisIsDelayedNoDeviceIsToldToWaitForIt() {
    Bench bench = struck("message-delay", "ephemeris", "delay=20s");
    List<String> epochs = new ArrayList<>();
    for (int k = 0; k < 3; k++, bench.epoch()) {
      epochs.add(
          bench.sent(MessageType.EPHEMERIS).size()
              + " "
              + bench.sent(MessageType.OBSERVATION).get(0).observation().lockstep);
    }
    assertThat(epochs).containsExactly("0 false", "0 false", "1 true");
  }

  @Test
  void aDeviceThatWaitsForADelayedEphemerisAllTheSameGetsItWithTheRetry() {
    Bench bench =
        handOver(Bench.faulty("message-delay", "message=ephemeris", "delay=1h").answering(1));
    bench.device =
        message -> {
          if (message.type() == MessageType.EPHEMERIS) {
            bench.answer(1);
          }
        };
    assertThat(handOver(bench).sent(MessageType.EPHEMERIS))
        .map(Bench.Sent::ms)
        .containsExactly(251L);
  }

  @Test
  void aLostAnnouncementIsRecordedThoughItIsNotSent() {
    Bench bench = Bench.faulty("message-loss", "message=announcement", "at=0s");
    bench.begin();
    assertThat(bench.sent).isEmpty();
    assertThat(bench.recorded).map(Bench.Sent::type).containsExactly(MessageType.ANNOUNCEMENT);
  }

  @Test
  void theFirstAnnouncementCanBeExtended() {
    Bench bench = Bench.faulty("message-extension", "message=announcement", "at=0s");
    bench.begin();
    assertThat(forms(bench, MessageType.ANNOUNCEMENT)).isEqualTo("longer");
  }

  /** An outside device that has yet to be seen may have missed the ephemerides, and so may wait. */
  @ParameterizedTest
  @CsvSource({"false,false,false", "true,false,true", "true,true,false"})
  void aReorderedAnnouncementFollowsTheFirstEphemerides(
      boolean external, boolean seen, boolean lockstep) {
    var bench =
        new Bench(
            seen,
            UnaryOperator.identity(),
            "receiver.external=" + external,
            "fault.1.kind=message-reordering",
            "fault.1.message=announcement");
    handOver(bench.answering(1));
    assertThat(bench.sent)
        .map(message -> message.type() + " " + message.ms())
        .containsExactly("UPLOAD 0", "ANNOUNCEMENT 30", "OBSERVATION 30");
    assertThat(bench.sent.get(2).observation().lockstep).isEqualTo(lockstep);
    assertThat(bench.scores.judge(0).suspicion()).contains("before their announcement");
    assertThat(bench.epoch().sent(MessageType.OBSERVATION).get(0).observation().lockstep).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "message-loss,probability=1,comes after the observation",
    "message-delay,delay=20s,is late while"
  })
  void theJudgeIsToldOfAnEphemerisThatIsHeldBack(String kind, String size, String suspicion) {
    assertThat(struck(kind, "ephemeris", size).scores.judge(0).suspicion()).contains(suspicion);
  }

  @Test
  void inRealTimeALostEphemerisComesWithTheNextEpoch() {
    Bench bench = handOver(Bench.faulty("message-loss", "message=ephemeris").answering(1));
    bench.begin();
    bench.upload();
    bench.observe(false);
    assertThat(bench.sent(MessageType.EPHEMERIS)).isEmpty();
    bench.begin();
    assertThat(bench.sent(MessageType.EPHEMERIS)).hasSize(1);
  }

  @Test
  void aDeviceNeedNotWaitForALostEphemerisThatItsObservationDoesNotName() {
    Bench bench = handOver(Bench.faulty("message-loss", "message=ephemeris").answering(1));
    bench.begin();
    bench.upload();
    bench.observe(true);
    bench.user.observation.prn[0] = 2;
    bench.delivery.awaitAnswers();
    assertThat(bench.scores.judge(0).results()).noneMatch(check -> check.check() == Check.HOLDING);
  }
}
