package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.board.timing.LoopedRecording;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.Progress;
import lnss.link.recording.RecordingEntry;
import lnss.plugin.AlgorithmSpec;
import lnss.world.moon.Frame;
import lnss.world.moon.Moon;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReceiverTest {
  private final List<RecordingEntry> twoHours =
      Fixtures.traffic(Fixtures.quick("duration=2h", "step=10min"));

  private final List<Fix> fixes = new ArrayList<>();
  private final Receiver receiver =
      new Receiver(
          0,
          run -> new LeastSquares(),
          (type, id, bytes, length) -> {
            fixes.add(new Fix());
            fixes.get(fixes.size() - 1).read(Fixtures.opened(type, Arrays.copyOf(bytes, length)));
          },
          Stage::ignore);

  private static List<RecordingEntry> all(List<RecordingEntry> traffic, MessageType type) {
    return traffic.stream().filter(item -> item.isMessage(type)).toList();
  }

  private void send(RecordingEntry item) {
    receiver.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
  }

  private void begin(List<RecordingEntry> traffic) {
    send(all(traffic, MessageType.ANNOUNCEMENT).get(0));
    all(traffic, MessageType.EPHEMERIS).stream().limit(8).forEach(this::send);
  }

  @Test
  void eachKindOfBadMessageIsCountedAndDropped() {
    begin(twoHours);
    List<RecordingEntry> observations = all(twoHours, MessageType.OBSERVATION);
    byte[] good = observations.get(2).bytes();
    byte[] corrupt = good.clone();
    corrupt[40] ^= 1;
    send(observations.get(1));
    receiver.accept(MessageType.OBSERVATION, 0, good, 100);
    receiver.accept(MessageType.OBSERVATION, 0, corrupt, corrupt.length);
    send(all(twoHours, MessageType.EPHEMERIS).get(0));
    send(observations.get(0));
    send(all(twoHours, MessageType.UPLOAD).get(0));
    send(observations.get(2));
    assertThat(fixes).extracting(fix -> fix.epoch).containsExactly(1, 2);
    assertThat(fixes.get(1).dropped).containsExactly(1, 1, 1, 1, 1);
  }

  @Test
  void anEpochWaitsForItsEphemeridesAndIgnoresThoseOfAnotherRun() {
    List<RecordingEntry> later = Fixtures.traffic(Fixtures.quick("duration=0s"));
    begin(twoHours);
    send(all(later, MessageType.ANNOUNCEMENT).get(0));
    all(twoHours, MessageType.EPHEMERIS).forEach(this::send);
    send(all(later, MessageType.OBSERVATION).get(0));
    assertThat(fixes).isEmpty();
    all(later, MessageType.EPHEMERIS).forEach(this::send);
    assertThat(fixes).singleElement().matches(Fix::isFix);
  }

  @Test
  void ephemeridesMayComeBeforeTheirAnnouncement() {
    all(twoHours, MessageType.EPHEMERIS).stream().limit(8).forEach(this::send);
    send(all(twoHours, MessageType.ANNOUNCEMENT).get(0));
    send(all(twoHours, MessageType.OBSERVATION).get(0));
    assertThat(fixes).singleElement().matches(Fix::isFix);
  }

  @Test
  void expiredEphemeridesGiveANamedNoFixWithoutNumbers() {
    begin(twoHours);
    var late = new Observation();
    late.read(
        Fixtures.opened(
            MessageType.OBSERVATION, all(twoHours, MessageType.OBSERVATION).get(7).bytes()));
    late.lockstep = false;
    late.write(new Packet()).sendTo(receiver);
    assertThat(fixes.get(0).solution.status).isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    assertThat(fixes.get(0).use[0]).isEqualTo(Fix.Use.NO_EPHEMERIS);
    assertThat(fixes.get(0).solution.position[0]).isNaN();
  }

  @Test
  void azimuthAndElevationAgreeWithTheTrueOrbits() {
    twoHours.forEach(this::send);
    Environment environment = Fixtures.quick().environment(Progress.NONE);
    Fix last = fixes.get(12);
    assertThat(last.tracked).isGreaterThan(5);
    for (int i = 0; i < last.tracked; i++) {
      double[] r = new double[3];
      environment
          .fly(
              Constellation.Frozen.PAPER.untrimmed().get(last.prn[i] - 1),
              Integrator.REFERENCE,
              7200)
          .position(7200, r);
      double[] me = environment.sky().toFrame(Frame.ME, 7200).operate(r);
      // At the south pole with longitude 0, north is +x and east is +y.
      assertThat(last.azimuth[i] / 100.0)
          .isCloseTo((Math.toDegrees(Math.atan2(me[1], me[0])) + 360) % 360, within(0.01));
      assertThat(last.elevation[i] / 100.0)
          .isCloseTo(
              Math.toDegrees(Math.atan2(-me[2] - Moon.RADIUS, Math.hypot(me[0], me[1]))),
              within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"least-squares", "height-aided", "raim", "kalman"})
  void aSteadyStepAllocatesNothingEvenAtHandover(String algorithm) {
    var stimulus = new LoopedRecording(null, 7, false);
    int[] answers = {0};
    var firmware =
        new Receiver(
            0,
            run -> new AlgorithmSpec(algorithm, Map.of(), null).build(),
            (type, id, bytes, length) -> answers[0] += bytes[16] == 0 ? 1 : 0,
            Stage::ignore);
    stimulus.announcement().write(new Packet()).sendTo(firmware);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    // Each round has 14 handovers. Linking and compiling allocate a little, once.
    for (int round = 0; round < 10; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int step = 0; step < 1000; step++) {
        stimulus.prepare();
        stimulus.play(firmware);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
    assertThat(answers[0]).isEqualTo(10_000);
  }
}
