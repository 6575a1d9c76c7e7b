package lnss.rig.delivery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;

/**
 * Applies message faults to one receiver's observations and fixes. The rig does this itself, from a
 * seeded stream, so that it knows which answers to wait for and the run stays repeatable.
 */
final class MessageFaultInjector {
  /** Past this, held messages are lost: their epochs would have been given up anyway. */
  private static final int MAX_HELD = 1024;

  /**
   * What becomes of one observation on its way.
   *
   * @param flipAt the place of a flipped bit, as a share of the length; NaN for none
   * @param decoys messages that go before it, which a device must drop
   * @param losesAnswer whether the first answer to it is lost
   */
  record Treatment(
      int copies, double flipAt, boolean extended, List<byte[]> decoys, boolean losesAnswer) {
    static final Treatment NONE = new Treatment(1, Double.NaN, false, List.of(), false);
  }

  record HeldMessage(long due, int epoch, byte[] bytes, Treatment treatment) {}

  private final PriorityQueue<HeldMessage> held =
      new PriorityQueue<>(
          Comparator.comparingLong(HeldMessage::due).thenComparingInt(HeldMessage::epoch));
  private final Faults faults;
  private final Noise noise;
  private final long step;
  private boolean swapped;

  MessageFaultInjector(Faults faults, Noise noise, long step) {
    this.faults = faults;
    this.noise = noise;
    this.step = step;
  }

  /** True if the observation was lost or held; otherwise the caller sends it as it is. */
  boolean intercept(Observation observation, Packet scratch, long now) {
    if (faults.isQuiet()) {
      return false;
    }
    if (happens(Fault.Kind.MESSAGE_LOSS)) {
      return true;
    }
    // The next message overtakes this one, so it must not be held too.
    swapped = !swapped && happens(Fault.Kind.MESSAGE_REORDERING);
    long delay =
        Math.round(1e9 * faults.size(Fault.Kind.MESSAGE_DELAY, MessageType.OBSERVATION))
            + (swapped ? step + 1 : 0);
    int copies = happens(Fault.Kind.MESSAGE_DUPLICATION) ? 2 : 1;
    double flipAt =
        happens(Fault.Kind.BIT_ERRORS) && held.size() < MAX_HELD ? noise.uniform() : Double.NaN;
    var treatment =
        new Treatment(
            copies,
            flipAt,
            happens(Fault.Kind.MESSAGE_EXTENSION),
            decoys(observation, scratch),
            faults.happens(Fault.Kind.MESSAGE_LOSS, MessageType.FIX, noise)
                || faults.happens(Fault.Kind.BIT_ERRORS, MessageType.FIX, noise));
    if (delay == 0 && treatment.equals(Treatment.NONE)) {
      return false;
    }
    if (held.size() < MAX_HELD) {
      held.add(
          new HeldMessage(
              now + delay, observation.epoch, observation.write(scratch).copy(), treatment));
    }
    return true;
  }

  /** Those that a careless device could read have no signals, so that an answer to one shows. */
  private List<byte[]> decoys(Observation observation, Packet scratch) {
    List<byte[]> decoys = new ArrayList<>();
    if (happens(Fault.Kind.MESSAGE_TRUNCATION)) {
      decoys.add(Forgery.truncated(observation.write(scratch).copy(), noise.uniform()));
    }
    int count = observation.count;
    observation.count = 0;
    if (happens(Fault.Kind.OTHER_VERSION)) {
      decoys.add(Forgery.ofOtherVersion(observation.write(scratch).copy()));
    }
    if (happens(Fault.Kind.OTHER_RUN)) {
      decoys.add(Forgery.ofOtherRun(observation.write(scratch).copy()));
    }
    observation.count = count;
    return decoys;
  }

  private boolean happens(Fault.Kind kind) {
    return faults.happens(kind, MessageType.OBSERVATION, noise);
  }

  long nextDue() {
    return held.isEmpty() ? Long.MAX_VALUE : held.element().due;
  }

  HeldMessage take() {
    return held.remove();
  }
}
