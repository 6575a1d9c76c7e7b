package lnss.rig.acceptance;

import static lnss.rig.acceptance.Bug.C;
import static lnss.rig.acceptance.Bug.scale;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.scenario.Check;
import lnss.world.moon.Vectors;

/** Bugs in the models, the solution and what is reported of it. */
final class NavigationBugs {
  private NavigationBugs() {}

  private static double flight(Signal signal, Measurements in) {
    return LocalAxes.distance(signal.position, in.approximatePosition) / C;
  }

  /** Takes the satellite that many seconds later. */
  private static void move(Signal signal, double seconds) {
    Arrays.setAll(signal.position, i -> signal.position[i] + seconds * signal.velocity[i]);
  }

  private static void turn(Signal signal, double angle) {
    double x = signal.position[0];
    signal.position[0] += angle * signal.position[1];
    signal.position[1] -= angle * x;
  }

  private static double relativity(Signal signal) {
    return 2 * LocalAxes.dot(signal.position, signal.velocity) / C;
  }

  private static double receding(Signal signal, Measurements in) {
    double[] towards = new double[3];
    signal.lineOfSight(in.approximatePosition, towards);
    return LocalAxes.dot(towards, signal.velocity);
  }

  private static LocalAxes axes(Fix fix) {
    var axes = new LocalAxes(0);
    axes.moveTo(fix.solution.position);
    return axes;
  }

  static Stream<Bug> ranging() {
    return Stream.of(
        Bug.of(
            "no relativity",
            "02",
            Check.POSITION,
            "relativistic clock term is left out",
            d -> d.signals((s, in) -> s.range += relativity(s))),
        Bug.of(
            "relativity with the wrong sign",
            "02",
            Check.POSITION,
            "relativistic clock term has the wrong sign",
            d -> d.signals((s, in) -> s.range += 2 * relativity(s))),
        Bug.of(
            "no light time",
            "02",
            Check.POSITION,
            "light time is left out",
            d -> d.signals((s, in) -> move(s, flight(s, in)))),
        Bug.of(
            "no rotation",
            "02",
            Check.POSITION,
            "rotation during the flight is left out",
            d -> d.signals((s, in) -> turn(s, -Ephemeris.SPIN * flight(s, in)))),
        Bug.of(
            "rotation the wrong way",
            "02",
            Check.POSITION,
            "rotation during the flight has the wrong sign",
            d -> d.signals((s, in) -> turn(s, -2 * Ephemeris.SPIN * flight(s, in)))),
        Bug.of(
            "no satellite clock",
            "02",
            Check.POSITION,
            "satellite's clock is left out",
            d -> d.ephemerides(e -> e.clockBias = 0)),
        Bug.of(
            "no satellite clock drift",
            "02",
            Check.POSITION,
            "drift of the satellite's clock is left out",
            d -> d.ephemerides(e -> e.clockDrift = 0)),
        Bug.of(
            "transmission by the satellite's clock",
            "15",
            Check.POSITION,
            "satellite's clock in the time of transmission",
            d -> d.signals((s, in) -> move(s, d.sky.get(s.prn).clockBias / C))),
        Bug.of(
            "transmission by the distance",
            "15",
            Check.POSITION,
            "receiver's clock in the time of transmission",
            d -> d.signals((s, in) -> move(s, s.range / C - flight(s, in)))),
        Bug.of(
            "ranges as floats",
            "02",
            Check.POSITION,
            "pseudoranges are held in single precision",
            d -> d.observations(o -> Arrays.setAll(o.range, i -> (float) o.range[i]))),
        Bug.of(
            "position as floats",
            "02",
            Check.POSITION,
            "position is held in single precision",
            d ->
                d.fixes(
                    f -> Arrays.setAll(f.solution.position, i -> (float) f.solution.position[i]))),
        Bug.of(
            "time cut to milliseconds, and rounded up",
            "15",
            Check.POSITION,
            "",
            d -> d.observations(o -> o.time = (o.time / 1_000_000 + 1) * 1_000_000)),
        Bug.of(
            "time cut to seconds",
            "15",
            Check.POSITION,
            "",
            d -> d.observations(o -> o.time -= o.time % 1_000_000_000)),
        Bug.of(
            "four Chebyshev terms",
            "02",
            Check.POSITION,
            "",
            d -> d.ephemerides(e -> Arrays.fill(e.residual, 12, e.residual.length, 0))),
        Bug.of(
            "position in kilometres",
            "02",
            Check.POSITION,
            "kilometres",
            d -> d.fixes(f -> scale(f.solution.position, 0, 3, 1e-3))),
        Bug.of(
            "the position of the epoch before",
            "21",
            Check.POSITION,
            "horizontal error",
            d ->
                d.fixes(
                    f ->
                        Arrays.setAll(
                            f.solution.position,
                            i ->
                                f.solution.position[i]
                                    - (i < 3 ? 10 * f.solution.velocity[i] : 0)))),
        Bug.of(
            "the last fix through an outage",
            "21",
            Check.POSITION,
            "",
            d -> {
              var last = new Solution();
              return d.fixes(
                  f -> (f.isFix() ? last : f.solution).copyFrom(f.isFix() ? f.solution : last));
            }),
        Bug.of(
            "clock always 0",
            "02",
            Check.CLOCK,
            "always 0",
            d -> d.fixes(f -> f.solution.position[3] = 0)),
        Bug.of(
            "clock with the wrong sign",
            "02",
            Check.CLOCK,
            "wrong sign",
            d -> d.fixes(f -> f.solution.position[3] *= -1)),
        Bug.of(
            "clock in seconds",
            "02",
            Check.CLOCK,
            "in seconds",
            d -> d.fixes(f -> f.solution.position[3] /= C)),
        Bug.of(
            "corrections with the wrong sign",
            "35",
            Check.CORRECTIONS,
            "wrong sign",
            d ->
                d.whole(
                    MessageType.CORRECTION,
                    in -> {
                      var correction = new Correction();
                      correction.read(in);
                      scale(correction.error, 0, correction.count, -1);
                      return correction.write(new Packet());
                    })),
        Bug.of(
            "differential flag always set",
            "02",
            Check.CORRECTIONS,
            "no base",
            d -> d.fixes(f -> f.differential = true)));
  }

  static Stream<Bug> velocity() {
    return Stream.of(
        Bug.of(
            "Doppler with the wrong sign",
            "02",
            Check.VELOCITY,
            "Doppler has the wrong sign",
            d -> d.observations(o -> scale(o.doppler, 0, o.count, -1))),
        Bug.of(
            "the wavelength of L1",
            "02",
            Check.VELOCITY,
            "GPS L1",
            d -> d.observations(o -> scale(o.doppler, 0, o.count, 2492.028 / 1575.42))),
        Bug.of(
            "c rounded",
            "02",
            Check.VELOCITY,
            "3e8",
            d -> d.observations(o -> scale(o.doppler, 0, o.count, 3e8 / C))),
        Bug.of(
            "velocity always 0",
            "21",
            Check.VELOCITY,
            "always 0",
            d -> d.fixes(f -> scale(f.solution.velocity, 0, 3, 0))),
        Bug.of(
            "velocity with the wrong sign",
            "21",
            Check.VELOCITY,
            "wrong sign",
            d -> d.fixes(f -> scale(f.solution.velocity, 0, 3, -1))),
        Bug.of(
            "velocity in local axes",
            "21",
            Check.VELOCITY,
            "east, north and up",
            d ->
                d.fixes(
                    f -> {
                      double[] v = f.solution.velocity.clone();
                      List<double[]> local = List.of(axes(f).east, axes(f).north, axes(f).up, v);
                      Arrays.setAll(
                          f.solution.velocity, i -> i < 3 ? LocalAxes.dot(local.get(i), v) : v[3]);
                    })),
        Bug.of(
            "velocity only while standing",
            "02|21",
            Check.VELOCITY,
            "none",
            d ->
                d.fixes(
                    f ->
                        scale(
                            f.solution.velocity,
                            0,
                            3,
                            Vectors.norm(f.solution.velocity) > 1 ? Double.NaN : 1))),
        Bug.of(
            "no satellite drift in Doppler",
            "02",
            Check.VELOCITY,
            "drift of the satellite's clock",
            d -> d.signals((s, in) -> s.rangeRate -= d.sky.get(s.prn).clockDrift)),
        Bug.of(
            "no relativity in Doppler",
            "02",
            Check.CLOCK_DRIFT,
            "relativistic",
            d ->
                d.signals(
                    (s, in) ->
                        s.rangeRate +=
                            2
                                * (LocalAxes.dot(s.velocity, s.velocity)
                                    - Ephemeris.GM / Vectors.norm(s.position))
                                / C)),
        Bug.of(
            "no rate of light time",
            "02",
            Check.VELOCITY,
            "rate of the light time",
            d -> d.signals((s, in) -> s.rangeRate -= Math.pow(receding(s, in), 2) / C)),
        Bug.of(
            "drift always 0",
            "02",
            Check.CLOCK_DRIFT,
            "always 0",
            d -> d.fixes(f -> f.solution.velocity[3] = 0)));
  }

  static Stream<Bug> satellites() {
    return Stream.of(
        Bug.of(
            "health ignored", "04", Check.HEALTH, "PRN 3", d -> d.ephemerides(e -> e.health = 0)),
        Bug.of(
            "health as one bit",
            "34",
            Check.HEALTH,
            "PRN 3",
            d -> d.ephemerides(e -> e.health &= 1)),
        Bug.of(
            "unhealthy for good",
            "04",
            Check.COUNTS,
            "visible",
            d -> {
              var barred = new HashSet<Integer>();
              return d.ephemerides(
                  e ->
                      e.health =
                          (e.health != 0 && barred.add(e.prn)) || barred.contains(e.prn) ? 1 : 0);
            }),
        Bug.of(
            "expiry ignored",
            "05",
            Check.EXPIRY,
            "PRN 3",
            d ->
                d.ephemerides(
                    e -> {
                      // The same mid-arc and orbit, without the residuals that depend on the
                      // length.
                      Arrays.fill(e.residual, 3, e.residual.length, 0);
                      e.start -= 20_000;
                      e.length += 40_000;
                    })),
        Bug.of(
            "mask ignored", "18", Check.MASK, "below the mask", d -> d.announced(26, mask -> -90)),
        Bug.of(
            "mask taken for radians",
            "18",
            Check.MASK,
            "below the mask",
            d -> d.announced(26, Math::toRadians)),
        Bug.of(
            "a mask of at least 5°",
            "19",
            Check.COUNTS,
            "a mask above",
            d -> d.announced(26, mask -> Math.max(5, mask))),
        Bug.of(
            "a mask in whole degrees",
            "45",
            Check.COUNTS,
            "visible",
            d -> d.announced(26, mask -> (int) mask)),
        Bug.of(
            "no negative mask",
            "45",
            Check.COUNTS,
            "visible",
            d -> d.announced(26, mask -> Math.max(0, mask))),
        Bug.of(
            "drop counters of 8 bits",
            "50",
            Check.COUNTERS,
            "at least",
            d -> d.fixes(f -> Arrays.setAll(f.dropped, i -> f.dropped[i] & 255))),
        Bug.of(
            "a range accuracy of 12 bits",
            "50",
            Check.FALSE_ALERTS,
            "alert",
            d -> d.ephemerides(e -> e.accuracy %= 40.96)),
        Bug.of(
            "twelve channels",
            "24",
            Check.COUNTS,
            "a limit on signals",
            d -> d.observations(o -> o.count = Math.min(o.count, 12))),
        Bug.of(
            "PRNs as signed bytes",
            "24",
            Check.COUNTS,
            "PRNs",
            d -> d.ephemerides(e -> e.health = e.prn > 127 ? 1 : 0)),
        Bug.of(
            "visible counts all tracked",
            "18",
            Check.MASK,
            "visible",
            d -> d.fixes(f -> f.visible = f.tracked)),
        Bug.of(
            "used is one too many",
            "02",
            Check.COUNTS,
            "no more used",
            d -> d.fixes(f -> f.used++)),
        Bug.of(
            "five satellites for a fix",
            "22",
            Check.STATUS,
            "a fix from 4",
            d ->
                d.fixes(
                    f ->
                        f.solution.status =
                            f.used < 5 ? Solution.Status.TOO_FEW_SATELLITES : f.solution.status)),
        Bug.of(
            "too few called singular",
            "22",
            Check.STATUS,
            "too-few",
            d ->
                d.fixes(
                    f ->
                        f.solution.status =
                            f.isFix() ? f.solution.status : Solution.Status.SINGULAR_GEOMETRY)),
        Bug.of(
            "HDOP too good", "02", Check.HDOP, "HDOP", d -> d.fixes(f -> f.dop[Fix.HDOP] *= 0.9)),
        Bug.of("HDOP too bad", "02", Check.HDOP, "HDOP", d -> d.fixes(f -> f.dop[Fix.HDOP] *= 1.1)),
        Bug.of(
            "HDOP 1.4 times too large",
            "01",
            Check.HDOP,
            "always 1.4 times",
            d -> d.fixes(f -> f.dop[Fix.HDOP] *= 1.4)),
        Bug.of(
            "VDOP squared",
            "02",
            Check.OTHER_DOPS,
            "square root",
            d -> d.fixes(f -> f.dop[Fix.VDOP] *= f.dop[Fix.VDOP])),
        Bug.of(
            "GDOP without the clock",
            "02",
            Check.OTHER_DOPS,
            "this is the PDOP",
            d -> d.fixes(f -> f.dop[Fix.GDOP] = f.dop[Fix.PDOP])),
        Bug.of(
            "height aiding claimed",
            "02",
            Check.OTHER_DOPS,
            "VDOP",
            d -> d.fixes(f -> f.solution.heightAided = true)),
        Bug.of(
            "azimuth from east",
            "02",
            Check.SKY_VIEW,
            "azimuth",
            d -> d.fixes(f -> Arrays.setAll(f.azimuth, i -> (45_000 - f.azimuth[i]) % 36_000))),
        Bug.of(
            "pole longitude ignored",
            "20",
            Check.SKY_VIEW,
            "azimuth",
            d -> d.announced(34, longitude -> 0)),
        Bug.of(
            "unhealthy listed as masked",
            "04",
            Check.SKY_VIEW,
            "unhealthy",
            d ->
                d.fixes(
                    f ->
                        Arrays.setAll(
                            f.use,
                            i -> f.use[i] == Fix.Use.UNHEALTHY ? Fix.Use.MASKED : f.use[i]))));
  }

  static Stream<Bug> trust() {
    return Stream.of(
        Bug.of(
            "covariance 100 times too small",
            "16",
            Check.COVARIANCE,
            "too small",
            d -> d.fixes(f -> scale(f.solution.covariance, 0, 16, 0.01))),
        Bug.of(
            "covariance 4 times too small",
            "16",
            Check.COVARIANCE,
            "too small",
            d -> d.fixes(f -> scale(f.solution.covariance, 0, 16, 0.25))),
        Bug.of(
            "covariance 4 times too large",
            "16",
            Check.COVARIANCE,
            "too large",
            d -> d.fixes(f -> scale(f.solution.covariance, 0, 16, 4))),
        Bug.of(
            "a filter's covariance 100 times too small",
            "16",
            Check.COVARIANCE,
            "too small",
            d -> d.running("kalman").fixes(f -> scale(f.solution.covariance, 0, 16, 0.01))),
        Bug.of(
            "a filter that averages lasting errors away",
            "01",
            Check.CONSISTENCY,
            "6 times the stated sigma",
            d -> d.fixes(f -> scale(f.solution.covariance, 0, 16, 1.0 / (1 + f.epoch)))),
        Bug.of(
            "covariance without its correlations",
            "16",
            Check.COVARIANCE,
            "off the diagonal",
            d ->
                d.fixes(
                    f ->
                        Arrays.setAll(
                            f.solution.covariance,
                            i -> i % 5 == 0 ? f.solution.covariance[i] : 0))),
        Bug.of(
            "sigmas on the diagonal",
            "17",
            Check.COVARIANCE,
            "positive definite",
            d ->
                d.fixes(
                    f ->
                        Arrays.setAll(
                            f.solution.covariance,
                            i ->
                                i % 5 == 0
                                    ? Math.sqrt(f.solution.covariance[i])
                                    : f.solution.covariance[i]))),
        Bug.of(
            "tracking noise taken as 1 m",
            "16",
            Check.COVARIANCE,
            "too small",
            d -> d.signals((s, in) -> s.noiseSigma = 1)),
        Bug.of(
            "range accuracy ignored",
            "17",
            Check.COVARIANCE,
            "sigma near",
            d -> d.signals((s, in) -> s.biasSigma = 0)),
        Bug.of(
            "Doppler's sigma left in hertz",
            "16",
            Check.VELOCITY_COVARIANCE,
            "too large",
            d -> d.signals((s, in) -> s.rateSigma /= Observation.WAVELENGTH)),
        Bug.of(
            "an alert on nearly every epoch",
            "03",
            Check.FALSE_ALERTS,
            "alert",
            d ->
                d.fixes(
                    f ->
                        f.solution.integrity =
                            f.epoch % 20 == 0 ? f.solution.integrity : Solution.Integrity.ALERT)),
        Bug.of(
            "a threshold for 5 % of false alerts",
            "16", Check.FALSE_ALERTS, "", d -> d.running("raim:false_alarm_rate=0.05")),
        Bug.of(
            "an alert that never clears",
            "06",
            Check.FALSE_ALERTS,
            "alert",
            d -> {
              var raised = new AtomicBoolean();
              return d.fixes(
                  f -> {
                    raised.compareAndSet(false, f.solution.integrity != Solution.Integrity.PASSED);
                    f.solution.integrity =
                        raised.get() ? Solution.Integrity.ALERT : f.solution.integrity;
                  });
            }),
        Bug.of(
            "passed without a test",
            "06",
            Check.INTEGRITY,
            "neither flagged nor excluded",
            d -> d.unmonitored().fixes(f -> f.solution.integrity = Solution.Integrity.PASSED)),
        Bug.of(
            "passed with four satellites",
            "23",
            Check.INTEGRITY,
            "no satellite to spare",
            d ->
                d.fixes(
                    f ->
                        f.solution.integrity =
                            f.used == 4 ? Solution.Integrity.PASSED : f.solution.integrity)),
        Bug.of(
            "excluded, but not solved again",
            "06",
            Check.INTEGRITY,
            "",
            d ->
                d.unmonitored()
                    .fixes(
                        f ->
                            f.solution.integrity =
                                f.epoch >= 60 && f.epoch < 180
                                    ? Solution.Integrity.EXCLUDED
                                    : Solution.Integrity.PASSED)),
        Bug.of(
            "protection levels of 1e9 m",
            "02",
            Check.PROTECTION,
            "at most",
            d ->
                d.fixes(
                    f -> {
                      f.solution.horizontalProtection = 1e9;
                      f.solution.verticalProtection = 1e9;
                    })),
        Bug.of(
            "protection levels of one sigma",
            "03",
            Check.PROTECTION,
            "horizontal level",
            d -> d.fixes(f -> f.solution.horizontalProtection /= 12)),
        Bug.of(
            "constant protection levels",
            "17",
            Check.PROTECTION,
            "",
            d ->
                d.fixes(
                    f -> {
                      f.solution.horizontalProtection = 45;
                      f.solution.verticalProtection = 150;
                    })),
        Bug.of(
            "protection levels swapped",
            "48",
            Check.PROTECTION,
            "swapped",
            d ->
                d.fixes(
                    f -> {
                      double horizontal = f.solution.horizontalProtection;
                      f.solution.horizontalProtection = f.solution.verticalProtection;
                      f.solution.verticalProtection = horizontal;
                    })),
        Bug.of(
            "device time in microseconds",
            "02",
            Check.DEVICE_TIME,
            "not nanoseconds",
            d -> d.fixes(f -> f.deviceNanos = Math.min(f.deviceNanos, 100_000) / 1000 + 1)),
        Bug.of(
            "device time since the start",
            "02",
            Check.DEVICE_TIME,
            "round trip",
            d -> d.fixes(f -> f.deviceNanos = 1_000_000_000 + f.epoch)));
  }
}
