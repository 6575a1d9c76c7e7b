package lnss.rig.acceptance;

import lnss.world.user.Course;

/** The fastest kind of user that a device must serve. Each includes those before it. */
public enum Vehicle {
  ROVER("users that stand, or move at up to 7 m/s"),
  LANDER("users that stand, drive, or land from 100 km at up to 1700 m/s"),
  ORBITER("users that stand, drive, land, or orbit at up to 500 km");

  /** In m/s. */
  public static final double ROVER_SPEED = 7;

  public static final double LANDER_SPEED = 1700;

  public final String users;

  Vehicle(String users) {
    this.users = users;
  }

  public boolean includes(Vehicle other) {
    return compareTo(other) >= 0;
  }

  /** The slowest kind that can follow the course. */
  public static Vehicle of(Course course) {
    return course.inOrbit()
        ? ORBITER
        : course.flies() || course.speed() > ROVER_SPEED ? LANDER : ROVER;
  }
}
