package lnss.board.timing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.firmware.wire.SensorData;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Resources;
import lnss.link.recording.Recording;
import lnss.link.recording.RecordingEntry;
import org.jspecify.annotations.Nullable;

/**
 * A recording as an endless supply of input. Each lap is moved on in time, epoch and issue of data,
 * so that the firmware sees one long run with real handovers. It allocates nothing once loaded.
 */
public final class LoopedRecording {
  /** Of a long recording only the start is used, so that it fits a small heap. */
  private static final int MAX_BYTES = 1 << 20;

  private static final String SHIPPED = "/lnss/board/timing/sample.lnssrec";

  private static final String SHIPPED_WITH_IMU = "/lnss/board/timing/inertial.lnssrec";

  private final List<RecordingEntry> items = new ArrayList<>();
  private final Announcement announcement;
  private final int satellites;
  private final Packet in = new Packet();
  private final Packet[] ready = Stream.generate(Packet::new).limit(2).toArray(Packet[]::new);
  private final byte[][] broadcasts = new byte[Measurements.MAX_SIGNALS][Ephemeris.BYTES];
  private final Observation observation = new Observation();
  private final Ephemeris ephemeris = new Ephemeris();

  /** The prepared epoch's sensor data. */
  private final ArrayList<byte[]> parts = new ArrayList<>();

  private int epochs;
  private int issues;
  private int waiting;
  private int position;
  private long lap;

  /**
   * @param file null for the recording in the jar
   * @param satellites how many signals to keep; 0 for all
   * @param withImu whether the algorithm needs an IMU
   */
  public LoopedRecording(@Nullable Path file, int satellites, boolean withImu) {
    this.satellites = satellites;
    Announcement first = null;
    var unused = new Measurements();
    int fewest = Integer.MAX_VALUE;
    try (Recording recording =
        file == null
            ? new Recording(
                Path.of("the sample"), Resources.open(withImu ? SHIPPED_WITH_IMU : SHIPPED))
            : Recording.open(file)) {
      int size = 0;
      for (RecordingEntry item = recording.next();
          item != null && size < MAX_BYTES;
          item = recording.next()) {
        if (item.kind() != RecordingEntry.Kind.MESSAGE
            || in.open(item.type(), item.bytes(), item.bytes().length) != null) {
          continue;
        }
        first =
            first == null && item.isMessage(MessageType.ANNOUNCEMENT) && item.id() == 0
                ? Announcement.read(in)
                : first;
        boolean isEphemeris = item.isMessage(MessageType.EPHEMERIS) && ephemeris.read(in);
        boolean isEpoch =
            item.isMessage(MessageType.OBSERVATION)
                && item.id() == 0
                && observation.read(in)
                && first != null
                && observation.run == first.run()
                && observation.epoch >= epochs;
        issues = isEphemeris ? Math.max(issues, ephemeris.issue + 1) : issues;
        epochs = isEpoch ? observation.epoch + 1 : epochs;
        fewest = isEpoch ? Math.min(fewest, observation.count) : fewest;
        boolean isPart =
            item.isMessage(MessageType.SENSORS)
                && item.id() == 0
                && new SensorData(unused::samples).gather(in);
        if (isEphemeris || isEpoch || isPart) {
          items.add(item);
          size += item.bytes().length;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (first == null || epochs == 0) {
      throw new BadInput(file + " holds no epoch of receiver 0. Record a longer run.");
    }
    if (satellites > fewest) {
      throw new BadInput(
          "--satellites "
              + satellites
              + " is more than the "
              + fewest
              + " that this recording always has in view. Ask for fewer, or record a larger constellation.");
    }
    if (withImu && (first.sensors() == null || first.sensors().imu() == null)) {
      throw new BadInput(
          file + " holds no IMU data, which inertial needs. Record a scenario with [imu].");
    }
    // The data of an epoch whose observation was cut off would pass for that of the next lap.
    while (items.get(items.size() - 1).type() == MessageType.SENSORS) {
      items.remove(items.size() - 1);
    }
    parts.ensureCapacity(items.size());
    announcement = first;
  }

  public Announcement announcement() {
    return announcement;
  }

  /** Encodes the next epoch, with the ephemerides that came before it. */
  public void prepare() {
    parts.clear();
    for (waiting = 0; ; ) {
      lap += position == items.size() ? 1 : 0;
      position %= items.size();
      RecordingEntry item = items.get(position++);
      long lapSeconds = epochs * announcement.step() / Durations.SECOND + 1;
      long seconds = lap * lapSeconds;
      if (item.type() == MessageType.SENSORS) {
        SensorData.shift(item.bytes(), lap == 0 ? 0 : epochs, lap == 0 ? 0 : (double) lapSeconds);
        parts.add(item.bytes());
        continue;
      }
      in.open(item.type(), item.bytes(), item.bytes().length);
      if (item.type() == MessageType.OBSERVATION) {
        prepareObservation(seconds);
        return;
      }
      ephemeris.read(in);
      ephemeris.start += seconds;
      ephemeris.issue += (int) lap * issues;
      System.arraycopy(
          ephemeris.write(ready[0]).bytes(),
          0,
          broadcasts[Math.min(waiting++, broadcasts.length - 1)],
          0,
          Ephemeris.BYTES);
    }
  }

  private void prepareObservation(long seconds) {
    observation.read(in);
    observation.epoch += (int) lap * epochs;
    observation.time += seconds * Durations.SECOND;
    observation.lockstep = false;
    for (int i = 0; i < observation.count; i++) {
      observation.issue[i] += (int) lap * issues;
    }
    if (satellites > 0) {
      observation.thin(satellites);
    }
    observation.write(ready[1]);
  }

  /** Sends what was prepared. */
  public void play(Port firmware) {
    for (int i = 0; i < Math.min(waiting, broadcasts.length); i++) {
      firmware.accept(
          MessageType.EPHEMERIS, broadcasts[i][1] & 255, broadcasts[i], Ephemeris.BYTES);
    }
    for (int i = 0; i < parts.size(); i++) {
      firmware.accept(MessageType.SENSORS, 0, parts.get(i), parts.get(i).length);
    }
    ready[1].sendTo(firmware);
  }
}
