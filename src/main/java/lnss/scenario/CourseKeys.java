package lnss.scenario;

import java.util.List;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.world.user.Course;
import org.jspecify.annotations.Nullable;

/** Reads the keys of {@code [user]} or {@code [[station]]} that give a motion without a file. */
final class CourseKeys {
  /** The lowest orbit that clears most of the Moon's mountains, in metres. */
  private static final double LOWEST_ORBIT = 10_000;

  private CourseKeys() {}

  /** Null if they leave the user standing. */
  static @Nullable Course read(Section table) {
    var course =
        new Course(
            table.optional("speed_mps", 0, 0, Course.FASTEST),
            table.optional("heading_deg", 0, -360, 360),
            table.optional("turn_radius_m", 0, -1e6, 1e6),
            table.has("land_after") ? table.span("land_after", null, Durations.SECOND) / 1e9 : 0,
            table.has("in_orbit") && table.flag("in_orbit", false));
    for (String key : List.of("speed_mps", "turn_radius_m", "land_after")) {
      if (course.inOrbit() && table.has(key)) {
        throw table.problem(key, "and in_orbit both say how the user moves. Keep one of them.");
      }
    }
    boolean moves = course.speed() > 0 || course.flies();
    for (String key : List.of("heading_deg", "turn_radius_m")) {
      if (!moves && table.has(key) && !table.has("speed_mps")) {
        throw table.problem(key, "needs a motion. Set speed_mps too, or remove it.");
      }
    }
    return moves ? course : null;
  }

  /** Whether it says no more than a route without times needs. */
  static boolean isSpeedAlone(Course course) {
    return course.equals(new Course(course.speed(), 0, 0, 0, false));
  }

  /** Refuses a course that the rest of the place contradicts, or that no vehicle could follow. */
  static void check(Section table, Course course, Place place) {
    String key =
        course.inOrbit()
            ? "in_orbit"
            : course.flies()
                ? "land_after"
                : place.trajectory() == null
                    ? "speed_mps"
                    : course.turnRadius() == 0 ? "heading_deg" : "turn_radius_m";
    if (place.trajectory() != null || place.livePose()) {
      throw table.problem(
          key,
          "and "
              + (place.livePose() ? "live_pose" : "trajectory")
              + " both say how the user moves. Keep one of them.");
    }
    if (course.flies() && !Double.isNaN(place.aboveGround())) {
      throw table.problem(
          key,
          "is for a user in flight. Give height_m, in place of site or height_above_ground_m.");
    }
    if (course.inOrbit() && place.site().heightM() < LOWEST_ORBIT) {
      throw table.problem(key, "needs the orbit's height. Set height_m to at least 10000.");
    }
    double acceleration = course.acceleration(place.site().heightM());
    if (acceleration > Course.STRONGEST) {
      throw table.problem(
          key,
          "needs "
              + Numbers.plain(Numbers.round(acceleration, 3))
              + " m/s², over the limit of 50. Lower speed_mps, or raise turn_radius_m or land_after.");
    }
  }
}
