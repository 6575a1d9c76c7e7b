package lnss.world.body;

import lnss.world.terrain.Terrain;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** The attitude that a vehicle aims for, when only its motion is given. */
final class Pointing {
  /** Below this speed in m/s, a vehicle keeps its heading. */
  private static final double CREEPING = 1e-9;

  /** Below this specific force in m/s², a lander coasts, and flies level. */
  private static final double COASTING = 0.05;

  /** Half of the span over which a rover feels the ground's slope, in metres. */
  private static final double WHEELBASE = 1;

  private final Equipment.Kind kind;
  private final Terrain terrain;

  /** The right axis of the last aim. */
  private Vector3D right;

  /** The heading is a direction in ME axes, which need not be level. */
  Pointing(Equipment.Kind kind, Terrain terrain, Vector3D position, Vector3D heading) {
    this.kind = kind;
    this.terrain = terrain;
    right = heading.crossProduct(position).normalize();
  }

  /** The specific force is in ME axes. */
  Rotation aim(Vector3D position, Vector3D velocity, Vector3D force) {
    Vector3D up = position.normalize();
    if (kind == Equipment.Kind.LANDER) {
      return standingOn(force.getNorm() < COASTING ? up : force.normalize());
    }
    Vector3D normal = groundNormal(position, up);
    Vector3D across = velocity.crossProduct(normal);
    // A motion that is nearly vertical has no track to point along.
    if (across.getNorm() < CREEPING + 0.1 * velocity.getNorm()) {
      return standingOn(normal);
    }
    right = across.normalize();
    return Attitudes.ofAxes(velocity, normal.negate());
  }

  /** With that up axis, and as little turn about it as possible. */
  private Rotation standingOn(Vector3D up) {
    Vector3D forward = up.crossProduct(right);
    forward = forward.getNorm() < 1e-6 ? up.orthogonal() : forward;
    right = forward.crossProduct(up).normalize();
    return Attitudes.ofAxes(forward, up.negate());
  }

  private Vector3D groundNormal(Vector3D position, Vector3D up) {
    Vector3D normal = up;
    Vector3D along = up.orthogonal();
    for (int k = 0; k < 2 && !terrain.isEmpty(); k++, along = up.crossProduct(along)) {
      double rise =
          terrain.height(position.add(WHEELBASE, along).toArray())
              - terrain.height(position.subtract(WHEELBASE, along).toArray());
      normal = Double.isNaN(rise) ? normal : normal.subtract(rise / (2 * WHEELBASE), along);
    }
    return normal.normalize();
  }
}
