package lnss.world.user;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import lnss.world.terrain.Terrain;
import org.jspecify.annotations.Nullable;

/**
 * A motion held against the terrain: it follows the ground, or is watched so that going under it is
 * reported.
 */
public final class OverTerrain implements Motion {
  /** Seconds over which the ground's rise is taken. */
  private static final double GLIMPSE = 0.01;

  /** Metres under the ground that rounding explains. */
  private static final double TOLERANCE = 0.1;

  private final Motion motion;
  private final Terrain terrain;
  private final double clearance;
  private final Progress progress;
  private final double[] ahead = new double[3];
  private double lastGround = Double.NaN;
  private boolean warned;

  /**
   * @param clearance above the ground; NaN to keep the motion's own heights
   */
  public OverTerrain(Motion motion, Terrain terrain, double clearance, Progress progress) {
    this.motion = motion;
    this.terrain = terrain;
    this.clearance = clearance;
    this.progress = progress;
  }

  @Override
  public void state(double t, double[] out) {
    motion.state(t, out);
    double ground = terrain.height(out);
    double radius = Vectors.norm(out);
    if (Double.isNaN(clearance)) {
      double depth = Moon.RADIUS + ground - radius;
      if (depth > TOLERANCE && !warned) {
        warn(
            "at "
                + Numbers.plain(t)
                + " s the user goes under the ground, by "
                + Numbers.length(depth)
                + "; there it is taken to see as from the surface. Raise its path, or set height_above_ground_m to follow the ground");
      }
      return;
    }
    if (Double.isNaN(ground) && !warned) {
      leftTheMaps(t, out);
    }
    Arrays.setAll(ahead, i -> out[i] + GLIMPSE * out[i + 3]);
    double climb = (terrain.height(ahead) - ground) / GLIMPSE;
    double radial = Vectors.radial(out) / radius;
    lastGround = Double.isNaN(ground) ? lastGround : ground;
    double scale = (Moon.RADIUS + lastGround + clearance) / radius;
    for (int i = 0; i < 3; i++) {
      out[i + 3] =
          scale * out[i + 3]
              + ((Double.isNaN(climb) ? 0 : climb) - scale * radial) * out[i] / radius;
      out[i] *= scale;
    }
  }

  private void leftTheMaps(double t, double[] state) {
    Site site = Site.of(state);
    String where =
        "no map has a height at latitude "
            + Numbers.fixed(site.latitudeDeg(), 4)
            + "°, longitude "
            + Numbers.fixed(site.longitudeDeg(), 4)
            + "°";
    if (Double.isNaN(lastGround)) {
      throw new BadInput(
          where + ", where the user starts. Add one to data.terrain, or give height_m.");
    }
    warn(
        where
            + ", which the user reaches at "
            + Numbers.plain(t)
            + " s; it keeps its last height there");
  }

  private void warn(String what) {
    warned = true;
    progress.warn(what);
  }

  @Override
  public double[] axes(double[] state) {
    return motion.axes(state);
  }

  @Override
  public DoubleSummaryStatistics heights() {
    return motion.heights();
  }

  @Override
  public @Nullable Turning turning() {
    return motion.turning();
  }

  @Override
  public @Nullable LivePose livePose() {
    return motion.livePose();
  }

  @Override
  public void close() {
    motion.close();
  }
}
