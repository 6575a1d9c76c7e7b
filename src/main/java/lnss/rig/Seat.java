package lnss.rig;

import lnss.config.Scenario;
import lnss.config.Station;
import lnss.device.Host;
import lnss.device.Nmea;
import lnss.link.Link;
import lnss.link.Network;
import lnss.moon.TimeScales;
import lnss.wire.Announcement;
import lnss.wire.Observation;
import lnss.wire.Packet;
import lnss.world.Antenna;
import lnss.world.Faults;
import lnss.world.Motion;
import lnss.world.Noise;
import org.jspecify.annotations.Nullable;

/** The rig's end of one receiver: its antenna, what was sent to it, and what it still owes. */
final class Seat {
  final int id;
  final Station station;
  final Announcement announcement;
  final Ledger ledger;
  final Mishaps mishaps;
  final Motion motion;
  final Antenna antenna;
  final Observation observation = new Observation();

  /** The newest intact observation, to send again. */
  final Packet latest = new Packet();

  int sent = -1;
  int answered = -1;

  /** Since when it has owed an answer and given none, by {@link System#nanoTime}. */
  long silentSince;

  Seat(
      Scenario scenario,
      int id,
      int run,
      Motion motion,
      Antenna antenna,
      Faults faults,
      Ledger ledger) {
    this.id = id;
    this.motion = motion;
    this.antenna = antenna;
    this.ledger = ledger;
    station = scenario.stations().get(id);
    announcement = announce(scenario, id, run);
    mishaps =
        new Mishaps(
            faults,
            new Noise(scenario.seed(), true, "messages", station.stream()),
            scenario.step());
    observation.run = run;
    observation.receiver = id;
  }

  static Announcement announce(Scenario scenario, int id, int run) {
    Station station = scenario.stations().get(id);
    Station.Device device = station.device();
    int base = scenario.stations().stream().map(Station::name).toList().indexOf(device.base());
    boolean surveyed =
        scenario.stations().stream()
            .anyMatch(other -> other.device().base().equals(station.name()));
    return new Announcement(
        run,
        id,
        TimeScales.fromUtc(scenario.start()),
        scenario.step(),
        TimeScales.leapSeconds(scenario.start()),
        base < 0 ? Announcement.NO_BASE : base,
        station.place().maskDeg(),
        station.place().site().longitudeDeg(),
        device.mapHeight(),
        device.mapHeightSigma(),
        surveyed
            ? station.place().site().position()
            : new double[] {Double.NaN, Double.NaN, Double.NaN},
        device.recipe().name(),
        device.recipe().settings());
  }

  /** Starts the station's receiver in this process. */
  static Link host(Network network, int id, Station station, @Nullable Nmea nmea) {
    return network.join(
        Host.topics(id),
        out ->
            new Host(id, run -> station.device().recipe(), station.device().timeout(), nmea, out));
  }

  boolean owes() {
    return answered < sent;
  }

  @Override
  public String toString() {
    return "receiver " + id + " (" + station.name() + ")";
  }
}
