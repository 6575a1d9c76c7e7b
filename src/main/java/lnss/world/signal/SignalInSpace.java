package lnss.world.signal;

import java.util.List;
import java.util.stream.Stream;
import lnss.io.Json;
import lnss.world.Truth;
import lnss.world.moon.Attitude;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * The signal-in-space error as LunaNet's standard defines it: the root sum square of a broadcast's
 * three errors of position and its clock error, as the 95th percentile over 24 h. The velocity
 * figure is the same statistic of the four errors' rates.
 */
public final class SignalInSpace {
  private static final double DAY = 86_400;
  private static final double SPACING = 30;

  /**
   * Those of the worst satellite on its worst day, over the time that it was in the user's view.
   */
  public record Figures(
      @Json.Key("position_95_m") double position, @Json.Key("velocity_95_mps") double velocity) {
    public static final Figures NONE = new Figures(Double.NaN, Double.NaN);
  }

  private final List<Spacecraft> fleet;
  private final Attitude attitude;
  private final List<DescriptiveStatistics> samples;
  private final double[] error = new double[8];
  private final double[] worst = {Double.NaN, Double.NaN};
  private double due;
  private double dayEnd = DAY;

  public SignalInSpace(List<Spacecraft> fleet, Attitude attitude) {
    this.fleet = fleet;
    this.attitude = attitude;
    samples = Stream.generate(DescriptiveStatistics::new).limit(2L * fleet.size()).toList();
  }

  /** The fleet and the attitude are at t. */
  public void sample(double t, Truth seen) {
    if (t < due) {
      return;
    }
    due = t + SPACING - 1e-6;
    if (t > dayEnd) {
      closeDay();
      dayEnd = DAY * Math.ceil(t / DAY);
    }
    // Both lists are in the fleet's order.
    for (int k = 0, row = 0; k < fleet.size() && row < seen.count; k++) {
      if (fleet.get(k).prn() != seen.prn[row]) {
        continue;
      }
      row++;
      if (fleet.get(k).broadcastError(attitude, error)) {
        samples.get(2 * k).addValue(size(0));
        samples.get(2 * k + 1).addValue(size(4));
      }
    }
  }

  private double size(int first) {
    double sum = 0;
    for (int i = first; i < first + 4; i++) {
      sum += error[i] * error[i];
    }
    return Math.sqrt(sum);
  }

  private void closeDay() {
    for (int i = 0; i < samples.size(); i++) {
      double value = samples.get(i).getPercentile(95);
      worst[i % 2] = value > worst[i % 2] || Double.isNaN(worst[i % 2]) ? value : worst[i % 2];
      samples.get(i).clear();
    }
  }

  /** Call it at the end. */
  public Figures figures() {
    closeDay();
    return new Figures(worst[0], worst[1]);
  }
}
