package lnss.world.body;

import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A rigid body at one instant, relative to the Moon.
 *
 * @param time in seconds from the start
 * @param position in ME axes, of the point that follows the path and carries the sensors
 * @param rate the angular rate, in body axes
 */
record BodyState(
    double time, Vector3D position, Vector3D velocity, Rotation attitude, Vector3D rate) {}
