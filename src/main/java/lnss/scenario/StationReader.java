package lnss.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lnss.api.Measurements;
import lnss.api.Sensor;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import lnss.world.body.Equipment;
import lnss.world.moon.Site;
import lnss.world.terrain.NamedSite;
import lnss.world.terrain.Terrain;
import lnss.world.user.Course;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code [user]}, {@code [receiver]} and {@code [limits]}, and the same for each {@code
 * [[station]]}.
 */
final class StationReader {
  static final String DEFAULT_ALGORITHM = "least-squares";

  private static final int MAX_STATIONS = 64;
  private static final int MAX_SETTINGS_BYTES = 4000;

  private StationReader() {}

  /**
   * @param mapped whether the scenario has terrain
   * @param step in nanoseconds
   */
  static List<Station> read(
      Section root, boolean mapped, long step, ScenarioReader.AlgorithmCheck algorithms) {
    List<Station> stations =
        new ArrayList<>(
            List.of(station(Station.MAIN, root.table("user"), root, 0, mapped, step, algorithms)));
    List<Section> owners = new ArrayList<>(List.of(root));
    for (Section table : root.tables("station")) {
      String name = composed(table.text("name", null));
      if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}_-]{0,39}")) {
        throw table.problem(
            "name", "becomes part of a file name. Use up to 40 letters, digits, - and _.");
      }
      if (stations.stream().anyMatch(other -> other.name().equalsIgnoreCase(name))) {
        throw table.problem("name", name + " is taken. Give each station its own.");
      }
      if (stations.size() == MAX_STATIONS) {
        throw table.problem("name", name + " is past the limit of " + MAX_STATIONS + " receivers.");
      }
      stations.add(station(name, table, table, stations.size(), mapped, step, algorithms));
      owners.add(table);
    }
    for (int i = 0; i < stations.size(); i++) {
      String base = stations.get(i).device().base();
      if (!base.isEmpty()
          && stations.stream()
              .noneMatch(
                  other ->
                      other.name().equals(base)
                          && !other.place().moves()
                          && other.place().equipment().mount() == null
                          && other.device().base().isEmpty())) {
        throw owners
            .get(i)
            .table("receiver")
            .problem(
                "base",
                "is "
                    + BadInput.quote(base)
                    + ". It must name a [[station]] that stands still, and has neither a base nor an [antenna] table itself.");
      }
    }
    return List.copyOf(stations);
  }

  /** Editors write an accent as one character or as two. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private static Station station(
      String name,
      Section place,
      Section owner,
      int number,
      boolean mapped,
      long step,
      ScenarioReader.AlgorithmCheck algorithms) {
    Place where = place(place, new EquipmentKeys(owner, step), mapped);
    Station.Device device = device(owner.table("receiver"), number, maxSignals(place), algorithms);
    if (device.spec().isInertial() && !where.equipment().has(Sensor.IMU)) {
      throw owner
          .table("receiver")
          .problem(
              "algorithm",
              "is inertial, which needs an IMU. Add ["
                  + (number == 0 ? "" : "station.")
                  + "imu] with a grade"
                  + (number == 0 ? ", or --set imu.grade=tactical." : ", such as tactical."));
    }
    return new Station(name, where, device, limits(owner.table("limits")), number);
  }

  private static int maxSignals(Section table) {
    int most = Measurements.MAX_SIGNALS;
    return table.has("max_signals") ? (int) table.whole("max_signals", most, 1, most) : most;
  }

  private static Place place(Section table, EquipmentKeys equipment, boolean mapped) {
    NamedSite named = table.has("site") ? table.choice("site", null, NamedSite.values()) : null;
    for (String key : List.of("latitude_deg", "longitude_deg", "height_m", "trajectory")) {
      if (named != null && table.has(key)) {
        throw table.problem(key, "and site both say where the user is. Keep one of them.");
      }
    }
    boolean given = table.has("height_above_ground_m");
    if (given && (table.has("height_m") || (!mapped && named == null))) {
      throw table.problem(
          "height_above_ground_m",
          table.has("height_m")
              ? "and height_m both give the height. Keep one of them."
              : "needs the ground. Name a map in data.terrain, or a site.");
    }
    Course keyed = CourseKeys.read(table);
    boolean alongRoute = keyed != null && table.has("trajectory") && CourseKeys.isSpeedAlone(keyed);
    Course course = alongRoute ? null : keyed;
    boolean ownHeight =
        (course != null && course.flies())
            || table.mentions("trajectory")
            || table.peek("live_pose").equalsIgnoreCase("true");
    boolean grounded = given || named != null || (mapped && !ownHeight && !table.has("height_m"));
    double aboveGround =
        grounded
            ? table.number("height_above_ground_m", Terrain.ANTENNA, 0, Site.HIGHEST)
            : Double.NaN;
    Site site =
        named != null
            ? named.above(aboveGround)
            : new Site(
                table.number("latitude_deg", -90, -90, 90),
                table.number("longitude_deg", 0, -360, 360),
                grounded ? 0 : table.number("height_m", 0, Site.LOWEST, Site.HIGHEST));
    var place =
        new Place(
            site,
            named,
            aboveGround,
            table.number("mask_deg", 5, -60, 90),
            table.path("trajectory"),
            keyed != null && alongRoute ? keyed.speed() : 0,
            course,
            table.flag("live_pose", false),
            table.path("horizon"),
            table.optional(
                "antenna_height_m", grounded ? Math.min(30, aboveGround) : Terrain.ANTENNA, 0, 30),
            equipment.read(
                table,
                kindOf(course, grounded || (course == null && !ownHeight)),
                mapped ? Double.NaN : named == null ? 0 : named.above(0).heightM(),
                grounded));
    if (place.livePose() && (place.trajectory() != null || named != null)) {
      throw table.problem(
          "live_pose",
          "and "
              + (named == null ? "trajectory" : "site")
              + " both say where the user is. Keep one of them.");
    }
    if (course != null) {
      CourseKeys.check(table, course, place);
    }
    return place;
  }

  /** Null where only the motion itself can tell. */
  private static Equipment.@Nullable Kind kindOf(@Nullable Course course, boolean grounded) {
    return grounded
        ? Equipment.Kind.ROVER
        : course != null && course.flies() ? Equipment.Kind.LANDER : null;
  }

  private static Station.Device device(
      Section table, int station, int maxSignals, ScenarioReader.AlgorithmCheck algorithms) {
    String name = table.text("algorithm", DEFAULT_ALGORITHM);
    Path jar = table.path("jar");
    boolean external = table.flag("external", false);
    String base = table.has("base") ? composed(table.text("base", null)) : "";
    // Left out of the resolved scenario unless given, so that it keeps following the user.

    double height = table.optional("map_height_m", Double.NaN, Site.LOWEST, Site.HIGHEST);
    double sigma = table.number("map_height_sigma_m", 3, 0.01, 1e5);
    long timeout = table.span("timeout", "2s", 1_000_000);
    boolean carrier = !table.has("measure_phase") || table.flag("measure_phase", true);
    Set<String> ownKeys = table.asked();
    var spec = new AlgorithmSpec(name, table.rest(), jar);
    if ((name + spec.settings()).getBytes(UTF_8).length > MAX_SETTINGS_BYTES
        || spec.settings().size() > 200) {
      throw table.problem(
          "algorithm",
          "has over 200 settings or "
              + MAX_SETTINGS_BYTES
              + " bytes of them. Put long data in a file, and name that.");
    }
    try {
      // Only an external device knows its own plug-ins.
      spec = external && !spec.isBuiltIn() ? spec : algorithms.check(station, spec, ownKeys);
    } catch (BadInput e) {
      throw new BadInput(
          table.where(e instanceof AlgorithmSpec.BadSetting setting ? setting.key : "algorithm")
              + ": "
              + e.getMessage(),
          e.getCause());
    }
    table.resolve("algorithm", spec.name());
    spec.settings().forEach(table::resolve);
    return new Station.Device(spec, external, base, height, sigma, timeout, carrier, maxSignals);
  }

  private static Map<Limit, Double> limits(Section table) {
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      if (table.has(limit.key())) {
        limits.put(limit, table.number(limit.key(), 0, 0, limit.isFloor() ? 1 : 1e12));
      }
    }
    // The other limits take the device's HDOP at its word.
    if (!limits.isEmpty()) {
      limits.putIfAbsent(Limit.MAX_FALSE_HDOP, 0.0);
    }
    return Collections.unmodifiableMap(limits);
  }
}
