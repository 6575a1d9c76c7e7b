package lnss.api;

/**
 * The receiver's own terrain map, which gives the height of its antenna at each place. As {@link
 * Measurements#groundMap}, it gives the height of the ground instead.
 */
public interface HeightMap {
  /**
   * Returns the antenna's height above the reference sphere at an ME position, in metres, or NaN
   * outside the map. The height's gradient along the ME axes is written to {@code gradient}.
   */
  double height(double[] position, double[] gradient);

  /** The grid spacing in metres, which is also the correlation distance of the map's errors. */
  double spacing();

  /** The sigma of a height, in metres. */
  double sigma();
}
