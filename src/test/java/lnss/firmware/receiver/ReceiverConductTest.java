package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import lnss.Fixtures;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.receiver.kalman.Rtk;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps of "What a receiver does" in docs/protocol.md. */
class ReceiverConductTest {
  private final Broadcasts world = new Broadcasts(5);
  private final List<MessageType> types = new ArrayList<>();
  private final List<byte[]> sent = new ArrayList<>();
  private final List<Stage> stages = new ArrayList<>();
  private final Receiver receiver =
      new Receiver(
          Broadcasts.RECEIVER,
          run -> run.algorithm().equals("needy") ? new Rtk() : new LeastSquares(),
          (type, id, bytes, length) -> {
            types.add(type);
            sent.add(Arrays.copyOf(bytes, length));
          },
          stages::add);

  private void begin(Announcement run) {
    run.write(new Packet()).sendTo(receiver);
    world.sky.forEach(each -> each.write(new Packet()).sendTo(receiver));
  }

  private void send(Observation observation) {
    observation.write(new Packet()).sendTo(receiver);
  }

  private int[] dropped() {
    return Arrays.stream(Drop.values()).mapToInt(receiver::dropped).toArray();
  }

  @Test
  void aRepeatGetsTheSameBytesAndIsNotSolvedTwice() {
    begin(Broadcasts.announcement(5));
    send(world.observe(0));
    Broadcasts.announcement(5).write(new Packet()).sendTo(receiver);
    send(world.observe(0));
    assertThat(sent).hasSize(2);
    assertThat(sent.get(1)).isEqualTo(sent.get(0));
    assertThat(stages).containsExactly(Stage.values());
    assertThat(dropped()).containsExactly(0, 0, 2, 0, 0);
  }

  @Test
  void aNewRunZeroesTheCountersAndAnEmptyRetainedMessageIsNoFault() {
    send(world.observe(0));
    assertThat(dropped()).containsExactly(0, 0, 0, 1, 0);
    begin(Broadcasts.announcement(5));
    receiver.accept(MessageType.EPHEMERIS, 1, new byte[0], 0);
    assertThat(dropped()).containsOnly(0);
    receiver.accept(MessageType.OBSERVATION, 1, new byte[0], 0);
    assertThat(dropped()).containsExactly(1, 0, 0, 0, 0);
  }

  @Test
  void anObservationOfAnotherReceiverOrRunOrWithoutSenseIsNotAnswered() {
    begin(Broadcasts.announcement(5));
    for (Consumer<Observation> spoil :
        List.<Consumer<Observation>>of(
            each -> each.receiver++, each -> each.run++, each -> each.rangeSigma[0] = 0)) {
      Observation observation = world.observe(0);
      spoil.accept(observation);
      send(observation);
    }
    assertThat(sent).isEmpty();
    assertThat(dropped()).containsExactly(0, 1, 0, 1, 1);
  }

  @Test
  void aBaseSendsItsCorrectionBeforeItsFix() {
    begin(Broadcasts.announcement(5, Announcement.NO_BASE, Scene.START, "mine"));
    send(world.observe(0));
    assertThat(types).containsExactly(MessageType.CORRECTION, MessageType.FIX);
  }

  @Test
  void anAnnouncementForAnotherReceiverOrCutShortBeginsNoRun() {
    byte[] whole = Broadcasts.announcement(5).write(new Packet()).copy();
    byte[] foreign = whole.clone();
    foreign[1]++;
    for (byte[] message : List.of(foreign, Arrays.copyOf(whole, 30))) {
      ByteBuffer bytes = ByteBuffer.wrap(message).putShort(2, (short) message.length);
      int crc = Crc24q.of(message, message.length - 3);
      bytes.put(message.length - 3, (byte) (crc >> 16)).putShort(message.length - 2, (short) crc);
      receiver.accept(MessageType.ANNOUNCEMENT, Broadcasts.RECEIVER, message, message.length);
    }
    send(world.observe(0));
    assertThat(sent).isEmpty();
    assertThat(dropped()).containsExactly(0, 1, 0, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"needy,true", "rtk,false"})
  void aRoverWaitsForItsOwnBaseAndTakesNoisyCorrectionsByNeedAndNotByName(
      String algorithm, boolean differential) {
    begin(Broadcasts.announcement(5, 1, Vector3D.NaN, algorithm));
    Observation observation = world.observe(3);
    observation.lockstep = true;
    observation.correctionEpoch = 3;
    send(observation);
    send(observation);
    var correction = new Correction();
    correction.epoch = 3;
    correction.time = observation.time;
    correction.count = 5;
    Scene.set(correction.position, Scene.START);
    Arrays.setAll(correction.prn, k -> k + 1);
    Arrays.fill(correction.issue, 3);
    Arrays.fill(correction.sigma, 10);
    for (int[] runAndBase :
        new int[][] {
          {Broadcasts.RUN + 1, 1}, {Broadcasts.RUN, 4}, {Broadcasts.RUN, 1}, {Broadcasts.RUN, 1}
        }) {
      correction.run = runAndBase[0];
      correction.receiver = runAndBase[1];
      correction.write(new Packet()).sendTo(receiver);
      assertThat(sent)
          .hasSize(correction.run == Broadcasts.RUN && correction.receiver == 1 ? 1 : 0);
    }
    var fix = new Fix();
    fix.read(Fixtures.opened(MessageType.FIX, sent.get(0)));
    assertThat(fix.differential).isEqualTo(differential);
    assertThat(dropped()).containsExactly(0, 0, 2, 1, 0);
  }
}
