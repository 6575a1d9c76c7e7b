package lnss.firmware.receiver;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import lnss.api.Algorithm;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import org.jspecify.annotations.Nullable;

/**
 * The receiver firmware, which takes messages as bytes and answers with bytes. It has no thread,
 * clock or socket, and allocates nothing once it has seen every satellite. Call it from one thread
 * at a time.
 */
public final class Receiver implements Port {
  private final int id;
  private final Function<Announcement, Algorithm> algorithms;
  private final Port out;
  private final Consumer<Stage> finished;
  private final EphemerisStore store = new EphemerisStore();
  private final Packet in = new Packet();
  private final Packet fixPacket = new Packet();
  private final Packet correctionPacket = new Packet();
  private final Fix fix = new Fix();
  private Observation latest = new Observation();
  private Observation spare = new Observation();
  private boolean answered;
  private @Nullable Announcement run;
  private @Nullable Navigator navigator;

  /**
   * Creates a receiver that waits for an announcement.
   *
   * @param algorithms gives a configured algorithm for each new run
   * @param finished is called at the end of each stage, for a host that times the stages
   */
  public Receiver(
      int id, Function<Announcement, Algorithm> algorithms, Port out, Consumer<Stage> finished) {
    this.id = id;
    this.algorithms = algorithms;
    this.out = out;
    this.finished = finished;
    fix.receiver = id;
  }

  /** The number of messages dropped in this run for the given reason. */
  public int dropped(Drop reason) {
    return fix.dropped[reason.ordinal()];
  }

  @Override
  public void accept(MessageType type, int topicId, byte[] bytes, int length) {
    // An empty message only clears a retained one on the broker.
    if (length == 0 && type.isLasting()) {
      return;
    }
    Drop drop = in.open(type, bytes, length);
    if (drop == null) {
      drop =
          switch (type) {
            case ANNOUNCEMENT -> begin();
            case EPHEMERIS -> store.add(in);
            case OBSERVATION -> observe();
            case CORRECTION -> correct();
            case SENSORS -> sense();
            case UPLOAD, FIX, POSE, TICK -> Drop.UNKNOWN;
          };
    }
    if (drop != null) {
      fix.dropped[drop.ordinal()]++;
    }
    if (navigator != null && !answered && isReady(navigator)) {
      answered = true;
      finished.accept(Stage.DECODE);
      navigator.step(latest, store, fix);
      fix.write(fixPacket);
      if (requireNonNull(run).isBase()) {
        navigator.correction.write(correctionPacket);
      }
      finished.accept(Stage.ENCODE);
      answer();
    }
  }

  private @Nullable Drop begin() {
    Announcement announced = Announcement.read(in);
    if (announced == null || announced.receiver() != id) {
      return announced == null ? Drop.CORRUPT : Drop.UNKNOWN;
    }
    if (run != null && run.run() == announced.run()) {
      return Drop.REPEATED;
    }
    run = announced;
    navigator = new Navigator(announced, algorithms.apply(announced), finished);
    store.beginRun(announced.run());
    fix.run = announced.run();
    Arrays.fill(fix.dropped, 0);
    latest.epoch = -1;
    answered = true;
    return null;
  }

  private @Nullable Drop observe() {
    Observation fresh = spare;
    if (in.id() != id) {
      return Drop.UNKNOWN;
    }
    if (run == null || in.run() != run.run()) {
      return Drop.STALE;
    }
    if (!fresh.read(in)) {
      return Drop.CORRUPT;
    }
    if (fresh.epoch < latest.epoch) {
      return Drop.STALE;
    }
    if (fresh.epoch == latest.epoch) {
      // The rig repeats an observation if its fix is lost. The stored fix is sent again, because a
      // filter must not process an epoch twice.
      if (answered) {
        answer();
      }
      return Drop.REPEATED;
    }
    spare = latest;
    latest = fresh;
    answered = false;
    return null;
  }

  private @Nullable Drop correct() {
    if (run == null || navigator == null || in.run() != run.run()) {
      return Drop.STALE;
    }
    // Corrections from other bases are ignored, and are not counted as dropped.
    return in.id() == run.base() ? navigator.differential.add(in) : null;
  }

  /** The rig sends an epoch's parts again with its observation, so repeats are not counted. */
  private @Nullable Drop sense() {
    if (in.id() != id) {
      return Drop.UNKNOWN;
    }
    if (run == null || navigator == null || in.run() != run.run()) {
      return Drop.STALE;
    }
    return navigator.sensorData.gather(in) ? null : Drop.CORRUPT;
  }

  /**
   * Whether the latest observation can be processed. In lockstep it waits for its sensor data, and
   * for the ephemerides and the correction that it names, so that the order of arrival cannot
   * affect the fix.
   */
  private boolean isReady(Navigator current) {
    if (!latest.lockstep) {
      return true;
    }
    for (int i = 0; i < latest.count; i++) {
      if (!store.hasReached(latest.prn[i], latest.issue[i])) {
        return false;
      }
    }
    return current.differential.epoch() >= latest.correctionEpoch
        && (requireNonNull(run).sensors() == null || current.sensorData.hasReached(latest.epoch));
  }

  private void answer() {
    if (requireNonNull(run).isBase()) {
      correctionPacket.sendTo(out);
    }
    fixPacket.sendTo(out);
  }
}
