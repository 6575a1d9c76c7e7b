package lnss;

import java.nio.file.Path;
import lnss.embed.Epoch;
import lnss.embed.Session;
import lnss.embed.Simulation;

/** The runs behind the figures of inertial navigation, for tests and benchmarks alike. */
public final class InertialRuns {
  private InertialRuns() {}

  /**
   * With a tactical IMU, in the "first" or the "second" world. The "lander" flies the shipped
   * landing, the "slow lander" takes the whole hour of an ephemeris, and any other vehicle is the
   * shipped rover.
   */
  public static Simulation of(String vehicle, String world) {
    Simulation run =
        switch (vehicle) {
          case "lander" ->
              Simulation.of(Path.of("firmware-config/landing.toml"))
                  .set("step", "1s")
                  .set("altimeter.rate_hz", 10)
                  .set("imu.rate_hz", 50);
          case "slow lander" ->
              Simulation.defaults()
                  .set("duration", "1h")
                  .set("user.land_after", "1h")
                  .set("user.height_m", 15_000)
                  .set("user.speed_mps", 300)
                  .set("altimeter.rate_hz", 1)
                  .set("imu.rate_hz", 10);
          default ->
              Simulation.of(Path.of("firmware-config/rover.toml"))
                  .set("duration", "90min")
                  .set("step", "10s")
                  .set("odometer.rate_hz", 1)
                  .set("imu.rate_hz", 10);
        };
    run = run.set("receiver.algorithm", "inertial");
    return world.equals("first")
        ? run
        : run.set("errors.broadcast", "flown").set("errors.multipath", true);
  }

  /**
   * How far the position's error moves in the shipped landing, in metres, over 60 s without
   * signals. It is NaN unless every epoch has a fix.
   */
  public static double outageDrift(String grade, int at, int seed) {
    Simulation run =
        Simulation.of(Path.of("firmware-config/landing.toml"))
            .set("seed", seed)
            .set("duration", at + 60 + "s")
            .set("imu.grade", grade)
            .set("receiver.algorithm", "inertial")
            .set("fault.1.kind", "outage")
            .set("fault.1.at", at + "s");
    try (Session session = run.start()) {
      double[] before = new double[3];
      Epoch epoch = session.step();
      for (; session.hasNext() && epoch.fix().isPresent(); epoch = session.step()) {
        before = epoch.used() > 0 ? epoch.errorEnu() : before;
      }
      return Fixtures.gap(epoch.errorEnu(), before, 0);
    }
  }
}
