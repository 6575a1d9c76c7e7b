package lnss.api;

/** The corrected measurements of one healthy satellite above the elevation mask. */
public final class Signal {
  /** The carrier's wavelength, in metres. */
  public static final double WAVELENGTH = 299_792_458 / 2492.028e6;

  public int prn;

  /**
   * The satellite's position at transmission, in the ME axes of the time of reception, in metres.
   */
  public final double[] position = new double[3];

  /** The satellite's velocity in ME axes, in m/s. */
  public final double[] velocity = new double[3];

  /**
   * The pseudorange in metres: geometric range plus receiver clock bias. It has been corrected for
   * the satellite's clock and for relativity.
   */
  public double range;

  /** The pseudorange rate from Doppler, in m/s: geometric range rate plus receiver clock drift. */
  public double rangeRate;

  /** Sigma of the pseudorange's tracking noise, which is independent between epochs, in metres. */
  public double noiseSigma;

  /**
   * Sigma of the broadcast orbit and clock error in the range, which persists for hours, in metres.
   */
  public double biasSigma;

  /**
   * What {@link #biasSigma} was before a base's corrections, in metres. They leave {@link
   * #rangeRate} as it is, so the change of the broadcast error still shows there. It is valid while
   * any of the epoch's signals is {@link #corrected}.
   */
  public double uncorrectedSigma;

  /**
   * The unit vector from the base to the satellite. An orbit error stays in a corrected range as
   * far as this differs from the user's own line of sight. It is valid while {@link #corrected} is
   * true.
   */
  public final double[] baseLineOfSight = new double[3];

  /** Sigma of the noise in {@link #rangeRate}, in m/s. */
  public double rateSigma;

  /**
   * The carrier phase in metres, corrected like {@link #range}. It includes an unknown constant,
   * the ambiguity. It is NaN while the carrier is not tracked.
   */
  public double phase = Double.NaN;

  /** Sigma of the noise in {@link #phase}, in metres. */
  public double phaseSigma;

  /**
   * How long the carrier has been tracked without a known break, in seconds. A cycle slip can occur
   * without resetting this time.
   */
  public double lockTime;

  /** Whether a base's differential corrections have been applied to the range and the phase. */
  public boolean corrected;

  /** Seconds since the start of the ephemeris in use. */
  public double ephemerisAge;

  /**
   * The jump that an ephemeris handover at this epoch caused in the range and phase residuals
   * (measurement minus geometric range), in metres. It is 0 without a handover, and NaN if unknown.
   */
  public double ephemerisJump;

  /** The carrier-to-noise density ratio C/N0, in dB-Hz. */
  public double cn0;

  /** Azimuth at the approximate position, in radians clockwise from north. */
  public double azimuth;

  /** Elevation at the approximate position, in radians. */
  public double elevation;

  /**
   * Whether the signal is used in the fix. It starts true; an algorithm clears it to exclude the
   * signal.
   */
  public boolean used;

  /** The total variance of the pseudorange error, in m². */
  public double rangeVariance() {
    return noiseSigma * noiseSigma + biasSigma * biasSigma;
  }

  /**
   * Returns the distance from a position, and puts the unit vector towards the satellite in {@code
   * direction}.
   */
  public double lineOfSight(double[] from, double[] direction) {
    double x = position[0] - from[0];
    double y = position[1] - from[1];
    double z = position[2] - from[2];
    double distance = Math.sqrt(x * x + y * y + z * z);
    double inverse = 1 / distance;
    direction[0] = x * inverse;
    direction[1] = y * inverse;
    direction[2] = z * inverse;
    return distance;
  }

  void copyFrom(Signal other) {
    prn = other.prn;
    System.arraycopy(other.position, 0, position, 0, 3);
    System.arraycopy(other.velocity, 0, velocity, 0, 3);
    range = other.range;
    rangeRate = other.rangeRate;
    noiseSigma = other.noiseSigma;
    biasSigma = other.biasSigma;
    uncorrectedSigma = other.uncorrectedSigma;
    System.arraycopy(other.baseLineOfSight, 0, baseLineOfSight, 0, 3);
    rateSigma = other.rateSigma;
    phase = other.phase;
    phaseSigma = other.phaseSigma;
    lockTime = other.lockTime;
    corrected = other.corrected;
    ephemerisAge = other.ephemerisAge;
    ephemerisJump = other.ephemerisJump;
    cn0 = other.cn0;
    azimuth = other.azimuth;
    elevation = other.elevation;
    used = other.used;
  }
}
