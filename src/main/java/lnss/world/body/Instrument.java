package lnss.world.body;

import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.world.Fault;
import lnss.world.Faults;
import org.jspecify.annotations.Nullable;

/**
 * A sensor as it truly is. It looks at the body at times of its own, which are whole multiples of
 * its interval, and suffers the dropouts and stuck values that any sensor can have.
 */
abstract class Instrument {
  /** A sensor that integrates looks at least this often, in seconds. */
  private static final double LONGEST_LOOK = 0.02;

  final Sensor sensor;
  final double interval;
  final Samples samples;

  private final Faults faults;
  private final int looksPerSample;
  private final double[] values;
  private final double[] held;
  private boolean holds;
  private long looks;
  private @Nullable BodyState last;

  /**
   * The time at which the faults of the current sample are looked up, in nanoseconds of the run.
   */
  private long faultTime;

  Instrument(Sensor sensor, double interval, boolean integrates, Faults faults) {
    this.sensor = sensor;
    this.interval = interval;
    this.faults = faults;
    looksPerSample = integrates ? (int) Math.ceil(interval / LONGEST_LOOK - 1e-9) : 0;
    samples = new Samples(sensor);
    values = new double[sensor.width];
    held = new double[sensor.width];
  }

  /** Adds the motion between two looks to the sample that is being made. */
  void integrate(BodyState from, BodyState to) {}

  /**
   * Completes a sample. It must draw the same noise whether or not there is a reading.
   *
   * @return false if there is no reading
   */
  abstract boolean read(BodyState body, double[] out);

  /** The summed size of the faults of that kind which strike the current sample. */
  final double fault(Fault.Kind kind) {
    return faults.sizeAt(faultTime, kind, sensor);
  }

  /** When it next looks at the body, in seconds from the start, to the nanosecond. */
  final double due() {
    return Math.rint(1e9 * looks * interval / Math.max(1, looksPerSample)) / 1e9;
  }

  /** Takes the body's state at the time that was {@link #due}. */
  final void look(BodyState body) {
    if (last != null) {
      integrate(last, body);
    }
    if (looksPerSample == 0 || (last != null && looks % looksPerSample == 0)) {
      sample(body);
    }
    last = body;
    looks++;
  }

  private void sample(BodyState body) {
    faultTime = Math.round(1e9 * (body.time() - (looksPerSample == 0 ? 0 : interval / 2)));
    boolean reads = read(body, values);
    boolean stuck = holds && fault(Fault.Kind.STUCK) > 0;
    if (reads && !stuck) {
      System.arraycopy(values, 0, held, 0, held.length);
      holds = true;
    }
    if ((reads || stuck) && fault(Fault.Kind.DROPOUT) == 0) {
      // Only the newest can still be sent, however long the receiver goes without an observation.
      if (samples.count() == 2 * Samples.MAX) {
        samples.keep(Samples.MAX, 2 * Samples.MAX);
      }
      samples.add(body.time(), held);
    }
  }
}
