package lnss.world.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import lnss.world.moon.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two motions that are made for a carrier loop to follow. */
class PoseFollowerTest {
  private static final double BLOCK = 0.002;

  @ParameterizedTest
  @ValueSource(ints = {8, 50, 500})
  void aBrakingVehicleIsFollowedSmoothlyWithTheStatedLag(int blocksAPose) {
    var follower = new PoseFollower();
    double interval = blocksAPose * BLOCK;
    double[] last = null;
    double lag = 0;
    for (int k = 0; k < 10_000; k++) {
      double t = k * BLOCK;
      double sent = (k - k % blocksAPose) * BLOCK;
      double speed = 1700 - 3 * sent;
      double[] state = {1700 * sent - 1.5 * sent * sent + speed * (t - sent), 0, 0, speed, 0, 0};
      follower.follow(t, interval, state);
      if (last != null) {
        assertThat(state[0] - last[0]).isCloseTo(BLOCK * (state[3] + last[3]) / 2, within(1e-7));
        assertThat(Math.abs(state[3] - last[3]) / BLOCK).isLessThan(10);
      }
      last = state;
      lag = state[0] - (1700 * t - 1.5 * t * t);
    }
    assertThat(lag / (3 * Math.pow(Math.max(0.2, interval) + interval / 2, 2))).isBetween(0.8, 1.1);
  }

  @Test
  void aPoseFarAwayIsTakenAtOnce() {
    var follower = new PoseFollower();
    follower.follow(0, 1, new double[6]);
    double[] state = {5000, 0, 0, 1, 0, 0};
    follower.follow(BLOCK, 1, state);
    assertThat(state).containsExactly(5000, 0, 0, 1, 0, 0);
  }

  @Test
  void eachSurgeHasItsPeakAndAVelocityThatAgreesWithThePosition() {
    Motion motion = new Surges(Motion.standingAt(new Site(-90, 0, 0)), 1, 4, List.of(10.0, 50.0));
    double[] before = new double[6];
    double[] now = new double[6];
    motion.state(0, before);
    for (int k = 1; k < 5000; k++) {
      motion.state(k * BLOCK, now);
      double t = (k - 0.5) * BLOCK;
      double peak = t < 1 || t > 9 ? 0 : t < 5 ? 10 : 50;
      assertThat((before[5] - now[5]) / BLOCK)
          .isCloseTo(peak * Math.sin(Math.PI * (t - 1) / 2), within(1e-3));
      assertThat((now[2] - before[2]) / BLOCK).isCloseTo((now[5] + before[5]) / 2, within(1e-4));
      System.arraycopy(now, 0, before, 0, 6);
    }
  }
}
