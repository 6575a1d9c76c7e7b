package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import lnss.firmware.receiver.LocalAxes;

/**
 * Decides whether a sensor's sample may be used. A single innovation beyond 5σ is left out. If the
 * running mean of the normalised innovations on any axis leaves its bounds, the sensor is faulty
 * and the gate shuts.
 *
 * <p>Without the sensor, the filter's sigma grows until any fault would pass. So the gate opens
 * again only once the residuals themselves have fallen to a third of their peak. The rule and its
 * factors are this project's own.
 */
final class Gate {
  private static final double OUTLIER = 5;

  /** The weight of one sample in the running means, which gives the first a sigma of 0.23. */
  private static final double WEIGHT = 0.1;

  private static final double SHUTS = 1.3;

  /**
   * This is wider, since the filter's own error stays in the innovations while the gate is shut.
   */
  private static final double OPENS = 3.5;

  private final double[] meanSigmas = new double[3];
  private final double[] meanResidual = new double[3];
  private double worst;
  private double peak;
  private boolean shut;

  /** Takes the normalised innovation and the residual of one of a sample's axes, of up to three. */
  void add(int axis, double sigmas, double residual) {
    meanSigmas[axis] += WEIGHT * (Math.max(-OUTLIER, Math.min(OUTLIER, sigmas)) - meanSigmas[axis]);
    meanResidual[axis] += WEIGHT * (residual - meanResidual[axis]);
    worst = Math.max(worst, Math.abs(sigmas));
  }

  /** Decides on the sample whose axes have been added. */
  boolean admits() {
    double mean =
        Math.max(
            Math.abs(meanSigmas[0]), Math.max(Math.abs(meanSigmas[1]), Math.abs(meanSigmas[2])));
    double residual = Math.sqrt(LocalAxes.dot(meanResidual, meanResidual));
    peak = shut ? Math.max(peak, residual) : residual;
    if (!shut) {
      shut = mean > SHUTS;
    } else if (mean < OPENS && residual < peak / 3) {
      open();
    }
    boolean admitted = !shut && worst < OUTLIER;
    worst = 0;
    return admitted;
  }

  boolean isShut() {
    return shut;
  }

  void open() {
    Arrays.fill(meanSigmas, 0);
    Arrays.fill(meanResidual, 0);
    shut = false;
  }
}
