package lnss.world.body;

import java.util.Arrays;
import lnss.api.SensorSuite;
import lnss.world.Noise;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * The errors of three gyros or three accelerometers. For a true increment x over h seconds:
 *
 * <pre>{@code
 * measured = quantised(limited((I + M) x + (b + m + fault) h + σ √h w))
 * }</pre>
 *
 * <p>The turn-on bias b and the matrix M of scale errors and misalignments are drawn once. The
 * in-run bias m is a stationary first-order Gauss–Markov process, and w is white. The quantiser
 * carries its remainder over to the next sample, as a unit that counts pulses does.
 */
final class ImuTriad {
  private final SensorSuite.Triad sheet;
  private final double interval;
  private final boolean flawed;
  private final Noise noise;
  private final double kept;
  private final double[] turnOn = new double[3];
  private final double[] inRun = new double[3];
  private final double[] matrix = new double[9];
  private final double[] remainder = new double[3];
  private double fault;

  /** Without flaws, the noise must be a stream that is not enabled. */
  ImuTriad(SensorSuite.Triad sheet, double interval, boolean flawed, Noise noise) {
    this.sheet = sheet;
    this.interval = interval;
    this.flawed = flawed;
    this.noise = noise;
    kept = StrictMath.exp(-interval / sheet.correlationTime());
    Arrays.setAll(turnOn, i -> sheet.bias() * noise.gaussian());
    Arrays.setAll(inRun, i -> sheet.instability() * noise.gaussian());
    Arrays.setAll(
        matrix, k -> (k % 4 == 0 ? sheet.scale() : sheet.misalignment()) * noise.gaussian());
  }

  /** Writes three increments from that index on. The fault is a rate that is added to each axis. */
  void measure(Vector3D truth, double itsFault, double[] out, int first) {
    fault = itsFault;
    double[] x = truth.toArray();
    double most = flawed ? sheet.range() * interval : Double.POSITIVE_INFINITY;
    for (int i = 0; i < 3; i++) {
      inRun[i] =
          kept * inRun[i] + sheet.instability() * Math.sqrt(1 - kept * kept) * noise.gaussian();
      double sensed =
          x[i]
              + matrix[3 * i] * x[0]
              + matrix[3 * i + 1] * x[1]
              + matrix[3 * i + 2] * x[2]
              + bias(i) * interval
              + sheet.randomWalk() * Math.sqrt(interval) * noise.gaussian();
      double counted = remainder[i] + Math.max(-most, Math.min(most, sensed));
      out[first + i] =
          flawed && sheet.quantum() > 0
              ? sheet.quantum() * Math.rint(counted / sheet.quantum())
              : counted;
      remainder[i] = counted - out[first + i];
    }
  }

  double bias(int axis) {
    return turnOn[axis] + inRun[axis] + fault;
  }
}
