package lnss.world;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lnss.api.Sensor;
import lnss.firmware.wire.MessageType;

/** The faults of a run, and which of them are active now. */
public final class Faults {
  private final List<Fault> timeline;
  private final List<Fault> active = new ArrayList<>();
  private List<Fault> begun = List.of();
  private long now = -1;

  public Faults(List<Fault> timeline) {
    this.timeline = new ArrayList<>(timeline);
  }

  /** All of them, whether or not they are active. */
  public List<Fault> timeline() {
    return List.copyOf(timeline);
  }

  public void add(Fault fault) {
    timeline.add(fault);
  }

  public void remove(Fault fault) {
    timeline.remove(fault);
  }

  /** Moves to that time, and tells of each fault that begins or ends. */
  public void advanceTo(long t, Consumer<String> log) {
    long before = now;
    now = t;
    if (timeline.isEmpty() && active.isEmpty()) {
      return;
    }
    begun = timeline.stream().filter(fault -> fault.at() > before && fault.at() <= t).toList();
    List<Fault> current = timeline.stream().filter(this::isInForce).toList();
    if (current.equals(active)) {
      return;
    }
    active.stream()
        .filter(fault -> !current.contains(fault))
        .forEach(fault -> log.accept("fault ends: " + fault));
    current.stream()
        .filter(fault -> !active.contains(fault))
        .forEach(fault -> log.accept("fault begins: " + fault));
    active.clear();
    active.addAll(current);
  }

  /** A fault of the broker or a drop of samples is an event, which happens however short it is. */
  private boolean isInForce(Fault fault) {
    boolean event =
        fault.kind().target == Fault.Target.BROKER || fault.kind() == Fault.Kind.DROPPED_SAMPLES;
    return fault.isActive(now) || (event && begun.contains(fault));
  }

  /** The faults whose start the last move passed, though some may have ended since. */
  public List<Fault> begun() {
    return begun;
  }

  public boolean isQuiet() {
    return active.isEmpty();
  }

  /** The summed size of the active faults of that kind. A kind without a size counts as 1. */
  public double size(Fault.Kind kind, int prn) {
    double sum = 0;
    for (int i = 0; i < active.size(); i++) {
      sum += strikes(active.get(i), kind, prn) ? active.get(i).size() : 0;
    }
    return sum;
  }

  /** The same for a message fault. */
  public double size(Fault.Kind kind, MessageType message) {
    double sum = 0;
    for (Fault fault : active) {
      sum += fault.kind() == kind && fault.message() == message ? fault.size() : 0;
    }
    return sum;
  }

  /** The same for a sensor's sample, at that many nanoseconds since the start. */
  public double sizeAt(long t, Fault.Kind kind, Sensor sensor) {
    double sum = 0;
    for (int i = 0; i < timeline.size(); i++) {
      Fault fault = timeline.get(i);
      sum +=
          fault.kind() == kind && fault.sensor() == sensor && fault.isActive(t) ? fault.size() : 0;
    }
    return sum;
  }

  /** Draws from the stream only while such a fault is active. */
  public boolean happens(Fault.Kind kind, MessageType message, Noise noise) {
    double probability = size(kind, message);
    return probability > 0 && noise.uniform() < probability;
  }

  /** Whether any fault of the run, active or not, strikes such messages. */
  public boolean everStrike(MessageType message) {
    return timeline.stream().anyMatch(fault -> fault.message() == message);
  }

  /** The active faults of that kind that strike a satellite. */
  public List<Fault> striking(Fault.Kind kind, int prn) {
    return active.isEmpty()
        ? List.of()
        : active.stream().filter(fault -> strikes(fault, kind, prn)).toList();
  }

  /** The seconds of samples that have been dropped so far. */
  public double dropped() {
    return droppedBy(now);
  }

  /** The same up to that many nanoseconds since the start. */
  public double droppedBy(long t) {
    long sum = 0;
    for (int i = 0; i < timeline.size(); i++) {
      Fault fault = timeline.get(i);
      sum += fault.kind() == Fault.Kind.DROPPED_SAMPLES && fault.at() <= t ? fault.duration() : 0;
    }
    return sum / 1e9;
  }

  /** Metres that biases and ramps add to a range. */
  public double rangeError(int prn) {
    double sum = size(Fault.Kind.RANGE_BIAS, prn);
    for (int i = 0; i < active.size(); i++) {
      Fault fault = active.get(i);
      sum +=
          strikes(fault, Fault.Kind.RANGE_RAMP, prn) ? fault.size() * (now - fault.at()) * 1e-9 : 0;
    }
    return sum;
  }

  private static boolean strikes(Fault fault, Fault.Kind kind, int prn) {
    return fault.kind() == kind
        && (fault.prn() == prn || (fault.prn() == 0 && kind != Fault.Kind.CLOCK_JUMP));
  }
}
