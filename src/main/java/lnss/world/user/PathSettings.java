package lnss.world.user;

/**
 * What the scenario adds to a path's file.
 *
 * @param grounded whether the terrain will give its heights, so that the file may lack them
 * @param mapped whether the scenario has terrain
 * @param speed in m/s, for a route without times; 0 if none is given
 * @param oriented whether anything depends on the attitude, so that its columns are read
 */
public record PathSettings(boolean grounded, boolean mapped, double speed, boolean oriented) {
  public static final PathSettings NONE = new PathSettings(false, false, 0, false);
}
