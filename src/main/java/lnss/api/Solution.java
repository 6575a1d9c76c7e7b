package lnss.api;

import java.util.Arrays;

/** An algorithm's answer. A fix needs the status and the position; the rest may stay NaN. */
public final class Solution {
  /** Whether there is a fix, or why not. The order is the code on the wire. */
  public enum Status {
    FIX,
    TOO_FEW_SATELLITES,
    SINGULAR_GEOMETRY,
    NO_CONVERGENCE,
    AMBIGUOUS,
    ALGORITHM_FAILED
  }

  /** The result of a check for faults. The order is the code on the wire. */
  public enum Integrity {
    UNCHECKED,
    PASSED,
    /** A faulty satellite was left out, and the rest passed. */
    EXCLUDED,
    /** There is a fault that could not be removed. Do not use the fix. */
    ALERT,
    /** There is no redundant measurement, so the fix cannot be checked. */
    UNAVAILABLE
  }

  /** What became of a sensor's samples at one epoch. The order is the code on the wire. */
  public enum SensorUse {
    /** There were none, or the algorithm has no use for them. */
    UNUSED,
    USED,
    /** The sensor is taken to be faulty. */
    REJECTED
  }

  public Status status = Status.TOO_FEW_SATELLITES;
  public Integrity integrity = Integrity.UNCHECKED;

  /** The ME position x, y, z and the clock bias, in metres. */
  public final double[] position = new double[4];

  /** The ME velocity and the clock drift, in m/s. */
  public final double[] velocity = new double[4];

  /** The 4×4 covariance of {@link #position}, row by row, in m². */
  public final double[] covariance = new double[16];

  /** The 4×4 covariance of {@link #velocity}, row by row, in m²/s². */
  public final double[] velocityCovariance = new double[16];

  /** The horizontal protection level, in metres. */
  public double horizontalProtection;

  /** The vertical protection level, in metres. */
  public double verticalProtection;

  /** Set this if the map height was used, so that it counts in the DOP. */
  public boolean heightAided;

  /** Set this once positioning by carrier phase, relative to a base, has reached its accuracy. */
  public boolean converged;

  /** A remark for the user. The first 255 bytes reach the report. */
  public String note = "";

  /** The vehicle's attitude, as {@link Sensor} defines it. */
  public final double[] attitude = new double[4];

  /** The sigmas of the attitude about the body's forward, right and down axes, in radians. */
  public final double[] attitudeSigma = new double[3];

  /** The biases of the three gyros (rad/s), and then of the three accelerometers (m/s²). */
  public final double[] imuBias = new double[6];

  /** The sigmas of {@link #imuBias}. */
  public final double[] imuBiasSigma = new double[6];

  /** For each {@link Sensor}, by its ordinal. */
  public final SensorUse[] sensorUse = new SensorUse[Sensor.values().length];

  public Solution() {
    clear();
  }

  public void clear() {
    status = Status.TOO_FEW_SATELLITES;
    integrity = Integrity.UNCHECKED;
    Arrays.fill(position, Double.NaN);
    Arrays.fill(velocity, Double.NaN);
    Arrays.fill(covariance, Double.NaN);
    Arrays.fill(velocityCovariance, Double.NaN);
    horizontalProtection = Double.NaN;
    verticalProtection = Double.NaN;
    heightAided = false;
    converged = false;
    note = "";
    Arrays.fill(attitude, Double.NaN);
    Arrays.fill(attitudeSigma, Double.NaN);
    Arrays.fill(imuBias, Double.NaN);
    Arrays.fill(imuBiasSigma, Double.NaN);
    Arrays.fill(sensorUse, SensorUse.UNUSED);
  }

  public void copyFrom(Solution other) {
    status = other.status;
    integrity = other.integrity;
    System.arraycopy(other.position, 0, position, 0, 4);
    System.arraycopy(other.velocity, 0, velocity, 0, 4);
    System.arraycopy(other.covariance, 0, covariance, 0, 16);
    System.arraycopy(other.velocityCovariance, 0, velocityCovariance, 0, 16);
    horizontalProtection = other.horizontalProtection;
    verticalProtection = other.verticalProtection;
    heightAided = other.heightAided;
    converged = other.converged;
    note = other.note;
    System.arraycopy(other.attitude, 0, attitude, 0, 4);
    System.arraycopy(other.attitudeSigma, 0, attitudeSigma, 0, 3);
    System.arraycopy(other.imuBias, 0, imuBias, 0, 6);
    System.arraycopy(other.imuBiasSigma, 0, imuBiasSigma, 0, 6);
    System.arraycopy(other.sensorUse, 0, sensorUse, 0, sensorUse.length);
  }
}
