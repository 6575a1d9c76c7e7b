package lnss.world.orbit;

/**
 * Which forces act besides the Moon's central attraction.
 *
 * @param degree of the harmonics; below 2 the Moon is a point mass
 * @param radiation Cr·A/m in m²/kg; 0 turns radiation pressure off
 */
public record Forces(boolean earth, boolean sun, int degree, int order, double radiation) {
  public static final Forces POINT_MASS = new Forces(false, false, 0, 0, 0);
  public static final Forces EARTH_ONLY = new Forces(true, false, 0, 0, 0);
  public static final Forces EARTH_AND_J2 = new Forces(true, false, 2, 0, 0);
  public static final Forces FULL = new Forces(true, true, 12, 12, 0.0021176);
}
