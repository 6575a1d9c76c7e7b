package lnss.scenario;

import lnss.api.SensorSuite;
import lnss.firmware.wire.Announcement;
import lnss.io.TimeScales;
import org.jspecify.annotations.Nullable;

/** What a receiver is told of its scenario when a run begins. */
public final class Announcements {
  private Announcements() {}

  /**
   * Makes the announcement of that run for one station.
   *
   * @param id the station's place in the scenario's list
   * @param surveyed the station's true ME position, which only a base is told
   * @param sensors those whose samples the receiver will get
   */
  public static Announcement of(
      Scenario scenario,
      int id,
      int run,
      MapHeight map,
      double[] surveyed,
      @Nullable SensorSuite sensors) {
    Station station = scenario.stations().get(id);
    Station.Device device = station.device();
    int base = scenario.stations().stream().map(Station::name).toList().indexOf(device.base());

    return new Announcement(
        run,
        id,
        TimeScales.fromUtc(scenario.start()),
        scenario.step(),
        TimeScales.leapSeconds(scenario.start()),
        base < 0 ? Announcement.NO_BASE : base,
        station.place().maskDeg(),
        station.place().site().longitudeDeg(),
        map.height(),
        map.sigma(),
        scenario.isBase(station) ? surveyed : new double[] {Double.NaN, Double.NaN, Double.NaN},
        device.spec().name(),
        device.spec().settings(),
        sensors);
  }
}
