package lnss.rig.judge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.report.stats.Distribution;
import lnss.scenario.Check;

/**
 * Whether a covariance tells the truth about its errors. Each error is whitened by the covariance
 * that came with it, and the results must look like independent standard normal draws. A filter's
 * errors last, so it gives few draws and only a gross misstatement shows.
 *
 * <p>Source: Bar-Shalom, Li and Kirubarajan (2001), Estimation with Applications to Tracking and
 * Navigation.
 */
final class CovarianceCheck {
  private static final List<String> NAMES = List.of("east", "north", "up", "clock");

  /** Half of all standard normal draws are smaller than this. */
  private static final double QUARTILE = 0.6745;

  /** A variance may be off by this factor, as one that ignores the weights is. */
  private static final double FACTOR = 2.5;

  private static final double FEWEST_DRAWS = 250;

  private final Rule form;
  private final Rule size;
  private final Rule firstFix;
  private final List<Rule> inside = new ArrayList<>();
  private final Rule shape;

  private final String unit;

  /** Per axis: sizes of the whitened errors, and the sums that give their correlation in time. */
  private final List<Distribution> sizes = Stream.generate(Distribution::new).limit(4).toList();

  private final double[] last = new double[4];
  private final double[] squares = new double[4];
  private final double[] lagged = new double[4];

  /** How often two whitened errors had the same sign, less how often not. */
  private final int[] agreement = new int[16];

  private int draws;

  /**
   * The draws whose sigma was under half that of least squares. Such a method may rightly be
   * cautious.
   */
  private int better;

  /** The largest factor by which the device was free to inflate the sigmas of a draw. */
  private double caution = 1;

  private int firstEpoch = -1;

  CovarianceCheck(Scorecard card, Check check, String unit) {
    this.unit = unit;
    form = card.always(check);
    size = card.mostly(check, 0.5);
    firstFix = card.always(check);
    NAMES.forEach(name -> inside.add(card.mostly(check, 0.5)));
    shape = card.always(check);
  }

  /**
   * For a fault-free fix.
   *
   * @param raw the covariance as it came
   * @param whiteErrors whether the measurements' errors are new at this epoch
   * @param yardstick the sigma of the plainest sound method, on each axis
   */
  void score(
      int epoch,
      Estimate estimate,
      double[] raw,
      boolean whiteErrors,
      ToDoubleFunction<Axis> yardstick) {
    if (!form.has(epoch, raw[0])
        || !form.test(
            epoch,
            isCovariance(raw),
            () ->
                new Rule.Complaint(
                    "a positive definite matrix",
                    Arrays.stream(raw).mapToObj(Scorecard::brief).toList().toString(),
                    "the triangle is not row by row, or holds sigmas"))) {
      return;
    }
    Axis worst = mostCautious(estimate, yardstick);
    double stated = worst.sigma(estimate.covariance());
    double most = 2 * yardstick.applyAsDouble(worst);
    size.test(
        epoch,
        stated <= most,
        () ->
            new Rule.Complaint(
                "a " + Spelling.of(worst) + " sigma of at most " + Scorecard.brief(most) + unit,
                Scorecard.brief(stated) + unit));
    if (firstEpoch < 0) {
      firstEpoch = epoch;
      scoreFirst(epoch, estimate);
    }
    if (whiteErrors) {
      Snapshot snapshot = estimate.snapshot();
      better +=
          snapshot != null
                  && Axis.HORIZONTAL.sigma(estimate.covariance())
                      < snapshot.sigma(Axis.HORIZONTAL) / 2
              ? 1
              : 0;
      draw(epoch, estimate, Arrays.stream(raw).allMatch(Double::isFinite));
    }
  }

  /** Lets the errors be smaller than stated by that factor, which the device may rightly add. */
  void allow(double factor) {
    caution = Math.max(caution, factor);
  }

  /** The axis on which the stated sigma is the largest multiple of the yardstick. */
  private static Axis mostCautious(Estimate estimate, ToDoubleFunction<Axis> yardstick) {
    Axis worst = Axis.HORIZONTAL;
    double largest = -1;
    for (Axis axis : Axis.values()) {
      double ratio = axis.sigma(estimate.covariance()) / yardstick.applyAsDouble(axis);
      if (ratio > largest) {
        worst = axis;
        largest = ratio;
      }
    }
    return worst;
  }

  private static boolean isCovariance(double[] p) {
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j <= i; j++) {
        boolean lacking = i == j ? i == 3 && Double.isNaN(p[15]) : Double.isNaN(p[4 * i + j]);
        if (!lacking
            && !(p[5 * i] >= 0
                && Double.isFinite(p[5 * i])
                && p[4 * i + j] * p[4 * i + j] <= 1.001 * p[5 * i] * p[5 * j])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Nothing has been averaged yet, so even errors that last must be within the covariance. */
  private void scoreFirst(int epoch, Estimate estimate) {
    for (Axis axis : Axis.values()) {
      double stated = axis.sigma(estimate.covariance());
      double error = axis.size(estimate.error());
      Snapshot snapshot = estimate.snapshot();
      if (snapshot != null && error > 6 * stated) {
        double least = snapshot.sigma(axis) / 3;
        firstFix.test(
            epoch,
            stated >= least,
            () ->
                new Rule.Complaint(
                    "a "
                        + Spelling.of(axis)
                        + " sigma near "
                        + Scorecard.brief(3 * least)
                        + unit
                        + " for an error of "
                        + Scorecard.brief(error)
                        + unit,
                    Scorecard.brief(stated) + unit));
      }
    }
  }

  /** By Cholesky's factor, each axis given the ones before it; or alone, if only variances came. */
  private void draw(int epoch, Estimate estimate, boolean whole) {
    double[] p = estimate.covariance().clone();
    double[] z = estimate.error().clone();
    for (int i = 0; i < 4; i++) {
      for (int j = i + 1; j < 4 && whole && p[5 * i] > 0; j++) {
        double share = p[4 * j + i] / p[5 * i];
        z[j] -= share * z[i];
        for (int k = i; k < 4; k++) {
          p[4 * j + k] -= share * p[4 * i + k];
        }
      }
      // A variance of 0 is true of an error of 0, as for a filter that is told to stand still.
      z[i] =
          z[i] == 0 || Double.isNaN(p[5 * i])
              ? Double.NaN
              : z[i] / Math.sqrt(Math.max(0, p[5 * i]));
      add(epoch, i, z[i]);
      for (int j = 0; j < i && whole; j++) {
        agreement[4 * i + j] += (int) Math.signum(z[i] * z[j]);
      }
    }
    draws++;
  }

  private void add(int epoch, int axis, double z) {
    if (Double.isNaN(z)) {
      return;
    }
    inside
        .get(axis)
        .test(
            epoch,
            Math.abs(z) <= 4.5,
            () ->
                new Rule.Complaint(
                    "most " + NAMES.get(axis) + " errors within 4.5 of their sigmas",
                    Scorecard.brief(Math.abs(z)) + " sigmas",
                    "the covariance is too small or in other axes, or the errors have a bias"));
    double clipped = Math.max(-10, Math.min(10, z));
    sizes.get(axis).add(z);
    squares[axis] += clipped * clipped;
    lagged[axis] += clipped * last[axis];
    last[axis] = clipped;
  }

  /** Judges the axes that gave enough independent draws. */
  void finish() {
    for (int i = 0; i < 4; i++) {
      if (!isRich(i)) {
        continue;
      }
      String name = NAMES.get(i);
      double ratio = Math.pow(sizes.get(i).quantile(0.5) / QUARTILE, 2);
      shape.test(
          firstEpoch,
          ratio < FACTOR && (ratio * caution * caution > 1 / FACTOR || 2 * better > draws),
          () ->
              new Rule.Complaint(
                  name
                      + " errors whose variance over the run is the stated one, within a factor of "
                      + FACTOR,
                  Scorecard.brief(ratio) + " times it",
                  "the covariance is too " + (ratio > 1 ? "small" : "large")));
      for (int j = 0; j < i; j++) {
        String other = NAMES.get(j);
        double correlation = Math.sin(Math.PI / 2 * agreement[4 * i + j] / draws);
        shape.test(
            firstEpoch,
            !isRich(j) || Math.abs(correlation) < 0.7,
            () ->
                new Rule.Complaint(
                    other + " and " + name + " errors that are correlated as stated",
                    "a correlation of " + Numbers.fixed(correlation, 2) + " beyond that",
                    "the terms off the diagonal are wrong"));
      }
    }
  }

  private boolean isRich(int axis) {
    double correlation = Math.abs(lagged[axis] / squares[axis]);
    return correlation < 0.3 && draws * (1 - correlation) / (1 + correlation) >= FEWEST_DRAWS;
  }
}
