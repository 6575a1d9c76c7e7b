package lnss.api;

import java.util.Arrays;
import java.util.Objects;

/** One sensor's samples in time order. It allocates only when it outgrows its arrays. */
public final class Samples {
  /** The most samples of one sensor that come with an epoch. */
  public static final int MAX = 10_000;

  private final int width;
  private double[] times = new double[0];
  private double[] values = new double[0];
  private int count;

  public Samples(Sensor sensor) {
    width = sensor.width;
  }

  public int count() {
    return count;
  }

  /** The time of a sample, on the scale of {@link Measurements#time}. */
  public double time(int sample) {
    return times[Objects.checkIndex(sample, count)];
  }

  /** One of a sample's values, in the order that its {@link Sensor} describes. */
  public double value(int sample, int index) {
    return values[width * Objects.checkIndex(sample, count) + Objects.checkIndex(index, width)];
  }

  /** Appends a sample, whose values are the first {@link Sensor#width} of the array. */
  public void add(double time, double[] sample) {
    reserve(count + 1);
    times[count] = time;
    System.arraycopy(sample, 0, values, width * count++, width);
  }

  /** Keeps only the samples from index {@code from} up to, but not including, {@code to}. */
  public void keep(int from, int to) {
    Objects.checkFromToIndex(from, to, count);
    count = to - from;
    if (from > 0) {
      System.arraycopy(times, from, times, 0, count);
      System.arraycopy(values, width * from, values, 0, width * count);
    }
  }

  void copyFrom(Samples other) {
    reserve(other.count);
    count = other.count;
    System.arraycopy(other.times, 0, times, 0, count);
    System.arraycopy(other.values, 0, values, 0, width * count);
  }

  private void reserve(int room) {
    if (room > times.length) {
      times = Arrays.copyOf(times, room + room / 2);
      values = Arrays.copyOf(values, width * times.length);
    }
  }
}
