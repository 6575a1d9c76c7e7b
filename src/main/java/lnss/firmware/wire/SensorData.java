package lnss.firmware.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import lnss.api.Samples;
import lnss.api.Sensor;

/**
 * The samples that go with one observation, in as many messages (its parts) as they need. A part
 * holds groups of evenly spaced samples. One instance either writes, or gathers the parts of the
 * newest epoch.
 */
public final class SensorData {
  /** The most bytes in a part, so that it fits one Ethernet frame. */
  public static final int MAX_BYTES = 1400;

  /** Two times are the same if they differ by less than this many seconds. */
  public static final double TOLERANCE = 1e-7;

  public static final List<Sensor> SENSORS = List.of(Sensor.values());

  private static final int PART_HEAD = Packet.HEADER + 9 + 3;
  private static final int GROUP_HEAD = 19;

  /** Evenly spaced samples of one sensor, from index {@code first} on. */
  private record Group(Sensor sensor, int first, int count) {}

  private final Function<Sensor, Samples> samples;
  private final double[] sample = new double[Sensor.INITIAL_STATE.width];
  private int epoch = -1;
  private int parts;

  /** The number of parts that have come without a gap, and each sensor's samples in those. */
  private int whole;

  private final int[] wholeCounts = new int[SENSORS.size()];

  /** The last part that was taken, which lies beyond a gap if it exceeds the whole ones. */
  private int last;

  /** The function gives the samples to write, or those to fill. */
  public SensorData(Function<Sensor, Samples> samples) {
    this.samples = samples;
  }

  /**
   * Removes the samples up to that time, and returns them as at least one message. Of a sensor that
   * has more than {@link Samples#MAX}, the oldest are lost.
   */
  public List<byte[]> drain(int run, int receiver, int itsEpoch, double until) {
    List<List<Group>> layout = new ArrayList<>(List.of(new ArrayList<>()));
    int[] due =
        SENSORS.stream().mapToInt(sensor -> countUntil(samples.apply(sensor), until)).toArray();
    int room = MAX_BYTES - PART_HEAD;
    for (Sensor sensor : SENSORS) {
      int end = due[sensor.ordinal()];
      for (int first = Math.max(0, end - Samples.MAX); first < end; ) {
        if (room < GROUP_HEAD + bytes(sensor)) {
          layout.add(new ArrayList<>());
          room = MAX_BYTES - PART_HEAD;
        }
        int count =
            evenRun(
                samples.apply(sensor),
                first,
                Math.min(end - first, (room - GROUP_HEAD) / bytes(sensor)));
        layout.get(layout.size() - 1).add(new Group(sensor, first, count));
        room -= GROUP_HEAD + count * bytes(sensor);
        first += count;
      }
    }
    var out = new Packet();
    List<byte[]> messages = new ArrayList<>();
    for (List<Group> groups : layout) {
      out.begin(MessageType.SENSORS, receiver, run)
          .putInt(itsEpoch)
          .put(messages.size(), 2)
          .put(layout.size(), 2)
          .put(groups.size(), 1);
      groups.forEach(group -> write(group, out));
      messages.add(out.seal().copy());
    }
    SENSORS.forEach(
        sensor -> samples.apply(sensor).keep(due[sensor.ordinal()], samples.apply(sensor).count()));
    return messages;
  }

  private static int countUntil(Samples all, double until) {
    int count = all.count();
    while (count > 0 && all.time(count - 1) > until + TOLERANCE) {
      count--;
    }
    return count;
  }

  private static int evenRun(Samples all, int first, int most) {
    int count = Math.min(2, most);
    while (count < most
        && Math.abs(
                all.time(first + count)
                    - all.time(first + count - 1)
                    - (all.time(first + 1) - all.time(first)))
            < TOLERANCE) {
      count++;
    }
    return count;
  }

  /** A position needs double precision; for the other sensors it would only fill the line. */
  private static boolean isDouble(Sensor sensor) {
    return sensor == Sensor.INITIAL_STATE;
  }

  private static int bytes(Sensor sensor) {
    return sensor.width * (isDouble(sensor) ? 8 : 4);
  }

  private void write(Group group, Packet out) {
    Samples all = samples.apply(group.sensor);
    int end = group.first + group.count;
    out.put(group.sensor.ordinal(), 1)
        .put(group.count, 2)
        .putDouble(all.time(group.first))
        .putDouble(all.time(end - 1));
    for (int i = group.first; i < end; i++) {
      for (int k = 0; k < group.sensor.width; k++) {
        if (isDouble(group.sensor)) {
          out.putDouble(all.value(i, k));
        } else {
          out.putFloat(all.value(i, k));
        }
      }
    }
  }

  /**
   * Adds a part's samples. A part of a later epoch takes the place of all that was gathered, and
   * one that fills a gap takes the place of those beyond the gap, which the rig then sends again
   * too.
   *
   * @return false if the body is too short or makes no sense
   */
  public boolean gather(Packet in) {
    int itsEpoch = in.i32();
    int part = in.u16();
    int itsParts = in.u16();
    if (!in.sufficed() || itsEpoch < 0 || part >= itsParts) {
      return false;
    }
    select(itsEpoch);
    if (itsEpoch < epoch || (part != whole && part <= last)) {
      return true;
    }
    if (part == whole) {
      dropBeyondTheGap();
    }
    if (!readGroups(in)) {
      dropBeyondTheGap();
      return false;
    }
    parts = itsParts;
    last = part;
    if (part == whole) {
      whole++;
      for (int i = 0; i < wholeCounts.length; i++) {
        wholeCounts[i] = samples.apply(SENSORS.get(i)).count();
      }
    }
    return true;
  }

  /** Forgets the samples of any earlier epoch. */
  public void select(int itsEpoch) {
    if (itsEpoch > epoch) {
      epoch = itsEpoch;
      parts = Integer.MAX_VALUE;
      whole = 0;
      Arrays.fill(wholeCounts, 0);
      dropBeyondTheGap();
    }
  }

  private void dropBeyondTheGap() {
    last = whole - 1;
    for (int i = 0; i < wholeCounts.length; i++) {
      samples.apply(SENSORS.get(i)).keep(0, wholeCounts[i]);
    }
  }

  private boolean readGroups(Packet in) {
    for (int left = in.u8(); left > 0; left--) {
      int code = in.u8();
      // A later release may add sensors, whose groups come last.
      if (code >= SENSORS.size()) {
        break;
      }
      if (!readGroup(in, SENSORS.get(code))) {
        return false;
      }
    }
    return in.sufficed();
  }

  private boolean readGroup(Packet in, Sensor sensor) {
    Samples all = samples.apply(sensor);
    int count = in.u16();
    double first = in.f64();
    double span = in.f64() - first;
    boolean sound =
        Double.isFinite(span)
            && (count < 2 || span > 0)
            && (all.count() == 0 || first > all.time(all.count() - 1))
            && all.count() + count <= Samples.MAX
            && count * bytes(sensor) <= in.remaining();
    for (int i = 0; i < count && sound; i++) {
      for (int k = 0; k < sensor.width; k++) {
        sample[k] = isDouble(sensor) ? in.f64() : in.f32();
        sound &= Double.isFinite(sample[k]) || (sensor == Sensor.INITIAL_STATE && k >= 4);
      }
      all.add(i == 0 ? first : first + span * i / (count - 1), sample);
    }
    return sound;
  }

  /** The epoch whose samples it holds. */
  public int epoch() {
    return epoch;
  }

  /** Whether every part of that epoch has come, or never will since a later epoch has begun. */
  public boolean hasReached(int itsEpoch) {
    return epoch > itsEpoch || (epoch == itsEpoch && whole >= parts);
  }

  /** Moves a sound part on by so many epochs and seconds, in place. It allocates nothing. */
  public static void shift(byte[] message, int epochs, double seconds) {
    int at = Packet.HEADER + 9;
    for (int left = message[at - 1] & 255;
        left > 0 && (message[at] & 255) < SENSORS.size();
        left--) {
      Packet.addToDouble(message, at + 3, seconds);
      Packet.addToDouble(message, at + 11, seconds);
      at +=
          GROUP_HEAD
              + ((message[at + 1] & 255) << 8 | (message[at + 2] & 255))
                  * bytes(SENSORS.get(message[at]));
    }
    Packet.patch(
        message, message.length, Packet.HEADER, Packet.intAt(message, Packet.HEADER) + epochs);
  }
}
