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

  /** With a sigma beyond this, in radians, little could fail, so the fix counts as having none. */
  private static final double VAGUE = Math.toRadians(15);

  /** No filter that works has a sigma beyond this, in radians. */
  private static final double LARGEST_SIGMA = Math.toRadians(45);

  private static final List<String> TURNS = List.of("roll", "pitch", "yaw");

  private final Rule form;
  private final Rule conventions;
  private final Rule errors;

  AttitudeCheck(Scorecard card) {
    form = card.always(Check.ATTITUDE);
    conventions = card.mostly(Check.ATTITUDE, 0.25);
    errors = card.always(Check.ATTITUDE);
  }

  void score(Evidence evidence) {
    Solution solution = evidence.fix().solution;
    Truth truth = evidence.truth();
    double[] q = solution.attitude;
    int epoch = evidence.epoch();
    if (!evidence.fix().isFix() || Double.isNaN(truth.attitude[0])) {
      return;
    }
    boolean stated = !Arrays.stream(q).allMatch(Double::isNaN);
    if (stated) {
      scoreForm(evidence);
    }
    boolean vague = Arrays.stream(solution.attitudeSigma).anyMatch(sigma -> sigma > VAGUE);
    if (!errors.isGiven(epoch, stated && !vague, evidence.integrates() && !stated)
        || Double.isInfinite(evidence.excuse())) {
      return;
    }
    double[] error = truth.attitudeError(q).toArray();
    for (int i = 0; i < 3; i++) {
      String turn = TURNS.get(i);
      double sigma = solution.attitudeSigma[i];
      double size = Math.abs(error[i]);
      double bound =
          (SIGMAS + evidence.excuse()) * (sigma >= 0 ? sigma : UNSTATED / SIGMAS) + ROUNDING;
      errors.within(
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

  /** What neither a fault nor a large sigma excuses. */
  private void scoreForm(Evidence evidence) {
    Solution solution = evidence.fix().solution;
    Truth truth = evidence.truth();
    double[] q = solution.attitude;
    int epoch = evidence.epoch();
    double length = Math.hypot(Vectors.norm(q), q[3]);
    form.within(
        epoch,
        Math.abs(length - 1),
        1e-3,
        () ->
            new Rule.Complaint(
                "a quaternion of length 1", "one of length " + Scorecard.brief(length)));
    for (int i = 0; i < 3; i++) {
      String turn = TURNS.get(i);
      double sigma = solution.attitudeSigma[i];
      form.test(
          epoch,
          !(sigma < 0 || sigma > LARGEST_SIGMA),
          () ->
              new Rule.Complaint(
                  "a " + turn + " sigma from 0 to 45°, or no attitude",
                  degrees(sigma),
                  sigma < 0 ? "" : "the sigmas are not in radians, or the filter has diverged"));
    }
    // A diverged attitude may pass through another convention's, but does not stay there.
    double whole = truth.attitudeError(q).getNorm();
    String convention = whole > UNSTATED ? cause(q, truth, UNSTATED / 5) : "";
    conventions.test(
        epoch,
        convention.isEmpty(),
        () ->
            new Rule.Complaint(
                "an attitude in the protocol's convention",
                "one that is " + degrees(whole) + " off",
                convention));
  }

  private static String degrees(double radians) {
    return Scorecard.brief(Math.toDegrees(radians)) + "°";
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
