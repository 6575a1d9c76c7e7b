package lnss.firmware.receiver;

/** The local east, north and up unit vectors at a position, in ME axes. */
public final class LocalAxes {
  /**
   * Within this many metres of the polar axis, north is set by a fixed longitude, because the noise
   * of a fix would otherwise make it swing.
   */
  private static final double POLE_ZONE = 1000;

  public final double[] east = new double[3];
  public final double[] north = new double[3];
  public final double[] up = new double[3];
  private final double poleCos;
  private final double poleSin;

  /** The longitude, in degrees, defines north and east close to a pole. */
  public LocalAxes(double poleLongitudeDeg) {
    poleCos = StrictMath.cos(Math.toRadians(poleLongitudeDeg));
    poleSin = StrictMath.sin(Math.toRadians(poleLongitudeDeg));
  }

  public static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  public static double distance(double[] a, double[] b) {
    double x = a[0] - b[0];
    double y = a[1] - b[1];
    double z = a[2] - b[2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  public void moveTo(double[] position) {
    double inverse = 1 / Math.sqrt(dot(position, position));
    for (int i = 0; i < 3; i++) {
      up[i] = position[i] * inverse;
    }
    boolean atPole = position[0] * position[0] + position[1] * position[1] < POLE_ZONE * POLE_ZONE;
    east[0] = atPole ? -poleSin : -up[1];
    east[1] = atPole ? poleCos : up[0];
    east[2] = 0;
    double tilt = dot(east, up);
    double scale = 1 / Math.sqrt(dot(east, east) - tilt * tilt);
    for (int i = 0; i < 3; i++) {
      east[i] = (east[i] - tilt * up[i]) * scale;
    }
    north[0] = up[1] * east[2] - up[2] * east[1];
    north[1] = up[2] * east[0] - up[0] * east[2];
    north[2] = up[0] * east[1] - up[1] * east[0];
  }

  /** aᵀ·P·b for the position block of a 4×4 covariance. */
  public static double project(double[] a, double[] covariance, double[] b) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      sum +=
          a[i]
              * (covariance[4 * i] * b[0]
                  + covariance[4 * i + 1] * b[1]
                  + covariance[4 * i + 2] * b[2]);
    }
    return sum;
  }

  /** As {@link Math#atan2}, to 1e-9, but several times faster and the same on every processor. */
  public static double angle(double y, double x) {
    double small = Math.min(Math.abs(x), Math.abs(y));
    double large = Math.max(Math.abs(x), Math.abs(y));
    // Rotating by 45° keeps the argument of the arctangent's series under tan 22.5°.
    boolean turned = small > 0.41421356 * large;
    double t = turned ? (small - large) / (small + large) : large == 0 ? 0 : small / large;
    double s = t * t;
    double q = s * s;
    double even = 1 + q * (1.0 / 5 + q * (1.0 / 9 + q * (1.0 / 13 + q * (1.0 / 17))));
    double odd = 1.0 / 3 + q * (1.0 / 7 + q * (1.0 / 11 + q * (1.0 / 15 + q * (1.0 / 19))));
    double angle = t * (even - s * odd) + (turned ? Math.PI / 4 : 0);
    angle = Math.abs(y) > Math.abs(x) ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }
}
