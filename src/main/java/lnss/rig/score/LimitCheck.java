package lnss.rig.score;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import lnss.io.Numbers;
import lnss.scenario.Limit;
import lnss.scenario.Station;

/** One limit held against its figure. */
public record LimitCheck(String station, String limit, double bound, double value, boolean passed) {
  /** A figure that does not exist breaks its limit: silence is not a pass. */
  public static List<LimitCheck> of(
      Station station, Predicate<Limit> applies, ToDoubleFunction<Limit> figure) {
    List<LimitCheck> checks = new ArrayList<>();
    station
        .limits()
        .forEach(
            (limit, bound) -> {
              double value = applies.test(limit) ? figure.applyAsDouble(limit) : Double.NaN;
              // The limit on a false HDOP comes with any other, and has no part to play where none
              // is given.
              boolean idle =
                  limit == Limit.MAX_FALSE_HDOP
                      && Double.isNaN(value)
                      && station.limits().size() > 1;
              if (applies.test(limit) && !idle) {
                checks.add(
                    new LimitCheck(
                        station.name(),
                        limit.key(),
                        bound,
                        value,
                        limit.isFloor() ? value >= bound : value <= bound));
              }
            });
    return checks;
  }

  /** One sentence for each broken limit. */
  public static List<String> broken(List<LimitCheck> checks) {
    return checks.stream().filter(check -> !check.passed).map(LimitCheck::sentence).toList();
  }

  /**
   * Whether it bounds misleading fixes, and the device gave no protection levels to tell them by.
   */
  public boolean lacksProtection() {
    return limit.equals(Limit.MAX_MISLEADING.key()) && Double.isNaN(value);
  }

  /** The share of the bound that was to spare; negative if it was broken. */
  public double margin() {
    double spare = (limit.startsWith("min_") ? value - bound : bound - value) / bound;
    return Double.isFinite(spare) ? spare : passed ? 1 : -1;
  }

  public String sentence() {
    return (station.equals(Station.MAIN) ? "" : station + ": ")
        + limit
        + " is "
        + Numbers.plain(bound)
        + ", but the run gave "
        + (Double.isNaN(value)
            ? "no value"
                + (lacksProtection() ? ", since the device leaves protection levels out" : "")
            : Numbers.plain(Numbers.round(value, 6)));
  }
}
