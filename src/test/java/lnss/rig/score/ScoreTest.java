package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.Solution;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.report.stats.RunningStatistics;
import org.junit.jupiter.api.Test;

class ScoreTest {
  private final Score score = new Score(null);

  private void add(Fix fix) {
    score.add(fix, Fixes.error(fix), false, false, 1, fix.dop[Fix.HDOP]);
  }

  private void add(Fix fix, Consumer<Solution> change) {
    change.accept(fix.solution);
    add(fix);
  }

  private ReceiverSummary summary() {
    return score.summary("mine");
  }

  @Test
  void availabilityIsOfAllEpochsAndNeedsAGoodHdopAndNoAlert() {
    for (double hdop : new double[] {1, 2, 3.5, 3.51, Double.NaN}) {
      Fix fix = Fixes.off(0, 0, 0, 0);
      fix.dop[Fix.HDOP] = hdop;
      add(fix);
    }
    add(Fixes.off(0, 0, 0, 0), solution -> solution.integrity = Solution.Integrity.ALERT);
    score.add(Fixes.none(0), new FixError(), false, true, 1, Double.NaN);
    Stream.of(true, false, false).forEach(skipped -> score.unanswered(skipped, 1));
    ReceiverSummary summary = summary();
    assertThat(
            List.of(summary.epochs(), summary.fixes(), summary.availability(), summary.fixShare()))
        .containsExactly(10L, 6L, 0.3, 0.6);
    assertThat(summary.delivery()).isEqualTo(new ReceiverSummary.Deadlines(1, 2, 1, 4));
    assertThat(summary.status()).containsEntry(Solution.Status.TOO_FEW_SATELLITES, 1L);
    assertThat(summary.visible()).isEqualTo(new RunningStatistics.Range(2, 5));
    assertThat(List.of(summary.hdop().max(), summary.vdop().max(), summary.pdop().max()))
        .containsExactly(3.51, 3.0, 4.0);
  }

  /** The 95 % points are 2.4477 sigmas in two dimensions and 2.7955 in three. */
  @Test
  void consistencyIsOfTheFixesThatHaveACovariance() {
    DoubleStream.of(2.44, 2.45, 2.79, 2.8).forEach(east -> add(Fixes.off(0, east, 0, 0)));
    add(Fixes.off(0, 0, 0, 0));
    add(Fixes.off(0, 9, 0, 0), solution -> Arrays.fill(solution.covariance, Double.NaN));
    ReceiverSummary.Consistency found = summary().consistency();
    assertThat(new double[] {found.inEllipse(), found.inEllipsoid(), found.meanNees()})
        .containsExactly(
            new double[] {0.4, 0.8, (2.44 * 2.44 + 2.45 * 2.45 + 2.79 * 2.79 + 2.8 * 2.8) / 5},
            within(1e-7));
  }

  @Test
  void aFixMisleadsIfEitherErrorPassesItsLevelWithoutAnAlert() {
    add(Fixes.off(0, 19, 0, -29));
    add(Fixes.off(0, 21, 0, 0));
    add(Fixes.off(0, 0, 0, -31), solution -> solution.integrity = Solution.Integrity.EXCLUDED);
    add(Fixes.off(0, 99, 0, 0), solution -> solution.integrity = Solution.Integrity.ALERT);
    for (Solution.Integrity state :
        List.of(
            Solution.Integrity.UNCHECKED,
            Solution.Integrity.UNCHECKED,
            Solution.Integrity.UNAVAILABLE)) {
      add(
          Fixes.off(0, 0, 0, 0),
          solution -> {
            solution.integrity = state;
            solution.horizontalProtection = 25;
            solution.verticalProtection = Double.NaN;
          });
    }
    assertThat(summary().integrity())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 0.05, Double.class)
        .isEqualTo(
            new ReceiverSummary.Integrity(
                2,
                2,
                1,
                1,
                1,
                2,
                3,
                2,
                21,
                Math.hypot(19, 29),
                new RunningStatistics.Range(20, 25),
                20,
                30));
    assertThat(summary().headline("a").flaggedShare()).isEqualTo(2 / 7.0);
  }

  @Test
  void convergenceHasItsOwnFirstTimeAndErrors() {
    score.fixedAt(10, false);
    score.fixedAt(20, true);
    score.fixedAt(30, true);
    add(Fixes.off(0, 9, 0, 0));
    add(Fixes.off(0, 2, 0, 0), solution -> solution.converged = true);
    ReceiverSummary.Convergence found = summary().converged();
    assertThat(
            new double[] {
              summary().timeToFirstFixS(),
              found.firstS(),
              (double) found.fixes(),
              found.horizontalErrorM().max()
            })
        .containsExactly(new double[] {10, 20, 1, 2}, within(1e-8));
  }

  @Test
  void transportTimeIsTheRoundTripLessAKnownDeviceTime() {
    score.time(5, 2);
    score.time(9, 0);
    score.time(1, 2.5);
    ReceiverSummary.Latency found = summary().latencyMs();
    assertThat(
            List.of(
                found.roundTrip().max(),
                found.device().max(),
                found.transport().max(),
                found.transport().p50()))
        .containsExactly(9.0, 2.5, 3.0, 0.0);
  }

  @Test
  void theDevicesCountersAreItsLastAndRejectionsAddUp() {
    for (int count : new int[] {3, 4}) {
      Fix fix = Fixes.none(0);
      fix.dropped[Drop.STALE.ordinal()] = count;
      add(fix);
    }
    assertThat(
            List.of(
                score.reject(Rejection.CRC),
                score.reject(Rejection.CRC),
                score.reject(Rejection.ID)))
        .containsExactly(true, false, true);
    assertThat(summary().dropped()).containsEntry(Drop.STALE, 4L).containsEntry(Drop.CORRUPT, 0L);
    assertThat(summary().rejected()).containsEntry(Rejection.CRC, 2L);
  }

  @Test
  void aChattyDeviceCannotGrowTheNotesPastTwenty() {
    assertThat(score.note("")).isFalse();
    assertThat(IntStream.range(0, 30).filter(k -> score.note("note " + k)).count()).isEqualTo(20);
    assertThat(score.note("note 0")).isFalse();
    assertThat(summary().notes()).hasSize(20).startsWith(new ReceiverSummary.Note("note 0", 2));
  }
}
