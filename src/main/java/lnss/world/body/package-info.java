/**
 * A vehicle as a rigid body: its attitude, its antenna's mount, and its sensors.
 *
 * <p>It may use the Moon, orbits, terrain and the user's motion.
 */
package lnss.world.body;
