package lnss.rig.event;

/**
 * One scored epoch of the main receiver, for those who watch.
 *
 * @param east the east error in metres
 * @param north the north error in metres
 * @param up the vertical error in metres
 * @param sky for each tracked satellite: PRN, azimuth and elevation in degrees, C/N0, and 1 if it
 *     was used
 * @param place the true ME position; empty for an epoch that was skipped
 */
public record ScoredEpoch(
    double elapsed,
    String status,
    double visible,
    double hdop,
    double east,
    double north,
    double up,
    double horizontalSigma,
    double protection,
    double latencyMs,
    float[] sky,
    double[] place) {
  public static final int SKY_FIELDS = 5;

  public double horizontal() {
    return Math.sqrt(east * east + north * north);
  }
}
