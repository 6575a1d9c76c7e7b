package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import lnss.embed.Simulation;
import org.junit.jupiter.api.Test;

class ElevationWeightedTest {
  @Test
  void findsThePoleWhenThereIsNoNoise() {
    var summary =
        Simulation.defaults()
            .set("duration", "1h")
            .set("errors.enabled", false)
            .algorithm(ElevationWeighted.class)
            .set("receiver.power", 1)
            .run();

    assertEquals(1, summary.number("availability"));
    assertEquals(0, summary.number("horizontal_error_m.max"), 0.25);
  }
}
