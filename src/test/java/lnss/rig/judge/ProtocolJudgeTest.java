package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.io.Durations;
import lnss.io.TimeScales;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolJudgeTest {
  @Test
  void onlyTheUsersReceiverIsJudgedAndOnlyOnDemand() {
    assertThat(Judge.of(Fixtures.quick(), 0)).isSameAs(Judge.NONE);
    assertThat(Judge.of(Fixtures.quick("checks.enabled=true", "station.1.name=b"), 1))
        .isSameAs(Judge.NONE);
  }

  @Test
  void aSoundDeviceIsPutBeforeEveryCheckOfAQuietRun() {
    assertThat(new Hearing().play(5).judge.results())
        .allMatch(result -> result.outcome() == CheckResult.Outcome.PASSED)
        .extracting(CheckResult::check)
        .containsExactly(
            Check.ANSWERS,
            Check.STATUS,
            Check.COUNTS,
            Check.POSITION,
            Check.CLOCK,
            Check.VELOCITY,
            Check.CLOCK_DRIFT,
            Check.HDOP,
            Check.OTHER_DOPS,
            Check.SKY_VIEW,
            Check.COVARIANCE,
            Check.VELOCITY_COVARIANCE,
            Check.FALSE_ALERTS,
            Check.PROTECTION,
            Check.COUNTERS,
            Check.DEVICE_TIME);
  }

  /** Each fix is 1 km off, so the position fails at every epoch at which it is judged. */
  @ParameterizedTest
  @CsvSource({
    "range-bias,bias_m=5,2,4",
    "range-ramp,rate_mps=1,2,4",
    "range-bias,bias_m=5,8,36",
    "cn0-drop,drop_db=1,2,36"
  })
  void accuracyIsNotJudgedDuringAFaultInViewNorForFiveMinutesAfter(
      String kind, String size, int prn, int judged) {
    var world =
        new Hearing(
            "fault.1.kind=" + kind,
            "fault.1." + size,
            "fault.1.prn=" + prn,
            "fault.1.at=20s",
            "fault.1.duration=15s");
    assertThat(
            world
                .play(36, fix -> fix.solution.position[0] += 1000)
                .result(Check.POSITION)
                .badEpochs())
        .isEqualTo(judged);
  }

  @ParameterizedTest
  @CsvSource({"2,0s,8.1,0", "2,0s,-8.1,0", "2,0s,7.9,3", "3,0s,8.1,3", "2,10s,0,1"})
  void aClockJumpIsAFaultUnlessTheBroadcastTellsOfIt(int prn, String at, double error, int judged) {
    var world =
        new Hearing(
            "fault.1.kind=clock-jump",
            "fault.1.bias_m=50",
            "fault.1.prn=" + prn,
            "fault.1.at=" + at);
    world.broadcasts.forEach(
        each ->
            each.start =
                TimeScales.fromUtc(Instant.parse("2027-01-01T00:00:00Z")) / Durations.SECOND - 5);
    world.observation.time = (world.broadcasts.get(0).start + 1800) * Durations.SECOND;
    world.observation.range[1] += error;
    assertThat(
            world.play(3).judge.results().stream()
                .filter(each -> each.check() == Check.POSITION)
                .mapToLong(CheckResult::epochs)
                .sum())
        .isEqualTo(judged);
  }

  @ParameterizedTest
  @CsvSource({
    "199,expected from 200 ns to the round trip of 10000000 ns",
    "199,not nanoseconds",
    "200,",
    "11900000,",
    "12100000,but got 12100000 ns."
  })
  void theDevicesTimeLiesBetweenTheQuickestAndTheRoundTrip(int nanos, String complaint) {
    Hearing world = new Hearing().play(1, fix -> fix.deviceNanos = nanos);
    assertThat(world.passes(Check.DEVICE_TIME)).isEqualTo(complaint == null);
    assertThat(complaint == null || world.result(Check.DEVICE_TIME).sentence().contains(complaint))
        .isTrue();
  }

  @Test
  void aDeviceTimeOfZeroOrAnUntimedEpochIsNotChecked() {
    Hearing world = new Hearing().play(1, fix -> fix.deviceNanos = 0);
    world.roundTripMs = Double.NaN;
    assertThat(world.play(1).result(Check.DEVICE_TIME).outcome())
        .isEqualTo(CheckResult.Outcome.NOT_CHECKED);
  }

  /**
   * Differences of positions 10 s apart give 0.2 of their sigma of 2 m, which is 8 times Doppler's.
   */
  @ParameterizedTest
  @CsvSource({"15.9,true", "16.1,false"})
  void aVelocityMayBeAsVagueAsTwiceThatOfDifferencedPositions(double factor, boolean passes) {
    assertThat(
            new Hearing()
                .play(1, fix -> Hearing.scale(fix.solution.velocityCovariance, factor * factor))
                .passes(Check.VELOCITY_COVARIANCE))
        .isEqualTo(passes);
  }

  @Test
  void errorsAreWhitenedOnlyIfTheyAreWhite() {
    for (boolean white : new boolean[] {false, true}) {
      Hearing world = white ? new Hearing(Hearing.WHITE) : new Hearing("errors.orbit_sigma_m=0");
      world.play(
          300,
          fix -> {
            double sign = fix.epoch % 4 < 2 ? 1 : -1;
            world.shift(fix.solution.position, 0.01 * sign, 0, 0, 0);
            world.shift(fix.solution.velocity, 0.001 * sign, 0, 0, 0);
          });
      assertThat(world.failed())
          .isEqualTo(white ? List.of(Check.COVARIANCE, Check.VELOCITY_COVARIANCE) : List.of());
    }
  }

  @Test
  void aProvocationIsSuspectedForTenEpochs() {
    Hearing world = new Hearing().play(3);
    world.judge.provoked("a decoy");
    assertThat(world.play(9).judge.suspicion()).isEqualTo("it does not cope with a decoy");
    assertThat(world.play(1).judge.suspicion()).isEmpty();
  }

  @Test
  void reconnectionPassesWithTheNextAnswerAndIsOtherwiseNotTried() {
    Hearing world = new Hearing().play(1);
    world.judge.disconnected(true);
    assertThat(world.judge.suspicion()).contains("subscribe again");
    assertThat(world.play(2).result(Check.RECONNECTION))
        .isEqualTo(new CheckResult(Check.RECONNECTION, CheckResult.Outcome.PASSED, 1, 0, 1, null));
    var spared = new Hearing();
    spared.judge.disconnected(false);
    assertThat(spared.play(1).result(Check.RECONNECTION).sentence()).startsWith("not tried");
  }

  @Test
  void anOldBroadcastThatComesAgainDoesNotPushTheCurrentOneOut() {
    var world = new Hearing();
    world.renew(1, 1);
    IntStream.range(0, 5).forEach(k -> world.judge.heard(world.broadcasts.get(0)));
    assertThat(world.play(1).failed()).isEmpty();
  }
}
