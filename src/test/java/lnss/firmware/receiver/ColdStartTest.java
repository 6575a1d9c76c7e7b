package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColdStartTest {
  private final ColdStart search = new ColdStart();

  private static Measurements lost(Scene scene, double t) {
    Measurements in = scene.at(t);
    Arrays.fill(in.approximatePosition, 0);
    return in;
  }

  private void assertFound(Measurements in, Vector3D place) {
    assertThat(search.search(in)).isEqualTo(Solution.Status.FIX);
    assertThat(Scene.vector(in.approximatePosition).distance(place)).isCloseTo(0, within(0.01));
  }

  @Test
  void fourOrMoreSatellitesNeedNeitherTheMapHeightNorAUserAtRest() {
    var scene = new Scene(5);
    scene.start = Scene.START.add(100e3, Scene.UP);
    scene.velocity = Scene.local(1600, 0, 0);
    assertFound(lost(scene, 0), scene.start);
  }

  @Test
  void threeSatellitesFindAUserAtRestOnTheMapHeight() {
    var scene = new Scene(3);
    scene.start = Scene.START.add(4000, Scene.UP);
    Measurements in = lost(scene, 0);
    in.mapHeight = 4000;
    assertFound(in, scene.start);
  }

  /** Errors this small are linear, so the result is the weighted mean that Hipparchus gives. */
  @Test
  void rangeDopplerAndHeightEachPullWithTheirOwnWeight() {
    Measurements in = lost(new Scene(3), 0);
    in.signals[1].range += 20;
    in.signals[2].rangeRate += 0.3;
    in.mapHeight = 150;
    RealMatrix design = MatrixUtils.createRealMatrix(7, 5);
    for (int axis = 0; axis < 3; axis++) {
      var moved = new Scene(3);
      moved.start =
          Scene.START.add(Scene.vector(MatrixUtils.createRealIdentityMatrix(3).getRow(axis)));
      Measurements there = moved.at(0);
      Measurements here = new Scene(3).at(0);
      for (int k = 0; k < 3; k++) {
        design.setEntry(k, axis, (there.signals[k].range - here.signals[k].range) / 5);
        design.setEntry(3 + k, axis, (there.signals[k].rangeRate - here.signals[k].rangeRate) / 3);
        design.setEntry(k, 3, 1);
        design.setEntry(3 + k, 4, 1);
      }
      design.setEntry(6, axis, Scene.UP.toArray()[axis] / 100);
    }
    double[] shift =
        MatrixUtils.inverse(design.transposeMultiply(design))
            .multiplyTransposed(design)
            .operate(new double[] {0, 20 / 5.0, 0, 0, 0, 0.3 / 3, 150 / 100.0});
    assertThat(search.search(in)).isEqualTo(Solution.Status.FIX);
    assertThat(Scene.vector(in.approximatePosition).subtract(Scene.START).toArray())
        .containsExactly(Arrays.copyOf(shift, 3), within(0.1));
  }

  /** Two satellites that fly in one plane with the Moon's centre cannot tell its sides apart. */
  private static Measurements mirrored(double t, Vector3D normal) {
    Measurements in = lost(new Scene(2), 0);
    in.time = t;
    for (Signal signal : Arrays.copyOf(in.signals, 2)) {
      Vector3D place = Scene.vector(signal.position);
      Vector3D speed = Scene.vector(signal.velocity);
      place = place.subtract(place.dotProduct(normal), normal);
      speed = speed.subtract(speed.dotProduct(normal), normal);
      Scene.set(signal.position, place);
      Scene.set(signal.velocity, speed);
      signal.range = place.distance(Scene.START);
      signal.rangeRate = place.subtract(Scene.START).normalize().dotProduct(speed);
    }
    return in;
  }

  @ParameterizedTest
  @CsvSource({"1800,FIX", "1801,TOO_FEW_SATELLITES"})
  void anEpochUpToHalfAnHourOldTellsTheSolutionsOfTwoSatellitesApart(
      double later, Solution.Status status) {
    assertThat(search.search(mirrored(100, Scene.local(1, 0, 0.1).normalize())))
        .isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    Measurements in = mirrored(100 + later, Scene.local(0.6, 0.8, 0.1).normalize());
    assertThat(search.search(in)).isEqualTo(status);
    assertThat(in.approximatePosition)
        .containsExactly(
            status == Solution.Status.FIX ? Scene.START.toArray() : new double[3], within(0.01));
  }

  @Test
  void oneSatelliteOrAHeightThatSaysNothingIsTooLittle() {
    assertThat(search.search(lost(new Scene(1), 0))).isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    Measurements in = lost(new Scene(2), 0);
    in.mapHeightSigma = 50e3;
    assertThat(search.search(in)).isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
  }

  @ParameterizedTest
  @CsvSource({"-25e3,FIX", "-35e3,NO_CONVERGENCE", "990e3,FIX", "1010e3,NO_CONVERGENCE"})
  void aPlaceInsideTheMoonOrFarAboveItIsNoSolution(double height, Solution.Status status) {
    var scene = new Scene(8);
    scene.start = Scene.START.add(height, Scene.UP);
    assertThat(search.search(lost(scene, 0))).isEqualTo(status);
  }

  /** From 100 km up, the limb of a Moon 30 km smaller than the sphere is 21.7° down. */
  @ParameterizedTest
  @CsvSource({"-21,FIX", "-23,NO_CONVERGENCE"})
  void aPlaceWithASatelliteBehindTheMoonIsNoSolution(double elevationDeg, Solution.Status status) {
    var scene = new Scene(8);
    scene.start = Scene.START.add(100e3, Scene.UP);
    Measurements in = lost(scene, 0);
    double elevation = Math.toRadians(elevationDeg);
    Scene.set(
        in.signals[7].position,
        scene.start.add(6e6, Scene.local(Math.cos(elevation), 0, Math.sin(elevation))));
    in.signals[7].range = 6e6 + scene.bias;
    assertThat(search.search(in)).isEqualTo(status);
  }

  /** Satellites in one plane give the same ranges at the user's mirror image. */
  @ParameterizedTest
  @CsvSource({"0,FIX", "7,FIX", "300,AMBIGUOUS"})
  void dopplerTellsASlowUserFromItsMirrorImage(double speed, Solution.Status status) {
    Measurements in = lost(new Scene(4), 0);
    Vector3D normal = Scene.local(1, 0, 0.1).normalize();
    for (Signal signal : Arrays.copyOf(in.signals, 4)) {
      Vector3D place = Scene.vector(signal.position);
      place = place.subtract(place.dotProduct(normal), normal);
      Scene.set(signal.position, place);
      signal.range = place.distance(Scene.START);
      signal.rangeRate =
          place
              .subtract(Scene.START)
              .normalize()
              .dotProduct(Scene.vector(signal.velocity).subtract(speed, Scene.NORTH));
    }
    assertThat(search.search(in)).isEqualTo(status);
    assertThat(in.approximatePosition)
        .containsExactly(
            status == Solution.Status.FIX ? Scene.START.toArray() : new double[3],
            within(0.01 + speed));
  }

  @Test
  void threeSatellitesGiveNoPositionToAUserInFlight() {
    var scene = new Scene(3);
    scene.velocity = Scene.local(900, 400, 0);
    assertThat(search.search(lost(scene, 0))).isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
  }
}
