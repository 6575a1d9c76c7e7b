package lnss.firmware.receiver.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.SensorData;
import org.junit.jupiter.api.Test;

class StrapdownTest {
  /** Classical coning, whose attitude returns to its start after each period. */
  @Test
  void coningLeavesNoDrift() {
    var strapdown = new Strapdown(Gravity.POINT_MASS);
    double half = 0.1;
    double rate = 2 * Math.PI;
    double h = 0.01;
    for (int k = 0; k < 1000; k++) {
      double from = rate * k * h;
      double to = from + rate * h;
      double[] angle = {
        Math.sin(half) * (Math.cos(to) - Math.cos(from)),
        Math.sin(half) * (Math.sin(to) - Math.sin(from)),
        -(1 - Math.cos(half)) * rate * h
      };
      strapdown.turn(angle, new double[3], h);
    }
    // The Moon has turned beneath it. Without the correction the drift would be 2e-4 rad.
    assertThat(2 * strapdown.attitude.quaternion[3]).isCloseTo(-10 * Ephemeris.SPIN, within(1e-6));
  }

  @Test
  void aFreeFallOverThePoleKeepsItsCircularOrbit() {
    var strapdown = new Strapdown(Gravity.POINT_MASS);
    double radius = 1_800_000;
    double speed = Math.sqrt(Ephemeris.GM / radius);
    double[] state = new double[Dynamics.STATES];
    state[0] = radius;
    state[5] = -Ephemeris.SPIN * radius;
    state[6] = -speed;
    for (int k = 0; k < 200_000; k++) {
      strapdown.turn(new double[3], new double[3], 0.01);
      strapdown.move(state, 0.01);
    }
    double along = 2000 * speed / radius;
    double turned = 2000 * Ephemeris.SPIN;
    assertThat(Arrays.copyOf(state, 3))
        .containsExactly(
            new double[] {
              radius * Math.cos(along) * Math.cos(turned),
              -radius * Math.cos(along) * Math.sin(turned),
              -radius * Math.sin(along)
            },
            within(0.01));
  }

  @Test
  void theFeedLosesNothingHoweverTheEpochsCutItsSamples() {
    var triad = new SensorSuite.Triad(0, 0, 100, 0, 0, 0, 0, 1000);
    for (long seed = 0; seed < 50; seed++) {
      var random = new Random(seed);
      var feed = new ImuFeed(new SensorSuite.Imu(0.1, triad, triad, 0, 0, 0));
      feed.time = 0;
      double given = 0;
      double taken = 0;
      int next = 1;
      for (double epoch = 0.1;
          feed.time < 10 - 1e-6;
          epoch = Math.min(10, epoch + random.nextDouble(0.001, 0.3))) {
        var samples = new Samples(Sensor.IMU);
        for (; next * 0.1 <= epoch + SensorData.TOLERANCE; next++) {
          double[] sample = random.doubles(6).toArray();
          samples.add(next * 0.1, sample);
          given += sample[4];
        }
        feed.begin(samples);
        while (feed.time < epoch - SensorData.TOLERANCE) {
          assertThat(feed.next(epoch)).isTrue();
          taken += feed.increment[4];
        }
      }
      assertThat(taken).isCloseTo(given, within(1e-9));
    }
  }
}
