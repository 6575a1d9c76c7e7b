package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import lnss.firmware.wire.Fix;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.scenario.Check;
import lnss.world.Truth;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;

/** The satellites that a fix lists: their uses and directions. */
final class SkyViewCheck {
  /** In radians, besides what comes of looking from another place than the true one. */
  private static final double TOLERANCE = Math.toRadians(0.1);

  /** Within this many metres of the polar axis, the announced longitude sets north. */
  private static final double POLE_ZONE = 1000;

  /** How far the place from which a device looks may be from any of its fixes, in metres. */
  private static final double ASTRAY = 600;

  /**
   * The north from which a device counts azimuths at one epoch. Angles are in radians.
   *
   * @param turn what it adds to an azimuth from the truth's own north
   * @param slack how far it may differ from that, since the device's position may be off
   */
  private record North(double turn, double slack) {}

  private final Rule rule;
  private final double poleLongitude;

  SkyViewCheck(Scorecard card, double poleLongitudeDeg) {
    rule = card.always(Check.SKY_VIEW);
    poleLongitude = Math.toRadians(poleLongitudeDeg);
  }

  void score(Evidence evidence) {
    Fix fix = evidence.fix();
    if (fix.isFix()
        && fix.used > 0
        && !evidence.faulty()
        && rule.has(evidence.epoch(), fix.tracked == 0 ? Double.NaN : 0)) {
      Rule.Complaint complaint = complaint(evidence);
      rule.test(evidence.epoch(), complaint == null, () -> requireNonNull(complaint));
    }
  }

  private Rule.@Nullable Complaint complaint(Evidence evidence) {
    Fix fix = evidence.fix();
    List<TrackedSatellite> unlisted = new ArrayList<>(evidence.sky());
    North north = north(evidence.truth(), ASTRAY + evidence.astray());
    int used = 0;
    for (int i = 0; i < fix.tracked; i++) {
      int prn = fix.prn[i];
      TrackedSatellite satellite = take(unlisted, prn);
      if (satellite == null) {
        return new Rule.Complaint("only the observation's PRNs, each once", "PRN " + prn);
      }

      used += fix.use[i] == Fix.Use.USED ? 1 : 0;
      if (!satellite.may().contains(fix.use[i] == Fix.Use.LEFT_OUT ? Fix.Use.USED : fix.use[i])) {
        return new Rule.Complaint(
            "PRN "
                + prn
                + " as "
                + satellite.may().stream().map(Spelling::of).collect(Collectors.joining(" or ")),
            Spelling.of(fix.use[i]));
      }
      Rule.Complaint astray =
          fix.azimuth[i] == 0 && fix.elevation[i] == 0
              ? null
              : direction(
                  north,
                  satellite,
                  TOLERANCE
                      + TrackedSatellite.swing(
                          evidence.observation(),
                          satellite.row(),
                          evidence.truth(),
                          evidence.astray()),
                  fix.azimuth[i] / 100.0,
                  fix.elevation[i] / 100.0);
      if (astray != null) {
        return astray;
      }
    }
    return used == fix.used
        ? null
        : new Rule.Complaint(
            fix.used + " satellites marked as used, as the fix counts", String.valueOf(used));
  }

  /** Removes that satellite from the list and returns it; null if it is not there. */
  private static @Nullable TrackedSatellite take(List<TrackedSatellite> satellites, int prn) {
    for (int i = 0; i < satellites.size(); i++) {
      if (satellites.get(i).prn() == prn) {
        return satellites.remove(i);
      }
    }
    return null;
  }

  private North north(Truth truth, double astray) {
    double fromAxis = Math.sqrt(truth.state[0] * truth.state[0] + truth.state[1] * truth.state[1]);
    if (fromAxis >= POLE_ZONE + astray) {
      return new North(0, Math.asin(astray / fromAxis));
    }
    double x = -Math.sin(poleLongitude);
    double y = Math.cos(poleLongitude);
    return new North(
        FastMath.atan2(truth.local(1, x, y, 0), truth.local(0, x, y, 0)),
        fromAxis < POLE_ZONE - astray ? 0 : Math.PI);
  }

  private static Rule.@Nullable Complaint direction(
      North north,
      TrackedSatellite satellite,
      double tolerance,
      double azimuthDeg,
      double elevationDeg) {
    double[] unit = satellite.direction();
    double azimuth = FastMath.atan2(unit[0], unit[1]) + north.turn;
    double turned = Math.abs(MathUtils.normalizeAngle(Math.toRadians(azimuthDeg) - azimuth, 0));
    boolean right =
        azimuthDeg <= 360
            && Math.abs(Math.toRadians(elevationDeg - satellite.elevationDeg())) <= tolerance
            && (turned - north.slack) * Math.sqrt(unit[0] * unit[0] + unit[1] * unit[1])
                <= tolerance;
    return right
        ? null
        : new Rule.Complaint(
            "PRN "
                + satellite.prn()
                + " at azimuth "
                + Numbers.fixed((Math.toDegrees(azimuth) + 720) % 360, 2)
                + "° and elevation "
                + Numbers.fixed(satellite.elevationDeg(), 2)
                + "°",
            azimuthDeg + "° and " + elevationDeg + "°");
  }
}
