package lnss.scenario;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.io.Durations;
import lnss.world.moon.Frame;
import lnss.world.moon.Moon;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Elements;
import lnss.world.orbit.Satellite;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Reads {@code [constellation]}, or the {@code [[satellite]]} tables. */
final class ConstellationReader {
  private static final double REQUIRED = Double.NaN;

  private ConstellationReader() {}

  static Constellation read(Section root) {
    List<Section> listed = root.tables("satellite");
    if (!listed.isEmpty()) {
      if (root.has("constellation")) {
        throw root.problem(
            "constellation", "and [[satellite]] both give the satellites. Keep one of them.");
      }
      if (listed.size() > Measurements.MAX_SIGNALS) {
        throw root.problem(
            "satellite", "has more than the limit of " + Measurements.MAX_SIGNALS + " tables.");
      }
      Map<Integer, Satellite> satellites = new LinkedHashMap<>();
      for (Section table : listed) {
        int prn = (int) table.whole("prn", satellites.size() + 1, 1, 255);
        if (satellites.put(prn, satellite(table, prn)) != null) {
          throw table.problem("prn", prn + " is used twice. Give each satellite its own.");
        }
      }
      return new Constellation.Listed(List.copyOf(satellites.values()));
    }
    Section table = root.table("constellation");
    Path almanac = table.path("almanac");
    if (almanac != null) {
      return new Constellation.Almanac(almanac);
    }
    var frozen =
        new Constellation.Frozen(
            table.number("inclination_deg", 55, 0, 180),
            (int) table.whole("planes", 2, 1, Measurements.MAX_SIGNALS),
            (int) table.whole("per_plane", 4, 1, Measurements.MAX_SIGNALS),
            table.number("phase_deg", 0, -360, 360),
            table.number("perilune_altitude_km", 300, 0, 20_000),
            table.span("trim_window", "27.3d", Durations.DAY) / 1e9);
    frozen
        .flaw()
        .ifPresent(
            flaw -> {
              throw table.problem("inclination_deg", "will not do: " + flaw);
            });
    if (frozen.planes() * frozen.perPlane() > Measurements.MAX_SIGNALS) {
      throw table.problem(
          "per_plane",
          "times planes is over the limit of " + Measurements.MAX_SIGNALS + " satellites.");
    }
    return table.flag("trim", true) ? frozen : frozen.withTrimWindow(0);
  }

  private static Satellite satellite(Section table, int prn) {
    Path oem = table.path("oem");
    if (oem != null) {
      return new Satellite.OemFile(prn, oem);
    }
    if (Stream.of("x_km", "y_km", "z_km", "vx_kmps", "vy_kmps", "vz_kmps").anyMatch(table::has)) {
      return cartesian(table, prn);
    }
    Frame frame = table.choice("frame", "EOF", Frame.values());
    var elements =
        new Elements(
            1000 * table.number("a_km", REQUIRED, Moon.RADIUS / 1000, 50_000),
            table.number("e", REQUIRED, 0, 0.97),
            Math.toRadians(table.number("i_deg", REQUIRED, 0, 180)),
            angle(table, "raan_deg"),
            angle(table, "argp_deg"),
            meanAnomaly(table));
    if (elements.a() * (1 - elements.e() * Math.cos(elements.meanAnomaly())) < Moon.RADIUS / 2) {
      throw table.problem(
          "a_km", "and e put the satellite deep inside the Moon. Raise a_km or lower e.");
    }
    return new Satellite.Keplerian(prn, frame, elements);
  }

  private static double angle(Section table, String key) {
    return Math.toRadians(table.number(key, 0, -720, 720));
  }

  /** The satellites that have a power of their own. */
  static Map<Integer, Double> powers(Section root, Constellation constellation) {
    Map<Integer, Double> powers = new HashMap<>();
    List<Section> tables = root.tables("satellite");
    for (int k = 0; k < tables.size(); k++) {
      if (tables.get(k).has("eirp_dbw")) {
        powers.put(
            ((Constellation.Listed) constellation).list().get(k).prn(),
            tables.get(k).number("eirp_dbw", REQUIRED, -30, 60));
      }
    }
    return Map.copyOf(powers);
  }

  private static Satellite cartesian(Section table, int prn) {
    Frame frame = table.choice("frame", "MCI", Frame.values());
    var position =
        new Vector3D(
            Stream.of("x_km", "y_km", "z_km")
                .mapToDouble(key -> 1000 * table.number(key, REQUIRED, -70_000, 70_000))
                .toArray());
    var velocity =
        new Vector3D(
            Stream.of("vx_kmps", "vy_kmps", "vz_kmps")
                .mapToDouble(key -> 1000 * table.number(key, REQUIRED, -3, 3))
                .toArray());
    double a = 1 / (2 / position.getNorm() - velocity.getNormSq() / Moon.GM);
    if (position.getNorm() < Moon.RADIUS
        || !(a > Moon.RADIUS && a < 50_000e3)
        || position.crossProduct(velocity).getNormSq() < Moon.GM * a * (1 - 0.97 * 0.97)) {
      throw table.problem(
          "x_km",
          "and the rest are no orbit about the Moon. Check that they are Moon-centred, in km and km/s.");
    }
    return new Satellite.Cartesian(prn, frame, position, velocity);
  }

  private static double meanAnomaly(Section table) {
    if (!table.has("true_anomaly_deg")) {
      return angle(table, "mean_anomaly_deg");
    }
    if (table.has("mean_anomaly_deg")) {
      throw table.problem(
          "true_anomaly_deg", "and mean_anomaly_deg both place the satellite. Keep one of them.");
    }
    return Elements.meanAnomaly(
        angle(table, "true_anomaly_deg"), table.number("e", REQUIRED, 0, 0.97));
  }
}
