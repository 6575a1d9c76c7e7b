package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.plugin.AlgorithmSpec;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.junit.jupiter.api.Test;

class SolverTest {
  /** Satellites in random directions above a site, with exact ranges and a clock bias of 1 km. */
  private static Measurements sky(Random random, Site site, int count) {
    var in = new Measurements();
    double[] axes = site.axes();
    in.count = count;
    for (int k = 0; k < count; k++) {
      Signal signal = in.signals[k];
      double azimuth = 2 * Math.PI * (k + random.nextDouble(0.7)) / count;
      double elevation = k == 0 ? 1.4 : random.nextDouble(0.1, 0.9);
      double distance = random.nextDouble(2e6, 1e7);
      Arrays.setAll(
          signal.position,
          i ->
              site.position()[i]
                  + distance
                      * (Math.cos(elevation)
                              * (Math.sin(azimuth) * axes[i] + Math.cos(azimuth) * axes[i + 3])
                          + Math.sin(elevation) * axes[i + 6]));
      signal.prn = k + 1;
      signal.range = distance + 1000;
      signal.noiseSigma = random.nextDouble(0.5, 3);
      signal.rateSigma = 0.02;
      signal.used = true;
    }
    in.mapHeightSigma = 1;
    System.arraycopy(site.position(), 0, in.approximatePosition, 0, 3);
    return in;
  }

  private static Solution solve(String name, Measurements in) {
    Algorithm algorithm = new AlgorithmSpec(name, Map.of(), null).build();
    var out = new Solution();
    algorithm.solve(in, out);
    algorithm.monitor(in, out);
    return out;
  }

  private static Site anywhere(Random random) {
    return new Site(
        random.nextInt(5) == 0 ? -90 : random.nextDouble(-90, 90),
        random.nextDouble(-180, 180),
        random.nextDouble(-5000, 20_000));
  }

  @Property(seed = "1", tries = 300)
  void aColdStartFindsAnySiteOrSaysThatItCannot(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 12) int count) {
    var random = new Random(seed);
    Site site = anywhere(random);
    Measurements in = sky(random, site, count);
    Arrays.fill(in.approximatePosition, 0);
    Solution.Status status = new ColdStart().search(in);
    assertThat(status == Solution.Status.FIX || (count == 4 && status == Solution.Status.AMBIGUOUS))
        .as("%s", status)
        .isTrue();
    if (status == Solution.Status.FIX) {
      assertThat(Fixtures.gap(solve("least-squares", in).position, site.position(), 0))
          .isLessThan(1e-3);
    }
  }

  @Property(seed = "2", tries = 200)
  void theNormalEquationsAgreeWithQr(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 30) int count) {
    var random = new Random(seed);
    Site site = anywhere(random);
    Measurements in = sky(random, site, count);
    var design = new DMatrixRMaj(count, 4);
    var errors = new DMatrixRMaj(count, 1);
    double[] towards = new double[3];
    for (int k = 0; k < count; k++) {
      Signal signal = in.signals[k];
      signal.lineOfSight(site.position(), towards);
      // Small, since the reference is linear.
      errors.set(k, 0.01 * random.nextGaussian());
      signal.range += errors.get(k) * signal.noiseSigma;
      for (int i = 0; i < 4; i++) {
        design.set(k, i, (i < 3 ? -towards[i] : 1) / signal.noiseSigma);
      }
    }
    DMatrixRMaj covariance = CommonOps_DDRM.multTransA(design, design, null);
    CommonOps_DDRM.invert(covariance);
    var qr = LinearSolverFactory_DDRM.qr(count, 4);
    var shift = new DMatrixRMaj(4, 1);
    qr.setA(design);
    qr.solve(errors, shift);
    Solution found = solve("least-squares", in);
    for (int i = 0; i < 4; i++) {
      assertThat(found.position[i])
          .isCloseTo((i < 3 ? site.position()[i] : 1000) + shift.get(i), within(1e-5));
    }
    assertThat(found.covariance)
        .containsExactly(covariance.data, within(1e-3 * covariance.get(3, 3)));
  }

  @Test
  void threeSatellitesNeedTheHeight() {
    Measurements in = sky(new Random(1), Site.SOUTH_POLE, 3);
    in.approximatePosition[0] = 20_000;
    assertThat(solve("least-squares", in).status).isEqualTo(Solution.Status.TOO_FEW_SATELLITES);
    assertThat(Fixtures.gap(solve("height-aided", in).position, Site.SOUTH_POLE.position(), 0))
        .isLessThan(1e-3);
  }

  @Test
  void satellitesOnOneConeAreSingular() {
    Measurements in = sky(new Random(1), Site.SOUTH_POLE, 6);
    for (int k = 0; k < 6; k++) {
      System.arraycopy(
          new double[] {3e6 * Math.cos(k), 3e6 * Math.sin(k), -Moon.RADIUS - 4e6},
          0,
          in.signals[k].position,
          0,
          3);
      in.signals[k].range = 5e6;
    }
    assertThat(solve("least-squares", in).status).isEqualTo(Solution.Status.SINGULAR_GEOMETRY);
  }

  @Test
  void rangesThatFitNoPlaceDoNotConverge() {
    Measurements in = sky(new Random(1), Site.SOUTH_POLE, 5);
    in.signals[2].range += 5e7;
    assertThat(new ColdStart().search(in)).isEqualTo(Solution.Status.NO_CONVERGENCE);
  }

  @Test
  void fiveSatellitesDetectButCannotExclude() {
    Measurements in = sky(new Random(3), Site.SOUTH_POLE, 5);
    in.signals[2].range += 500;
    Solution found = solve("raim", in);
    assertThat(found.integrity).isEqualTo(Solution.Integrity.ALERT);
    assertThat(found.note).contains("too few to exclude");
    assertThat(solve("raim", sky(new Random(3), Site.SOUTH_POLE, 4)).integrity)
        .isEqualTo(Solution.Integrity.UNAVAILABLE);
  }

  @Test
  void aFaultThatTheGeometryHidesShowsInTheProtectionLevel() {
    Measurements in = sky(new Random(1), Site.SOUTH_POLE, 6);
    // Five satellites near one cone cannot check the sixth, overhead.
    for (int k = 1; k < 6; k++) {
      System.arraycopy(
          new double[] {3e6 * Math.cos(k), 3e6 * Math.sin(k), -Moon.RADIUS - 4e6 - 3e3 * (k % 2)},
          0,
          in.signals[k].position,
          0,
          3);
      in.signals[k].range =
          1000 + Fixtures.gap(in.signals[k].position, Site.SOUTH_POLE.position(), 0);
    }
    in.signals[0].range += 200;
    Solution found = solve("raim", in);
    assertThat(found.integrity).isEqualTo(Solution.Integrity.PASSED);
    assertThat(Math.abs(found.position[2] + Moon.RADIUS))
        .isGreaterThan(500)
        .isLessThan(found.verticalProtection);
    assertThat(found.verticalProtection).isFinite();
  }

  @Property(seed = "4")
  void theQuickAngleAgreesWithAtan2(@ForAll short y, @ForAll short x) {
    assertThat(LocalAxes.angle(y, x)).isCloseTo(Math.atan2(y, x), within(1e-9));
  }
}
