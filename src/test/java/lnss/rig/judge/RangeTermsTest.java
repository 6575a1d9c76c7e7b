package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Observation;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

/** Each term is held to the protocol's steps, done once with it and once without. */
class RangeTermsTest {
  private static final double C = Hearing.C;
  private static final Vector3D SPIN = new Vector3D(0, 0, 2.6616995e-6);

  private final Hearing world = new Hearing();
  private final Ephemeris ephemeris = world.broadcasts.get(2);
  private final Observation observation = world.observation;
  private final Vector3D user = new Vector3D(world.site.position());

  private double[] state(double t) {
    double[] state = new double[6];
    ephemeris.state(t, state);
    return state;
  }

  private static Vector3D part(double[] state, int at) {
    return new Vector3D(state[at], state[at + 1], state[at + 2]);
  }

  /** The corrected range less the distance and the clock, without the term of that name. */
  private double residual(String without) {
    double range = observation.range[2];
    double t = 20 - range / C;
    double clock = ephemeris.clockBias + ephemeris.clockDrift * t;
    double late =
        switch (without) {
          case "the light time" -> part(state(t - clock / C), 0).distance(user);
          case "the satellite's clock in the time of transmission" -> clock;
          case "the receiver's clock in the time of transmission" -> world.truth.clock[0];
          default -> 0;
        };
    double[] state = state(t + (late - clock) / C);
    Vector3D r = part(state, 0);
    double flight = without.contains("rotation") ? 0 : r.distance(user) / C;
    return range
        + (without.equals("the satellite's clock")
            ? 0
            : without.contains("drift") ? ephemeris.clockBias : clock)
        - (without.contains("relativistic") ? 0 : 2 * r.dotProduct(part(state, 3)) / C)
        - r.subtract(flight, SPIN.crossProduct(r)).distance(user)
        - world.truth.clock[0];
  }

  private RangeTerms terms() {
    observation.time = 20_000_000_000L;
    ephemeris.clockDrift = 0.25;
    return new RangeTerms(observation, 2, ephemeris, world.truth);
  }

  @Test
  void theResidualIsThatOfARightlyCorrectedRange() {
    assertThat(terms().residual).isCloseTo(residual(""), within(1e-6));
  }

  @Test
  void eachTermOfTheRangeIsWhatLeavingItOutWouldCost() {
    assertThat(terms().ofRange)
        .hasSize(7)
        .allSatisfy(
            (name, size) ->
                assertThat(size)
                    .as(name)
                    .isCloseTo(residual(name) - residual(""), withinPercentage(0.1)));
  }

  @Test
  void eachTermOfTheRateIsWhatLeavingItOutWouldCost() {
    RangeTerms terms = terms();
    double t = 20 - (observation.range[2] + ephemeris.clock(20)) / C;
    double[] state = state(t);
    Vector3D e = part(state, 0).subtract(user).normalize();
    double receding =
        (part(state(t + 0.5), 0).distance(user) - part(state(t - 0.5), 0).distance(user));
    double relativity =
        2
            / C
            * (part(state(t + 0.5), 0).dotProduct(part(state(t + 0.5), 3))
                - part(state(t - 0.5), 0).dotProduct(part(state(t - 0.5), 3)));
    Map.of(
            "the satellite's velocity",
            receding,
            "the drift of the satellite's clock",
            -0.25,
            "the rate of the relativistic clock term",
            relativity,
            "the rate of the light time, e·v/c,",
            -receding * receding / C,
            "the Moon's spin in the satellite's velocity",
            -e.dotProduct(SPIN.crossProduct(part(state, 0))))
        .forEach(
            (name, size) ->
                assertThat(terms.ofRate.get(name))
                    .as(name)
                    .isCloseTo(size, withinPercentage(0.01)));
  }
}
