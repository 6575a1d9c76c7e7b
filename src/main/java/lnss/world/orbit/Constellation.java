package lnss.world.orbit;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.moon.Frame;

/** A recipe for the satellites of a run. */
public sealed interface Constellation {
  /** For a run of that length. */
  List<? extends Satellite> satellites(Environment environment, double seconds, Progress progress);

  /** Those of its satellites; none for an almanac, which has yet to be read. */
  default List<Integer> prns() {
    if (this instanceof Frozen frozen) {
      return IntStream.rangeClosed(1, frozen.planes * frozen.perPlane).boxed().toList();
    }
    return this instanceof Listed listed
        ? listed.list.stream().map(Satellite::prn).toList()
        : List.of();
  }

  /** Satellites given one by one. They are never trimmed. */
  record Listed(List<Satellite> list) implements Constellation {
    @Override
    public List<Satellite> satellites(Environment environment, double seconds, Progress progress) {
      return list.stream()
          .map(
              satellite ->
                  satellite instanceof Satellite.OemFile oem
                      ? oem.read(environment, seconds, progress)
                      : satellite)
          .toList();
    }
  }

  /** A YUMA almanac. */
  record Almanac(Path file) implements Constellation {
    @Override
    public List<Satellite.Keplerian> satellites(
        Environment environment, double seconds, Progress progress) {
      return YumaReader.read(file, environment.sky().start(), environment.gm(), progress);
    }
  }

  /**
   * Frozen orbits with their apolunes over the south pole (the paper's Eqs. 6 to 10).
   *
   * @param phaseDeg how far each plane's satellites run ahead of the plane before
   * @param trimWindow seconds over which the mean semi-major axis is trimmed; 0 for no trim
   */
  record Frozen(
      double inclinationDeg,
      int planes,
      int perPlane,
      double phaseDeg,
      double periluneKm,
      double trimWindow)
      implements Constellation {
    /** One sidereal month. */
    public static final double MONTH = 27.3 * 86_400;

    public static final Frozen PAPER = new Frozen(55, 2, 4, 0, 300, MONTH);

    /** The radius in the perilune rule, which reproduces the paper's Tables 3 and 5. */
    private static final double RULE_RADIUS = 1_738_000;

    public double eccentricity() {
      return Math.sqrt(1 - 5.0 / 3 * Math.pow(Math.cos(Math.toRadians(inclinationDeg)), 2));
    }

    public double semiMajorAxis() {
      return (RULE_RADIUS + 1000 * periluneKm) / (1 - eccentricity());
    }

    /** Why no such orbit exists, if none does. */
    public Optional<String> flaw() {
      if (Double.isNaN(eccentricity())) {
        return Optional.of(
            "no frozen orbit exists at "
                + Numbers.plain(inclinationDeg)
                + " degrees. Choose an inclination from 39.24 to 140.76.");
      }
      double apolune = semiMajorAxis() * (1 + eccentricity());
      return apolune < 0.8 * Orbit.ESCAPE_RADIUS
          ? Optional.empty()
          : Optional.of(
              "at "
                  + Numbers.plain(inclinationDeg)
                  + " degrees the frozen orbit reaches too far to stay with the Moon. Choose an inclination further from 90, or a lower perilune.");
    }

    public Frozen withGeometry(double inclination, double phase, double perilune) {
      return new Frozen(inclination, planes, perPlane, phase, perilune, trimWindow);
    }

    public Frozen withPerPlane(int count) {
      return new Frozen(inclinationDeg, planes, count, phaseDeg, periluneKm, trimWindow);
    }

    public Frozen withTrimWindow(double seconds) {
      return new Frozen(inclinationDeg, planes, perPlane, phaseDeg, periluneKm, seconds);
    }

    public List<Satellite.Keplerian> untrimmed() {
      return IntStream.range(0, planes * perPlane)
          .mapToObj(
              index -> {
                int plane = index / perPlane;
                double anomaly = 360.0 * (index % perPlane) / perPlane + plane * phaseDeg;
                return new Satellite.Keplerian(
                    index + 1,
                    Frame.EOF,
                    new Elements(
                        semiMajorAxis(),
                        eccentricity(),
                        Math.toRadians(inclinationDeg),
                        2 * Math.PI * plane / planes,
                        Math.PI / 2,
                        Math.toRadians(anomaly)));
              })
          .toList();
    }

    @Override
    public List<Satellite.Keplerian> satellites(
        Environment environment, double seconds, Progress progress) {
      try {
        return trimmed(untrimmed().parallelStream(), environment);
      } catch (BadInput whicheverFailedFirst) {
        // Once more in order, so that the message always names the same satellite.
        return satellites(environment);
      }
    }

    /** On the caller's thread alone, for a study that keeps every core busy itself. */
    public List<Satellite.Keplerian> satellites(Environment environment) {
      return trimmed(untrimmed().stream(), environment);
    }

    private List<Satellite.Keplerian> trimmed(
        Stream<Satellite.Keplerian> satellites, Environment environment) {
      return trimWindow == 0
          ? untrimmed()
          : satellites.map(satellite -> Trim.apply(satellite, environment, trimWindow)).toList();
    }
  }
}
