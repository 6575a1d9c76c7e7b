package lnss.rig.judge;

import java.util.Arrays;
import java.util.List;
import lnss.api.Solution;
import lnss.scenario.Check;
import lnss.world.Truth;
import lnss.world.moon.Vectors;

/**
 * Holds an attitude, if the device gives one, to the truth: within six of its own sigmas on each
 * body axis. Without sigmas it must be within 10°, which only a wrong convention or a divergence
 * exceeds.
 */
final class AttitudeCheck {
  private static final double SIGMAS = 6;
  private static final double UNSTATED = Math.toRadians(10);

  /** What the rounding of a quaternion to floats may add, in radians. */
  private static final double ROUNDING = 1e-6;

  /** A sigma beyond this, in radians, says that the device does not know its attitude. */
  private static final double LARGEST_SIGMA = Math.toRadians(45);

  private static final List<String> TURNS = List.of("roll", "pitch", "yaw");

  private final Rule rule;

  AttitudeCheck(Scorecard card) {
    rule = card.always(Check.ATTITUDE);
  }

  void score(Evidence evidence) {
    Solution solution = evidence.fix().solution;
    Truth truth = evidence.truth();
    double[] q = solution.attitude;
    if (!evidence.fix().isFix()
        || Double.isNaN(truth.attitude[0])
        || Arrays.stream(q).allMatch(Double::isNaN)) {
      return;
    }
    int epoch = evidence.epoch();
    if (evidence.faulty() && !hasWrongConvention(q, truth)) {
      return;
    }
    double length = Math.hypot(Vectors.norm(q), q[3]);
    rule.within(
        epoch,
        Math.abs(length - 1),
        1e-3,
        () ->
            new Rule.Complaint(
                "a quaternion of length 1", "one of length " + Scorecard.brief(length)));
    double[] error = truth.attitudeError(q).toArray();
    for (int i = 0; i < 3; i++) {
      String turn = TURNS.get(i);
      double sigma = solution.attitudeSigma[i];
      double size = Math.abs(error[i]);
      double bound = Double.isNaN(sigma) ? UNSTATED : SIGMAS * sigma + ROUNDING;
      rule.test(
          epoch,
          !(sigma > LARGEST_SIGMA),
          () ->
              new Rule.Complaint(
                  "a " + turn + " sigma of at most 45°, or no attitude",
                  degrees(sigma),
                  "the sigmas are not in radians, or the filter has diverged"));
      rule.within(
          epoch,
          size,
          bound,
          () ->
              new Rule.Complaint(
                  "a " + turn + " error of at most " + degrees(bound),
                  degrees(size),
                  cause(q, truth, truth.attitudeError(q).getNorm() / 5),
                  true));
    }
  }

  private static String degrees(double radians) {
    return Scorecard.brief(Math.toDegrees(radians)) + "°";
  }

  /** A fault may excuse any error, except one that another convention makes all but vanish. */
  private static boolean hasWrongConvention(double[] q, Truth truth) {
    return truth.attitudeError(q).getNorm() > UNSTATED && !cause(q, truth, UNSTATED / 5).isEmpty();
  }

  /** The convention under which the quaternion would be that near to the truth, if there is one. */
  private static String cause(double[] q, Truth truth, double near) {
    if (truth.attitudeError(new double[] {q[0], -q[1], -q[2], -q[3]}).getNorm() < near) {
      return "the quaternion turns ME axes into body axes, and not body axes into ME axes";
    }
    return truth.attitudeError(new double[] {q[3], q[0], q[1], q[2]}).getNorm() < near
        ? "the scalar part comes last, and not first"
        : "";
  }
}
