package lnss.rig.radio;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import lnss.board.baseband.BasebandLog;
import lnss.board.host.ReceiverHost;
import lnss.firmware.baseband.Baseband;
import lnss.firmware.baseband.Probe;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.firmware.wire.SensorData;
import lnss.io.BadInput;
import lnss.io.OutputFolder;
import lnss.radio.TrueSignal;
import lnss.rig.RunContext;
import lnss.rig.score.Scorer;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Station;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** One station's software receiver and navigation firmware, and the scoring of their fixes. */
final class SoftwareStation {
  private record Epoch(Truth truth, List<TrueSignal> signals) {}

  /** A signal's row of the truth at an epoch. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Sighting(int epoch, float[] sky) {}

  /** The lock detector takes up to this many nanoseconds to notice that a signal has ended. */
  private static final long LINGER = 200_000_000;

  final int id;
  final Announcement keyedIn;
  final Baseband baseband;
  final ReceiverHost navigation;

  /** Only the user has one, and only if the run writes files. */
  final @Nullable BasebandLog findings;

  private final RunContext context;
  private final Scorer scorer;
  private final Port recorder;
  private final Port everyone;
  private final @Nullable SensorData sensors;

  /** The epochs that the world has reached, and the receiver has yet to answer. */
  private final Deque<Epoch> epochs = new ArrayDeque<>();

  private final Map<Integer, Sighting> lastSeen = new TreeMap<>();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private int answered;

  /** The port takes the ephemerides and the corrections, which go to every station. */
  SoftwareStation(RunContext context, TruthModel world, int id, Tuning tuning, Port everyone) {
    this.context = context;
    this.id = id;
    this.everyone = everyone;
    scorer = context.scores.of(id);
    recorder = Objects.requireNonNullElse(context.outputs.recorder(), Port.NONE);
    findings = id == 0 ? open(tuning, context.outputs.folder()) : null;
    Station.Device device = context.scenario.stations().get(id).device();
    MapTile map = world.station(id).map();
    if (map != null) {
      context.share(id, map);
    }
    navigation =
        new ReceiverHost(
            id,
            run -> device.spec(),
            device.timeout(),
            () -> map,
            id == 0 ? context.outputs.nmea() : null,
            this::answer);
    sensors = world.station(id).switchOnSensors();
    keyedIn = world.station(id).announcement(1);
    baseband =
        new Baseband(
            tuning,
            keyedIn.start(),
            this::confirmed,
            this::navigate,
            findings == null ? Probe.NONE : findings);
  }

  private @Nullable BasebandLog open(Tuning tuning, @Nullable OutputFolder folder) {
    if (folder == null) {
      return null;
    }
    var log =
        new BasebandLog(tuning, folder, elapsed -> epochs.element().signals, context.log::record);
    context.onClose(log::close);
    return log;
  }

  /** The receiver announces its run again if it has to reset its clock to the signals' time. */
  private Announcement confirmed(long start) {
    if (start != keyedIn.start()) {
      throw new BadInput(
          "the receiver's clock is over 0.3 s from the signals', so its epochs cannot be scored. Lower its clock noise, jumps or dropped samples.");
    }
    return keyedIn;
  }

  void expect(Truth truth, List<TrueSignal> signals) {
    addLingering(truth);
    epochs.add(new Epoch(truth, signals));
  }

  /**
   * An observation rests on the samples before its epoch, so it may rightly hold a signal that has
   * just ended. Such a signal stays in the truth, in its last direction.
   */
  private void addLingering(Truth truth) {
    for (int row = 0; row < truth.count; row++) {
      lastSeen.put(
          truth.prn[row],
          new Sighting(truth.epoch, Arrays.copyOfRange(truth.sky, 4 * row, 4 * row + 4)));
    }
    lastSeen
        .values()
        .removeIf(seen -> (truth.epoch - seen.epoch - 1) * context.scenario.step() > LINGER);
    lastSeen.forEach(
        (prn, seen) -> {
          if (seen.epoch < truth.epoch) {
            System.arraycopy(seen.sky, 0, truth.sky, 4 * truth.count, 4);
            truth.prn[truth.count++] = prn;
          }
        });
  }

  /** The number of epochs that it has answered. */
  int answered() {
    return answered;
  }

  /** Passes a message from the baseband on to the navigation firmware. */
  private void navigate(MessageType type, int topic, byte[] bytes, int length) {
    if (type == MessageType.OBSERVATION) {
      Truth truth = epochs.element().truth;
      scorer.open().truth.read(ByteBuffer.wrap(truth.bytes()));
      context.record(id, truth);
      sendSamples(truth.epoch);
    }
    recorder.accept(type, topic, bytes, length);
    if (findings != null) {
      findings.accept(type, topic, bytes, length);
    }
    (type == MessageType.EPHEMERIS ? everyone : navigation).accept(type, topic, bytes, length);
  }

  /** The sensors reach the navigation firmware directly, and not through the radio. */
  private void sendSamples(int epoch) {
    if (sensors != null) {
      for (byte[] part :
          sensors.drain(keyedIn.run(), id, epoch, epoch * context.scenario.step() / 1e9)) {
        recorder.accept(MessageType.SENSORS, id, part, part.length);
        navigation.accept(MessageType.SENSORS, id, part, part.length);
      }
    }
  }

  private void answer(MessageType type, int topic, byte[] bytes, int length) {
    recorder.accept(type, topic, bytes, length);
    if (type == MessageType.CORRECTION) {
      everyone.accept(type, topic, bytes, length);
    } else if (in.open(MessageType.FIX, bytes, length) == null && fix.read(in)) {
      // There is no link whose latency could be judged.
      fix.deviceNanos = 0;
      scorer.answer(fix, 0);
      epochs.remove();
      answered++;
    }
  }
}
