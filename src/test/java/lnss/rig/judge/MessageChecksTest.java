package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import lnss.api.Solution;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Spelling;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MessageChecksTest {
  private final Hearing world = new Hearing();

  @Test
  void aRejectedAnswerFailsAtOnce() {
    world.play(2).judge.rejected(2, "of another run");
    assertThat(world.result(Check.ANSWERS).epochs()).isEqualTo(3);
    assertThat(world.failure(Check.ANSWERS).got()).isEqualTo("one of another run");
  }

  @Test
  void anAnswerBeforeItsEphemerisFails() {
    world.judge.held(0, true);
    assertThat(world.passes(Check.HOLDING)).isTrue();
    world.judge.held(1, false);
    assertThat(world.failure(Check.HOLDING).epoch()).isEqualTo(1);
  }

  @Test
  void anOldObservationMustNotBeAnswered() {
    world.epoch = 5;
    world.play(1).send(4);
    assertThat(world.passes(Check.DROPPING)).isTrue();
    world.epoch = 4;
    world.answer(fix -> fix.solution.position[0] = 0);
    assertThat(world.failed()).containsExactly(Check.DROPPING);
  }

  @ParameterizedTest
  @CsvSource({"run,0", "run,6", "version,0", "version,6"})
  void anAnswerWithoutSatellitesAfterADecoyIsAnAnswerToTheDecoy(String other, int visible) {
    world.observation.run += other.equals("run") ? 1 : 0;
    byte[] decoy = world.observation.write(new Packet()).copy();
    world.observation.run = Hearing.RUN;
    if (other.equals("version")) {
      decoy[0] = 0x24;
      int crc = Crc24q.of(decoy, decoy.length - 3);
      ByteBuffer.wrap(decoy)
          .put(decoy.length - 3, (byte) (crc >> 16))
          .putShort(decoy.length - 2, (short) crc);
    }
    world.judge.sent(MessageType.OBSERVATION, decoy, decoy.length);
    world.used = visible;
    assertThat(world.play(1).failed())
        .isEqualTo(visible == 0 ? List.of(Check.DROPPING) : List.of());
    assertThat(
            world.result(Check.DROPPING).sentence().contains("an observation of another " + other))
        .isEqualTo(visible == 0);
  }

  @Test
  void aRepeatedObservationNeedsASecondAnswer() {
    world.play(1).send(0);
    assertThat(world.play(1).failure(Check.REPEATS).got()).isEqualTo("none");
  }

  @ParameterizedTest
  @CsvSource({
    "0.0009,FIX,PASSED,true",
    "-0.0011,FIX,PASSED,false",
    "0,AMBIGUOUS,PASSED,false",
    "0,FIX,ALERT,false"
  })
  void theSecondAnswerMustBeTheSameToAMillimetre(
      double shift, Solution.Status status, Solution.Integrity integrity, boolean passes) {
    Fix again = world.fix();
    world.play(1).send(0);
    again.solution.position[2] += shift;
    again.solution.status = status;
    again.solution.integrity = integrity;
    world.judge.answered(again);
    assertThat(world.play(1).passes(Check.REPEATS)).isEqualTo(passes);
    assertThat(world.result(Check.REPEATS).sentence().contains("solved twice")).isEqualTo(!passes);
  }

  @ParameterizedTest
  @EnumSource(
      value = Drop.class,
      names = {"TRUNCATED", "REPEATED", "STALE"})
  void tenMessagesThatHadToBeDroppedMustShowInTheirCounter(Drop reason) {
    world.play(2);
    for (int k = 0; k < 10; k++) {
      if (reason == Drop.TRUNCATED) {
        world.judge.sent(MessageType.OBSERVATION, new byte[5], 5);
      } else {
        world.send(reason == Drop.STALE ? 0 : 1);
      }
    }
    assertThat(world.play(1).failure(Check.COUNTERS).expected())
        .isEqualTo("at least 5 counted as " + Spelling.of(reason));
  }

  /** The run and its six satellites allow some, and the ephemeris that is sent again one more. */
  @ParameterizedTest
  @CsvSource({"REPEATED,9", "STALE,15"})
  void retainedMessagesMayBeCountedOrNot(Drop reason, int most) {
    world
        .broadcasts
        .get(0)
        .write(new Packet())
        .sendTo((type, id, bytes, length) -> world.judge.sent(type, bytes, length));
    world.judge.sent(MessageType.EPHEMERIS, new byte[0], 0);
    assertThat(world.play(1).play(1, fix -> fix.dropped[reason.ordinal()] = most).failed())
        .isEmpty();
    assertThat(world.play(1, fix -> fix.dropped[reason.ordinal()] = most + 1).failed())
        .containsExactly(Check.COUNTERS);
  }

  @Test
  void whatIsSentAgainOrSpoiltByALineMayBeCounted() {
    world.judge.resent();
    assertThat(world.play(1, fix -> fix.dropped[Drop.CORRUPT.ordinal()] = 9).failed()).isEmpty();
    world.judge.expectNoise();
    assertThat(world.play(1, fix -> fix.dropped[Drop.CORRUPT.ordinal()] = 999).failed()).isEmpty();
  }
}
