package lnss.scenario;

import lnss.api.Sensor;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.orbit.Constellation;

/** The keys that other keys of the same scenario leave without effect, whatever the command. */
final class VoidKeys {
  private VoidKeys() {}

  static KeyUse of(Scenario scenario) {
    KeyUse use = errors(scenario, satellites(scenario));
    for (int id = 0; id < scenario.stations().size(); id++) {
      use = station(scenario, id, use);
    }
    return use.without(
            "this command makes no radio samples. Use lnss iq, or lnss run --baseband.",
            UsedKeys.ofSamples(scenario))
        .without(
            "no vehicle has the sensor that it strikes. Add the sensor's table.",
            KeyUse.faults(
                scenario, fault -> fault.sensor() != null && !scenario.hasSensor(fault.sensor())))
        .unless(
            scenario.stations().stream().noneMatch(station -> station.device().measuresPhase()),
            "no receiver measures the carrier phase that a cycle slip changes. Set receiver.measure_phase to true.",
            KeyUse.faults(scenario, fault -> fault.kind() == Fault.Kind.CYCLE_SLIP));
  }

  /** The name of a station's table that the user has as {@code [user]} or {@code [receiver]}. */
  static String table(int station, String users) {
    return station == 0 ? users : "station." + station + (users.equals("user") ? "" : "." + users);
  }

  private static KeyUse satellites(Scenario scenario) {
    Constellation constellation = scenario.space().constellation();
    return KeyUse.ALL
        .unless(
            constellation instanceof Constellation.Frozen frozen && frozen.trimWindow() == 0,
            "constellation.trim is false. Set it to true to trim the orbits.",
            "constellation.trim_window")
        .unless(
            constellation instanceof Constellation.Listed listed
                && listed.list().size() == scenario.space().eirpDbw().size(),
            "every satellite has an eirp_dbw of its own. Change those.",
            "errors.eirp_dbw");
  }

  private static KeyUse errors(Scenario scenario, KeyUse use) {
    ErrorBudget errors = scenario.errors();
    return use.unless(
            !Double.isNaN(errors.fixedCn0()),
            "errors.cn0_dbhz takes the place of the link budget. Leave errors.cn0_dbhz out to use the link budget.",
            "errors.eirp_dbw",
            "errors.noise_temperature_k",
            "satellite.eirp_dbw")
        .unless(
            errors.orbitSigma() == 0 && errors.clockSigma() == 0,
            "errors.orbit_sigma_m and errors.clock_sigma_m are 0. Give the broadcast errors a size.",
            "errors.correlation_time",
            "errors.broadcast")
        .unless(
            !errors.multipath(),
            "the antenna's height serves only for multipath. Set errors.multipath to true.",
            "user.antenna_height_m",
            "station.antenna_height_m")
        .unless(
            !errors.enabled(),
            "errors.enabled is false. Set it to true to simulate errors.",
            "errors.orbit_sigma_m",
            "errors.clock_sigma_m",
            "errors.correlation_time",
            "errors.satellite_clock_white_fm",
            "errors.satellite_clock_walk_fm",
            "errors.receiver_clock_white_fm",
            "errors.receiver_clock_walk_fm",
            "errors.broadcast",
            "errors.accuracy_factor",
            "errors.multipath",
            "user.antenna_height_m",
            "station.antenna_height_m");
  }

  private static KeyUse station(Scenario scenario, int id, KeyUse use) {
    Place place = scenario.stations().get(id).place();
    Station.Device device = scenario.stations().get(id).device();
    String user = table(id, "user");
    String receiver = table(id, "receiver");
    boolean oriented = place.equipment().needsAttitude();
    return use.unless(
            place.trajectory() != null,
            user + ".trajectory gives the position. Leave the trajectory out to stand at a site.",
            user + ".latitude_deg",
            user + ".longitude_deg",
            user + ".height_m")
        .unless(
            place.course() == null,
            user + ".speed_mps is 0. Give the user a speed.",
            user + ".turn_radius_m")
        .unless(
            place.course() == null && !oriented,
            user + ".speed_mps is 0. Give the user a speed.",
            user + ".heading_deg")
        .unless(
            !oriented,
            "nothing depends on the attitude. Add [antenna] or a sensor.",
            user + ".vehicle")
        // On terrain, the site is the centre of the receiver's map.
        .unless(
            place.livePose()
                && Double.isNaN(place.aboveGround())
                && !place.equipment().has(Sensor.ALTIMETER),
            "live poses give the position. Set " + user + ".live_pose to false to stand at a site.",
            user + ".latitude_deg")
        .unless(
            device.spec().isBuiltIn(),
            "the algorithm is built in. Name a plug-in's class in " + receiver + ".algorithm.",
            receiver + ".jar",
            receiver + ".timeout")
        .unless(
            device.external(),
            "an external receiver loads its own plug-in. Give --plugin and --timeout to lnss receiver.",
            receiver + ".jar",
            receiver + ".timeout");
  }
}
