package lnss.world.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import lnss.Fixtures;
import lnss.io.BadInput;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CourseTest {
  private static final Site START = new Site(-55, 40, 20_000);
  private static final double RADIUS = 1_757_400;

  private static Vector3D[] state(Course course, double t) {
    double[] out = new double[6];
    course.from(START).state(t, out);
    return new Vector3D[] {
      new Vector3D(out[0], out[1], out[2]), new Vector3D(out[3], out[4], out[5])
    };
  }

  private static Vector3D axis(int k) {
    return new Vector3D(Arrays.copyOfRange(START.axes(), 3 * k, 3 * k + 3));
  }

  @Test
  void theVelocityIsThePositionsRate() {
    var random = new Random(1);
    for (int k = 0; k < 200; k++) {
      var course =
          k % 4 == 0
              ? new Course(0, random.nextDouble(360), 0, 0, true)
              : new Course(
                  random.nextDouble(1700),
                  random.nextDouble(360),
                  k % 3 == 0 ? 0 : random.nextDouble(-1e6, 1e6),
                  k % 2 * 600,
                  false);
      double t = random.nextDouble(1, 900);
      assertThat(
              state(course, t + 0.01)[0]
                  .subtract(state(course, t - 0.01)[0])
                  .scalarMultiply(50)
                  .distance(state(course, t)[1]))
          .as("%s", course)
          .isLessThan(1e-3);
    }
  }

  @Test
  void aHeadingIsClockwiseFromNorthAndAPositiveRadiusTurnsRight() {
    assertThat(state(new Course(7, 90, 0, 0, false), 0)[1].distance(axis(0).scalarMultiply(7)))
        .isLessThan(1e-9);
    // Northwards, and after half a circle 200 m to the east.
    Vector3D moved =
        state(new Course(5, 0, 100, 0, false), Math.PI * 100 / 5)[0].subtract(
            new Vector3D(START.position()));
    assertThat(moved.distance(axis(0).scalarMultiply(200))).isLessThan(0.02);
  }

  @Test
  void aLanderComesToRestOnTheSphereAfterHalfTheDistanceOfItsFirstSpeed() {
    Vector3D[] landed = state(new Course(1000, 30, 0, 400, false), 500);
    assertThat(landed[0].getNorm()).isCloseTo(1_737_400, within(1e-6));
    assertThat(landed[1].getNorm()).isZero();
    assertThat(RADIUS * Vector3D.angle(landed[0], axis(2))).isCloseTo(200_000, within(1e-3));
  }

  /** In the turning frame, the acceleration is gravity with the Coriolis and centrifugal terms. */
  @Test
  void anOrbiterFallsFreely() {
    var course = new Course(0, 250, 0, 0, true);
    Vector3D[] now = state(course, 3000);
    var spin = new Vector3D(0, 0, 2.6616995e-6);
    var expected =
        new Vector3D(
            -4.90279996708864e12 / Math.pow(RADIUS, 3),
            now[0],
            -2,
            spin.crossProduct(now[1]),
            -1,
            spin.crossProduct(spin.crossProduct(now[0])));
    assertThat(state(course, 3000.5)[1].subtract(state(course, 2999.5)[1]).distance(expected))
        .isLessThan(1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      user.in_orbit=true|Set height_m to at least 10000
      user.in_orbit=true user.speed_mps=3|both say how the user moves
      user.heading_deg=30|needs a motion
      user.speed_mps=100 user.turn_radius_m=10|needs 1000 m/s², over the limit of 50
      user.land_after=1min user.site=pole|is for a user in flight
      user.speed_mps=1 user.live_pose=true|and live_pose both say
      """)
  void aCourseThatCannotBeIsRefusedWithItsCure(String keys, String says) {
    assertThatThrownBy(() -> Fixtures.quick(keys.split(" ", -1)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(says);
  }
}
