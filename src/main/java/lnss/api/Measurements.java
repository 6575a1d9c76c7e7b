package lnss.api;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the receiver knows at one epoch. */
public final class Measurements {
  public static final int MAX_SIGNALS = 128;

  /** The radius of the sphere that heights refer to, in metres. */
  public static final double MOON_RADIUS = 1_737_400;

  /** Seconds since the start of the run, by the receiver's clock. */
  public double time;

  /** How many entries of {@link #signals} are valid. */
  public int count;

  public final Signal[] signals =
      Stream.generate(Signal::new).limit(MAX_SIGNALS).toArray(Signal[]::new);

  /** A point to linearise about: the last fix carried forward, or the result of a cold start. */
  public final double[] approximatePosition = new double[3];

  /** The expected height above the sphere, from the announcement, in metres. */
  public double mapHeight;

  /** The sigma of {@link #mapHeight}, in metres. */
  public double mapHeightSigma;

  /**
   * The terrain map, or null if the receiver has none. Evaluate it at your own position estimate.
   */
  public @Nullable HeightMap heightMap;

  /**
   * The terrain map of a vehicle in flight with an altimeter, whose heights are the ground's own.
   */
  public @Nullable HeightMap groundMap;

  /**
   * The vehicle's sensors, or null if it has none. With sensors the algorithm is called even before
   * the receiver has an {@link #approximatePosition}, and then gets no signals.
   */
  public @Nullable SensorSuite sensors;

  private final Samples[] samples =
      Stream.of(Sensor.values()).map(Samples::new).toArray(Samples[]::new);

  /** What that sensor has measured since the last epoch that the algorithm was given. */
  public Samples samples(Sensor sensor) {
    return samples[sensor.ordinal()];
  }

  public void copyFrom(Measurements other) {
    time = other.time;
    count = other.count;
    for (int i = 0; i < count; i++) {
      signals[i].copyFrom(other.signals[i]);
    }
    System.arraycopy(other.approximatePosition, 0, approximatePosition, 0, 3);
    mapHeight = other.mapHeight;
    mapHeightSigma = other.mapHeightSigma;
    heightMap = other.heightMap;
    groundMap = other.groundMap;
    sensors = other.sensors;
    for (int i = 0; i < samples.length; i++) {
      samples[i].copyFrom(other.samples[i]);
    }
  }
}
