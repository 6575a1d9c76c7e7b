package lnss.stats;

import lnss.io.Json;

/** The extremes and RMS of a stream. NaN is left out, and is what an empty tally gives. */
public final class Tally {
  private long count;
  private double squares;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  public void add(double value) {
    if (!Double.isNaN(value)) {
      count++;
      squares += value * value;
      min = value < min ? value : min;
      max = value > max ? value : max;
    }
  }

  public long count() {
    return count;
  }

  public double rms() {
    return Math.sqrt(squares / (double) count);
  }

  public double min() {
    return count == 0 ? Double.NaN : min;
  }

  public double max() {
    return count == 0 ? Double.NaN : max;
  }

  public Json size() {
    return new Json().put("rms", rms()).put("max", max());
  }

  public Json range() {
    return new Json().put("min", min()).put("max", max());
  }
}
