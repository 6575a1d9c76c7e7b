package lnss.rig.delivery;

import java.util.List;
import java.util.function.BooleanSupplier;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.SensorData;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Faults;
import lnss.world.Noise;
import org.jspecify.annotations.Nullable;

/** One receiver as the link sees it: what was sent to it, and what it still owes. */
public final class Peer {
  public final int id;
  public final Announcement announcement;

  /** The observation of the current epoch, for the world to fill in before it is sent. */
  public final Observation observation = new Observation();

  /** Whether it runs outside this process. */
  final boolean external;

  final MessageFaultInjector messageFaults;
  private final String name;

  /** The newest intact observation, to send again. */
  final Packet latest = new Packet();

  /** The samples that it has yet to be sent; null if its vehicle has no sensors. */
  final @Nullable SensorData sensors;

  /** The messages of the samples that go with the newest intact observation. */
  List<byte[]> latestSamples = List.of();

  /** The nanoseconds between two bursts of those messages. */
  long burstPause = Outbox.LONGEST_PAUSE;

  final AnswerAudit audit = new AnswerAudit();
  final RoundTrip roundTrip = new RoundTrip();
  boolean onLine;

  /** Whether its line is known to turn each byte 0A into 0D 0A. */
  BooleanSupplier addsReturns = () -> false;

  /** Whether the rig waits for the answer to the newest observation. */
  boolean awaited;

  /** Whether a fault takes the next answer. */
  boolean losesAnswer;

  int sent = -1;
  int answered = -1;

  /** The epoch of the newest correction that the rig has heard from it, as a base. */
  int corrected = -1;

  /** Since when it has owed an answer and given none, by {@link Inbox#clock}. */
  long silentSince;

  public Peer(
      Scenario scenario, Announcement announcement, @Nullable SensorData sensors, Faults faults) {
    this.sensors = sensors;
    this.announcement = announcement;
    id = announcement.receiver();
    Station station = scenario.stations().get(id);
    name = station.name();
    external = station.device().external();
    messageFaults =
        new MessageFaultInjector(
            faults,
            new Noise(scenario.seed(), true, "messages", station.stream()),
            scenario.step());
    observation.run = announcement.run();
    observation.receiver = id;
  }

  /** When the next observation that a fault holds back is due, in nanoseconds of the run. */
  public long nextDue() {
    return messageFaults.nextDue();
  }

  boolean owes() {
    return answered < sent;
  }

  @Override
  public String toString() {
    return "receiver " + id + " (" + name + ")";
  }
}
