package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.io.Durations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each message fault makes of an observation and of its answer. */
class ObservationFaultsTest {
  private static List<Bench.Sent> next(Bench bench) {
    return bench.epoch().sent(MessageType.OBSERVATION);
  }

  private static Bench struck(String kind, String... keys) {
    Bench bench = Bench.faulty(kind, keys).answering(1);
    assertThat(next(bench))
        .as("before the fault")
        .singleElement()
        .matches(message -> message.observation().lockstep);
    return bench;
  }

  private static List<List<Integer>> epochsSent(Bench bench, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> next(bench).stream().map(message -> message.observation().epoch).toList())
        .toList();
  }

  @Test
  void aLostOneIsNotWaitedFor() {
    Bench bench = struck("message-loss");
    assertThat(next(bench)).isEmpty();
    assertThat(bench.ms()).isEqualTo(1);
  }

  @Test
  void aShareOfThemIsLost() {
    Bench bench = struck("message-loss", "probability=0.3");
    assertThat(epochsSent(bench, 300).stream().filter(List::isEmpty).count()).isBetween(66L, 114L);
  }

  @Test
  void aDelayedOneGoesOutInTheEpochInWhichItIsDue() {
    assertThat(epochsSent(struck("message-delay", "delay=20s"), 4))
        .isEqualTo(List.of(List.of(), List.of(), List.of(1), List.of(2)));
    assertThat(epochsSent(struck("message-delay", "delay=9s"), 1)).isEqualTo(List.of(List.of(1)));
  }

  @Test
  void aReorderedOneIsOvertakenByTheNextAndIsOwedNoAnswer() {
    Bench bench = struck("message-reordering");
    assertThat(epochsSent(bench, 4))
        .isEqualTo(List.of(List.of(), List.of(2, 1), List.of(), List.of(4, 3)));
    assertThat(bench.user.sent).isEqualTo(4);
    assertThat(bench.summary().delivery().missing()).isEqualTo(2);
  }

  @Test
  void aDuplicateMayBeAnsweredToo() {
    Bench bench = struck("message-duplication");
    assertThat(epochsSent(bench, 5))
        .allMatch(epochs -> epochs.size() == 2 && epochs.get(0).equals(epochs.get(1)));
    assertThat(bench.summary().rejected().values()).containsOnly(0L);
  }

  @Test
  void oneWithAFlippedBitIsNotWaitedFor() {
    Bench bench = struck("bit-errors");
    assertThat(next(bench)).singleElement().matches(message -> message.flaw() != null);
    assertThat(bench.user.owes()).isFalse();
  }

  @Test
  void anExtendedOneIsStillSound() {
    Bench bench = struck("message-extension");
    assertThat(next(bench))
        .singleElement()
        .matches(
            message ->
                message.observation().epoch == 1
                    && message.bytes().length == bench.user.latest.length() + 7);
    assertThat(bench.scores.judge(0).suspicion()).contains("an observation with added bytes");
  }

  @ParameterizedTest
  @CsvSource({"message-truncation,TRUNCATED", "other-version,UNKNOWN", "other-run,"})
  void aDecoyGoesBeforeTheWholeOne(String kind, Drop flaw) {
    List<Bench.Sent> sent = next(struck(kind));
    assertThat(sent).map(Bench.Sent::flaw).containsExactly(flaw, null);
    assertThat(sent.get(0).bytes().length).isLessThan(sent.get(1).bytes().length);
    assertThat(sent.get(1).observation())
        .matches(whole -> whole.count == 1 && whole.run == Bench.RUN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"message-loss", "bit-errors"})
  void aLostFixIsAskedForAgainAtOnceAndIsNotTimed(String kind) {
    Bench bench = struck(kind, "message=fix");
    assertThat(next(bench)).map(Bench.Sent::ms).containsExactly(1L, 2L);
    assertThat(bench.recorded).filteredOn(message -> message.type() == MessageType.FIX).hasSize(1);
    assertThat(bench.summary().epochs()).isEqualTo(2);
    assertThat(bench.summary().latencyMs().roundTrip().max()).isEqualTo(1);
    assertThat(bench.scores.judge(0).suspicion()).contains("a lost fix");
  }

  @Test
  void inRealTimeALostFixStaysLost() {
    Bench bench = struck("message-loss", "message=fix");
    bench.begin();
    bench.observe(false);
    bench.delivery.collect(5 * Bench.MS);
    assertThat(bench.sent(MessageType.OBSERVATION))
        .singleElement()
        .matches(message -> !message.observation().lockstep);
    assertThat(bench.user.owes()).isTrue();
  }

  @Test
  void aRoversObservationNamesItsBasesNewestEpoch() {
    Bench bench = new Bench("station.1.name=base", "receiver.base=base").answering(1);
    bench.epoch();
    assertThat(next(bench))
        .map(message -> message.id() + ":" + message.observation().correctionEpoch)
        .containsExactly("1:" + Observation.NO_CORRECTION, "0:1");
  }

  @Test
  void oneThatIsDueAtTheEpochItselfGoesOutThenAndNoEarlier() {
    Bench bench = struck("message-delay", "delay=10s");
    next(bench);
    bench.delivery.release(bench.user, 2 * Bench.STEP - 1, true);
    assertThat(bench.sent).isEmpty();
    bench.delivery.release(bench.user, 2 * Bench.STEP, true);
    assertThat(bench.sent).hasSize(1);
  }

  @Test
  void inLockstepADeviceIsGivenOneEpochAtATime() {
    Bench bench = struck("message-delay", "delay=10s", "duration=10s");
    next(bench);
    bench.begin();
    bench.delivery.release(bench.user, 2 * Bench.STEP, true);
    bench.observe(true);
    assertThat(bench.sent)
        .map(message -> message.observation().epoch + " at " + message.ms())
        .containsExactly("1 at 1", "2 at 2");
  }

  @Test
  void aDeviceThatAnswersItsDecoysIsNotTakenForTwo() {
    Bench bench = struck("other-version");
    bench.device = message -> bench.answer(bench.user.sent);
    IntStream.range(0, 5).forEach(k -> next(bench));
    assertThat(bench.summary().epochs()).isEqualTo(6);
  }

  @Test
  void aCarelessDeviceMayAnswerASpoiltOneWithItsLastFix() {
    Bench bench = struck("bit-errors", "duration=40s");
    bench.device = message -> bench.answer(0);
    IntStream.range(0, 4).forEach(k -> next(bench));
    assertThat(bench.recorded).noneMatch(message -> message.type() == MessageType.FIX);
    assertThat(bench.answering(1).epoch().summary().rejected().values()).containsOnly(0L);
  }

  @Test
  void aPacedRigCanSeeWhenAHeldOneIsDue() {
    Bench bench = struck("message-delay", "delay=25s");
    assertThat(bench.user.nextDue()).isEqualTo(Long.MAX_VALUE);
    next(bench);
    assertThat(bench.user.nextDue()).isEqualTo(35 * Durations.SECOND);
  }

  @Test
  void noMoreThan1024AreHeldBack() {
    Bench bench = struck("message-delay", "delay=1d");
    IntStream.range(0, 1030).forEach(k -> next(bench));
    bench.delivery.release(bench.user, Durations.YEAR, false);
    assertThat(bench.sent(MessageType.OBSERVATION)).hasSize(1024);
  }
}
