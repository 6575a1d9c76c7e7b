package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.rig.score.Rejection;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rig makes of each answer, good or bad. */
class FixIntakeTest {
  private final Bench bench = new Bench();

  private void ask() {
    bench.begin();
    bench.observe(true);
  }

  private void take(int id, byte[] bytes) {
    bench.receive(MessageType.FIX, id, bytes);
    bench.delivery.collect(0);
  }

  private static byte[] spoilt(String how) {
    byte[] whole = Bench.fix(0, fix -> {});
    return switch (how) {
      case "version" -> Forgery.ofOtherVersion(whole);
      case "cut" -> Arrays.copyOf(whole, 100);
      case "stub" -> Arrays.copyOf(whole, 3);
      case "padded" -> Arrays.copyOf(whole, whole.length + 1);
      case "crc" ->
          ByteBuffer.wrap(whole)
              .putShort(whole.length - 3, (short) 0xABCD)
              .put(whole.length - 1, (byte) 0xEF)
              .array();
      case "id" -> Bench.fix(0, fix -> fix.receiver = 3);
      case "run" -> Bench.fix(0, fix -> fix.run = -1);
      case "epoch" -> Bench.fix(9, fix -> {});
      case "status" -> Forgery.extended(ByteBuffer.wrap(whole).put(16, (byte) 6).array());
      case "integrity" -> Forgery.extended(ByteBuffer.wrap(whole).put(17, (byte) 5).array());
      default -> Forgery.extended(Arrays.copyOf(whole, 50));
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      version|VERSION|that starts with 0xF5, where a fix of version 1 starts with 0x15
      cut|LENGTH|of 100 bytes whose length field says 202
      stub|LENGTH|of 3 bytes whose length field says 0
      padded|LENGTH|of 203 bytes whose length field says 202
      crc|CRC|with the CRC 0xABCDEF, where its bytes give
      id|ID|with ID 3 on the topic of ID 0, where 0 was due
      run|RUN|for run 4294967295, where this is run 77
      epoch|EPOCH|for epoch 9, where 0 was due
      status|STATUS|with status 6 and integrity 0
      integrity|STATUS|with status 1 and integrity 5
      short|LENGTH|of 57 bytes, too short for its fields
      """)
  void aBadAnswerIsRejectedWithWhatIsWrong(String how, Rejection kind, String why) {
    ask();
    take(0, spoilt(how));
    assertThat(bench.user.owes()).isTrue();
    assertThat(bench.notes.lines).singleElement().asString().contains("rejected an answer " + why);
    assertThat(bench.summary().rejected()).containsEntry(kind, 1L);
    assertThat(bench.scores.judge(0).results())
        .anyMatch(check -> check.check() == Check.ANSWERS && check.failed());
    assertThat(bench.recorded).noneMatch(message -> message.type() == MessageType.FIX);
  }

  @Test
  void aWrongCrcIsShownBesideTheRightOne() {
    ask();
    take(0, spoilt("crc"));
    byte[] whole = Bench.fix(0, fix -> {});
    assertThat(bench.notes.toString())
        .endsWith(HexFormat.of().withUpperCase().formatHex(whole, whole.length - 3, whole.length));
  }

  @Test
  void anAnswerOnATopicThatNobodyHasIsBlamedOnTheUser() {
    ask();
    take(1, Bench.fix(0, fix -> fix.receiver = 1));
    assertThat(bench.user.audit.rejection()).contains("with ID 1, where 0 was due");
  }

  @Test
  void onlyTheFirstAnswerToAnEpochIsScoredAndRecorded() {
    ask();
    bench.user.audit.asked(0, 1, true);
    bench.after(7, () -> bench.answer(0));
    bench.delivery.awaitAnswers();
    take(0, Bench.fix(0, fix -> {}));
    assertThat(bench.recorded).filteredOn(message -> message.type() == MessageType.FIX).hasSize(1);
    assertThat(bench.summary().epochs()).isEqualTo(1);
    assertThat(bench.summary().latencyMs().roundTrip().max()).isEqualTo(7);
    assertThat(bench.user.roundTrip.isKnown()).isTrue();
    assertThat(bench.notes.lines).isEmpty();
  }

  @Test
  void aStuckEpochIsRejectedUntilTheRightOneComes() {
    bench.answering(1).epoch().device = message -> {};
    ask();
    take(0, Bench.fix(0, fix -> {}));
    assertThat(bench.user.audit.rejection()).contains("for epoch 0, where 1 was due");
    take(0, Bench.fix(1, fix -> {}));
    assertThat(bench.user.audit.rejection()).isEmpty();
    assertThat(bench.user.owes()).isFalse();
  }

  @Test
  void theLastRunsAnswersMayTrailInOnlyAtTheStart() {
    byte[] old = Bench.fix(500, fix -> fix.run = 76);
    IntStream.range(0, 5).forEach(k -> take(0, old));
    bench.answering(1).epoch();
    take(0, old);
    bench.epoch();
    take(0, old);
    assertThatThrownBy(bench::epoch).hasMessageContaining("two devices share its ID");
  }

  @ParameterizedTest
  @ValueSource(strings = {"crc", "run"})
  void aRejectedAnswerUsesUpItsRequestSoThatASecondDeviceShows(String how) {
    ask();
    take(0, spoilt(how));
    take(0, spoilt(how));
    assertThatThrownBy(() -> take(0, Bench.fix(0, fix -> {})))
        .hasMessageContaining("two devices share its ID");
  }

  /**
   * A spoilt frame on a line, or junk without this run's number, need not be the device's fault.
   */
  @ParameterizedTest
  @CsvSource({
    "false,false,crc,true",
    "false,true,crc,true",
    "false,true,stub,false",
    "false,false,stub,true",
    "true,true,crc,false",
    "true,true,cut,false",
    "true,false,crc,false",
    "true,true,version,true"
  })
  void fourRejectionsInTwoSecondsEndTheRunUnlessTheyAreExcused(
      boolean onLine, boolean hasAnswered, String how, boolean ends) {
    bench.user.onLine = onLine;
    if (hasAnswered) {
      bench.answering(1).epoch();
    }
    bench.device = message -> {};
    ask();
    IntStream.range(0, 4)
        .forEach(
            k -> bench.after(1 + 700L * k, () -> bench.receive(MessageType.FIX, 0, spoilt(how))));
    IntStream.range(0, 3).forEach(k -> bench.delivery.collect(Durations.SECOND));
    if (ends) {
      assertThatThrownBy(() -> bench.delivery.collect(Durations.SECOND))
          .hasMessageContaining("keeps sending answers that must be rejected");
    } else {
      bench.delivery.collect(Durations.SECOND);
      assertThat(bench.summary().rejected().values()).contains(4L);
    }
  }

  @Test
  void aShortestFixWithABadStatusIsNotCalledTooShort() {
    ask();
    byte[] shortest = Arrays.copyOf(Bench.fix(0, fix -> {}), Fix.SHORTEST - 7);
    take(0, Forgery.extended(ByteBuffer.wrap(shortest).put(16, (byte) 6).array()));
    assertThat(bench.summary().rejected()).containsEntry(Rejection.STATUS, 1L);
  }
}
