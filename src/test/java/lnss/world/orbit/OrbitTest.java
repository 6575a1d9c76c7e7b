package lnss.world.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import lnss.Fixtures;
import lnss.Orekit;
import lnss.io.Progress;
import lnss.world.moon.Moon;
import lnss.world.moon.Vectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrbitTest {
  private static final double MONTH = 30 * 86_400.0;

  private static double[] fly(Orbit orbit, double seconds) {
    double[] state = new double[6];
    for (double t = 0; t <= seconds; t += seconds / 100) {
      orbit.state(t, state);
    }
    orbit.state(seconds, state);
    return state;
  }

  @Test
  void anOrbitIsTheSameWhetherOrNotItWasPreparedAhead() {
    Environment moon = Fixtures.quick().environment(Progress.NONE);
    for (Satellite.Keplerian satellite : Constellation.Frozen.PAPER.untrimmed()) {
      var ahead =
          new DormandPrince(new ForceModel(moon, false), satellite.inertial(moon.sky(), moon.gm()));
      ahead.prepare(5000);
      Orbit prepared = new Orbit(satellite.prn(), moon.sky(), 20_000, ahead);
      Orbit raced = moon.fly(satellite, Integrator.REFERENCE, 20_000);
      HeadStart.give(List.of(raced), 10_000, 20_000);
      List<Orbit> orbits =
          List.of(raced, prepared, moon.fly(satellite, Integrator.REFERENCE, 20_000));
      for (double t = 0; t < 20_000; t += 97) {
        double[][] states = new double[3][6];
        for (int k = 0; k < 3; k++) {
          orbits.get(k).state(t, states[k]);
        }
        assertThat(states[2]).doesNotContain(Double.NaN).isEqualTo(states[0]).isEqualTo(states[1]);
      }
    }
  }

  @Test
  void statesMatchTheReference(@TempDir Path out) {
    Fixtures.done(out, "propagate", Fixtures.REFERENCE.resolve("pole.toml"));
    Map<String, Fixtures.Row> ours =
        Fixtures.table(out.resolve("states.csv")).stream()
            .collect(
                Collectors.toMap(row -> row.text("elapsed_s") + " " + row.text("prn"), row -> row));
    assertThat(Fixtures.table(Fixtures.REFERENCE.resolve("pole-states.csv")))
        .hasSize(32)
        .allSatisfy(
            row ->
                assertThat(
                        Fixtures.gap(
                            row.numbers("x_m", "y_m", "z_m"),
                            ours.get(row.text("elapsed_s") + " " + row.text("prn"))
                                .numbers("x_m", "y_m", "z_m"),
                            0))
                    .isLessThan(25));
  }

  @ParameterizedTest
  @CsvSource({"2,0", "12,12", "20,7", "60,60"})
  void gravityAgreesWithOrekit(int degree, int order) {
    Environment environment =
        Fixtures.quick("forces.gravity_degree=" + degree, "forces.gravity_order=" + order)
            .environment(Progress.NONE);
    var ours = new Harmonics(environment.gravity(), degree, order, false);
    var theirs = Orekit.gravity(environment);
    var random = new Random(degree);
    double[] found = new double[3];
    for (int i = 0; i < 50; i++) {
      Vector3D r =
          new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize()
              .scalarMultiply(1.75e6 * (1 + i * i / 500.0));
      ours.acceleration(r.getX(), r.getY(), r.getZ(), found);
      assertThat(found)
          .containsExactly(theirs.gradient(Orekit.date(0), r, environment.gm()), within(1e-14));
    }
  }

  @Test
  void bothIntegratorsStayWithinAMetreOfOrekitForThirtyDays() {
    Environment environment = Fixtures.quick("forces.srp_m2_per_kg=0").environment(Progress.NONE);
    for (Satellite satellite : Constellation.Frozen.PAPER.untrimmed().subList(3, 5)) {
      double[] theirs =
          Orekit.propagator(environment, satellite, 1e-7)
              .propagate(Orekit.date(MONTH))
              .getPosition()
              .toArray();
      assertThat(
              Fixtures.gap(
                  fly(environment.fly(satellite, Integrator.REFERENCE, MONTH), MONTH), theirs, 0))
          .isLessThan(1);
      assertThat(
              Fixtures.gap(
                  fly(environment.fly(satellite, Integrator.FAST, MONTH), MONTH), theirs, 0))
          .isLessThan(1);
    }
  }

  /** The second month has a total eclipse of the Moon. */
  @ParameterizedTest
  @ValueSource(strings = {"2027-01-01", "2028-12-20"})
  void theFastIntegratorFollowsTheReferenceThroughShadows(String start) {
    Environment environment = Fixtures.quick("start=" + start).environment(Progress.NONE);
    assertThat(Constellation.Frozen.PAPER.untrimmed())
        .allSatisfy(
            satellite ->
                assertThat(
                        Fixtures.gap(
                            fly(environment.fly(satellite, Integrator.FAST, MONTH), MONTH),
                            fly(environment.fly(satellite, Integrator.REFERENCE, MONTH), MONTH),
                            0))
                    .isLessThan(0.2));
  }

  @Test
  void radiationPushesAwayFromTheSunAndStopsInShadow() {
    Environment environment =
        Fixtures.quick()
            .environment(Progress.NONE)
            .withForces(new Forces(false, false, 0, 0, 0.01));
    double[] sun = new double[3];
    environment.sky().sun(0, sun);
    double distance = Vectors.norm(sun);
    ToDoubleFunction<Double> push =
        along -> {
          double[] state = {
            along * sun[0] / distance, along * sun[1] / distance, along * sun[2] / distance, 0, 0, 0
          };
          return Vectors.dot(
                      Arrays.copyOfRange(
                          new ForceModel(environment, false).computeDerivatives(0, state), 3, 6),
                      sun)
                  / distance
              + environment.gm() / (along * Math.abs(along));
        };
    assertThat(push.applyAsDouble(5e6))
        .isCloseTo(
            -0.01 * 4.56e-6 * Math.pow(149_597_870_700.0 / distance, 2), withinPercentage(0.1));
    assertThat(push.applyAsDouble(-5e6)).isCloseTo(0, within(1e-14));
  }

  @Test
  void theTrimMatchesTheIndependentModel() {
    double[] found =
        Constellation.Frozen.PAPER
            .satellites(Fixtures.scenario().environment(Progress.NONE))
            .stream()
            .mapToDouble(satellite -> satellite.elements().a() / 1000)
            .toArray();
    assertThat(found)
        .containsExactly(
            new double[] {6212.87, 6216.87, 6214.57, 6212.52, 6213.10, 6216.88, 6214.40, 6212.51},
            within(0.015));
  }

  @Property(seed = "4", tries = 200)
  void elementsSurviveTheRoundTrip(@ForAll long seed) {
    var random = new Random(seed);
    RealMatrix axes = MatrixUtils.createRealIdentityMatrix(3);
    double[] state =
        new Elements(
                random.nextDouble(2e6, 3e7),
                random.nextDouble(0.9),
                random.nextDouble(3.1),
                random.nextDouble(6),
                random.nextDouble(6),
                random.nextDouble(6))
            .toState(Moon.GM, axes);
    assertThat(Elements.of(state, Moon.GM, axes).toState(Moon.GM, axes))
        .containsExactly(state, within(1e-3));
  }

  @Test
  void anImpactNamesTheSatelliteAndTheDate(@TempDir Path out) {
    Fixtures.Ran ran =
        Fixtures.lnss(
            "run --link memory --set satellite.1.prn=7 --set satellite.1.a_km=3000 --set satellite.1.e=0.45 --set satellite.1.i_deg=50 --set satellite.1.mean_anomaly_deg=180 --out",
            out);
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err())
        .contains("satellite 7 sinks below 50 km", "satellite 7 hits the Moon at 2027-01-01T01:5");
    assertThat(Fixtures.json(out.resolve("summary.json")).flag("partial")).isTrue();
  }
}
