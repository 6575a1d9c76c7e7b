package lnss.world.body;

import static java.util.Objects.requireNonNull;

import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.orbit.Environment;
import lnss.world.terrain.Terrain;
import lnss.world.user.Motion;
import lnss.world.user.Turning;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A motion with an attitude: the one that its path or poses give, or else the one with which it
 * follows its {@link Pointing}. The state at any time does not depend on the times asked for
 * before, unless they are over a minute apart.
 */
final class Body {
  /** A vehicle that starts faster than this, in m/s, is taken for a lander. */
  private static final double DRIVING = 10;

  /** The seconds over which the first acceleration is taken. No sensor samples this soon. */
  private static final double GLIMPSE = 1e-4;

  /** Over a longer gap in seconds, the attitude loop runs only for the last {@link #SETTLING}. */
  private static final double LONG_GAP = 60;

  private static final double SETTLING = 10;

  private final Motion motion;
  private final @Nullable PoseBridge bridge;
  private final Equipment equipment;
  private final Terrain terrain;
  private final FreeFall freeFall;
  private final Progress progress;
  private final double[] scratch = new double[6];
  private @Nullable BodyState last;
  private @Nullable Pointing pointing;
  private @Nullable AttitudeLoop loop;
  private long ticks;
  private Vector3D velocityAtTick = Vector3D.ZERO;

  Body(Motion path, Equipment equipment, Environment environment, Progress progress) {
    bridge = path.livePose() == null ? null : new PoseBridge(path);
    motion = bridge == null ? path : bridge;
    this.equipment = equipment;
    this.progress = progress;
    terrain = environment.terrain();
    freeFall = new FreeFall(environment);
  }

  /** Call it with the time of each epoch, before any time up to that is asked for. */
  void approach(double epoch) {
    if (bridge != null) {
      bridge.reach(epoch, last == null ? null : last.attitude());
    }
  }

  /** Times are seconds from the start, and never go back. */
  BodyState at(double t) {
    if (last == null) {
      last = start();
    }
    if (t > last.time()) {
      steerUntil(t);
      motion.state(t, scratch);
      Turning given = motion.turning();
      last =
          state(
              t, given != null ? given : requireNonNull(loop).after(t - ticks * AttitudeLoop.TICK));
    }
    return last;
  }

  private BodyState start() {
    motion.state(0, scratch);
    Turning given = motion.turning();
    BodyState first =
        state(0, given != null ? given : new Turning(Rotation.IDENTITY, Vector3D.ZERO));
    if (given != null) {
      return first;
    }
    double[] axes = motion.axes(scratch);
    double heading = Math.toRadians(equipment.headingDeg());
    var facing =
        new Vector3D(
            Math.sin(heading),
            new Vector3D(axes[0], axes[1], axes[2]),
            Math.cos(heading),
            new Vector3D(axes[3], axes[4], axes[5]));
    velocityAtTick = first.velocity();
    motion.state(GLIMPSE, scratch);
    boolean tracks =
        velocity().crossProduct(position().normalize()).getNorm() > 0.001 * velocity().getNorm();
    pointing = new Pointing(kind(first), terrain, position(), tracks ? velocity() : facing);
    Rotation aim = aim(GLIMPSE, GLIMPSE);
    velocityAtTick = first.velocity();
    loop = new AttitudeLoop(aim);
    return new BodyState(0, first.position(), first.velocity(), aim, Vector3D.ZERO);
  }

  private Equipment.Kind kind(BodyState first) {
    if (equipment.kind() != null) {
      return equipment.kind();
    }
    boolean fast = first.velocity().getNorm() > DRIVING;
    progress.note(
        "the vehicle has no attitude of its own, and starts at "
            + Numbers.fixed(first.velocity().getNorm(), 1)
            + (fast
                ? " m/s, so it points along its thrust as a lander does"
                : " m/s, so it points along its track as a rover does")
            + ". The key vehicle sets this");
    return fast ? Equipment.Kind.LANDER : Equipment.Kind.ROVER;
  }

  private void steerUntil(double t) {
    if (loop != null && t - ticks * AttitudeLoop.TICK > LONG_GAP) {
      ticks = (long) ((t - SETTLING) / AttitudeLoop.TICK);
      motion.state(ticks * AttitudeLoop.TICK - GLIMPSE, scratch);
      velocityAtTick = velocity();
      motion.state(ticks * AttitudeLoop.TICK, scratch);
      loop = new AttitudeLoop(aim(ticks * AttitudeLoop.TICK, GLIMPSE));
    }
    while (loop != null && (ticks + 1) * AttitudeLoop.TICK <= t) {
      motion.state(++ticks * AttitudeLoop.TICK, scratch);
      loop.tick(aim(ticks * AttitudeLoop.TICK, AttitudeLoop.TICK));
    }
  }

  /** For the state in hand, which lies that span after the last one that was aimed for. */
  private Rotation aim(double t, double span) {
    Vector3D acceleration =
        bridge != null
            ? bridge.acceleration()
            : velocity().subtract(velocityAtTick).scalarMultiply(1 / span);
    velocityAtTick = velocity();
    return requireNonNull(pointing)
        .aim(
            position(),
            velocity(),
            acceleration.subtract(freeFall.acceleration(t, position(), velocity())));
  }

  private BodyState state(double t, Turning turning) {
    return new BodyState(t, position(), velocity(), turning.attitude(), turning.rate());
  }

  private Vector3D position() {
    return new Vector3D(scratch[0], scratch[1], scratch[2]);
  }

  private Vector3D velocity() {
    return new Vector3D(scratch[3], scratch[4], scratch[5]);
  }
}
