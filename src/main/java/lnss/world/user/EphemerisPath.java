package lnss.world.user;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import lnss.io.Progress;
import lnss.world.moon.Attitude;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Orbit;
import lnss.world.orbit.StateTable;

/**
 * A lander or an orbiter that follows an ephemeris file. It rests before the first state and after
 * the last.
 */
final class EphemerisPath implements Motion {
  private final StateTable table;
  private final Orbit orbit;
  private final Attitude attitude;
  private final double seconds;
  private final double[] inertial = new double[6];

  EphemerisPath(Path file, Environment environment, double seconds, Progress progress) {
    this.seconds = seconds;
    table = StateTable.ofVehicle(file, environment, seconds, progress);
    orbit = table.fly(0, environment, 0);
    attitude = new Attitude(environment.sky());
    PathAudit.warnIfShort(file, table.from(), table.to(), seconds, progress);
  }

  @Override
  public DoubleSummaryStatistics heights() {
    return table.heights(seconds);
  }

  @Override
  public void state(double t, double[] out) {
    double within = Math.max(table.from(), Math.min(table.to(), t));
    // The orbit's last piece ends just short of the table's end; past it a lander would fall.
    double asked = Math.min(within, Math.nextDown(table.to()));
    orbit.state(asked, inertial);
    attitude.at(asked).toMeanEarth(inertial, out);
    if (within != t) {
      Arrays.fill(out, 3, 6, 0);
    }
  }
}
