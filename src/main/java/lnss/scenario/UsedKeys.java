package lnss.scenario;

import java.util.List;
import java.util.stream.Stream;
import lnss.plugin.AlgorithmSpec;
import lnss.world.Fault;

/** The sets of scenario keys that several commands use. */
public final class UsedKeys {
  /** For flying the satellites. */
  public static final KeyUse ORBITS =
      KeyUse.of("start", "duration", "step", "constellation", "satellite", "forces", "data")
          .but("satellite.eirp_dbw", "data.terrain");

  /** For what the user sees of them, without signals. */
  public static final KeyUse GEOMETRY =
      ORBITS
          .and("data.terrain", "user")
          .but("user.antenna_height_m", "user.max_signals", "user.vehicle");

  /** For the signals at the user's antenna. Those of {@link #ofSamples} are void unless kept. */
  public static final KeyUse SIGNALS =
      GEOMETRY
          .and("user", "seed", "errors", "satellite", "fault", "antenna", "rig.first_issue")
          .and(FrontEndKeys.TABLE, StandardTest.TABLE);

  /** For a closed loop over MQTT, which uses every key. */
  public static final KeyUse LINK =
      SIGNALS
          .and("receiver", "station", "rig", "limits", "checks")
          .and(EquipmentKeys.SENSORS.toArray(String[]::new));

  /** For a closed loop in which nothing has to be waited for. */
  public static final KeyUse MEMORY = LINK.but("rig.start_timeout", "rig.device_timeout");

  /** For finding where a user stands on the maps. */
  public static final KeyUse SITE =
      KeyUse.of(
          "data.terrain",
          "user.site",
          "user.latitude_deg",
          "user.longitude_deg",
          "user.height_above_ground_m");

  private UsedKeys() {}

  /** The keys that have an effect only on radio samples. */
  public static String[] ofSamples(Scenario scenario) {
    return Stream.concat(
            Stream.of(FrontEndKeys.TABLE, StandardTest.TABLE),
            Stream.of(
                KeyUse.faults(scenario, fault -> fault.kind().target == Fault.Target.SAMPLES)))
        .toArray(String[]::new);
  }

  /** For a command that does not itself report a fault that comes too late. */
  public static KeyUse withoutLateFaults(KeyUse use, Scenario scenario) {
    return use.without(
        "the run ends first. Give the fault an earlier at, or lengthen the duration.",
        KeyUse.faults(scenario, fault -> fault.at() > scenario.duration()));
  }

  /** For algorithms that run side by side in lockstep, on the user's antenna and with its base. */
  public static KeyUse sideBySide(Scenario scenario, List<AlgorithmSpec> specs) {
    KeyUse use = MEMORY.but("station", "limits", "checks", "rig.pace", "receiver.external");
    int base =
        scenario.stations().stream()
            .map(Station::name)
            .toList()
            .indexOf(scenario.user().device().base());
    if (base > 0) {
      use = use.and("station." + base).but("station.limits", "station.receiver.external");
    }
    if (!specs.stream().allMatch(AlgorithmSpec::isBuiltIn)) {
      use = use.keeping("receiver.jar", "receiver.timeout");
    }
    AlgorithmSpec own = scenario.user().device().spec();
    return use.but(KeyUse.faults(scenario, fault -> fault.kind().target == Fault.Target.BROKER))
        .unless(
            specs.stream()
                .noneMatch(
                    spec ->
                        spec.name().equals(own.name()) && spec.settings().equals(own.settings())),
            "--algorithm takes the place of the scenario's algorithm and its settings. Add --algorithm "
                + own.name()
                + " to run that too.",
            "receiver.algorithm");
  }
}
