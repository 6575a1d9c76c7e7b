package lnss.study;

import lnss.config.Scenario;
import lnss.io.Json;
import lnss.receiver.Dop;
import lnss.stats.Tally;
import lnss.wire.Fix;

/** How well one site is served, summed over epochs. */
final class Service {
  private final Tally visible = new Tally();
  private long available;
  private long solvable;
  private double horizontal;
  private double vertical;
  private double worstHorizontal;
  private double worstVertical;

  /** Takes the squared DOPs, which are NaN where there is no fix. */
  void add(int inView, double[] squares) {
    visible.add(inView);
    double h = squares[Fix.HDOP];
    if (!Double.isNaN(h)) {
      solvable++;
      available += isAvailable(squares) ? 1 : 0;
      horizontal += h;
      vertical += squares[Fix.VDOP];
      worstHorizontal = h > worstHorizontal ? h : worstHorizontal;
      worstVertical = squares[Fix.VDOP] > worstVertical ? squares[Fix.VDOP] : worstVertical;
    }
  }

  static boolean isAvailable(double[] squares) {
    return squares[Fix.HDOP] <= Scenario.HDOP_LIMIT * Scenario.HDOP_LIMIT;
  }

  double availability() {
    return available / (double) visible.count();
  }

  /** RMS HDOP over every epoch, where one without a fix counts as the singular limit. */
  double strictRms() {
    return Math.sqrt(
        (horizontal + (double) (visible.count() - solvable) * Dop.SINGULAR * Dop.SINGULAR)
            / (double) visible.count());
  }

  Json summary() {
    return new Json()
        .put("epochs", visible.count())
        .put("epochs_without_fix", visible.count() - solvable)
        .put("availability", availability())
        .put("hdop", size(horizontal, worstHorizontal))
        .put("vdop", size(vertical, worstVertical))
        .put("visible", visible.range());
  }

  private Json size(double sum, double worst) {
    return new Json()
        .put("rms", Math.sqrt(sum / (double) solvable))
        .put("max", solvable == 0 ? Double.NaN : Math.sqrt(worst));
  }
}
