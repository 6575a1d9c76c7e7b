package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lnss.api.Solution;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SatelliteChecksTest {
  private final Hearing world = new Hearing();

  private static Consumer<Fix> noFix(Solution.Status status) {
    return fix -> {
      fix.solution.clear();
      fix.solution.status = status;
      fix.used = 0;
    };
  }

  @Test
  void aDeviceHasThreeEpochsToFindAFixButMayNotBlameTheSky() {
    assertThat(world.play(3, noFix(Solution.Status.NO_CONVERGENCE)).failed()).isEmpty();
    assertThat(world.play(1, noFix(Solution.Status.NO_CONVERGENCE)).failure(Check.STATUS))
        .isEqualTo(new CheckResult.Failure(3, 30, "a fix from 6 satellites", "no-convergence", ""));
    assertThat(new Hearing().play(1, noFix(Solution.Status.TOO_FEW_SATELLITES)).failed())
        .containsExactly(Check.STATUS);
  }

  @ParameterizedTest
  @CsvSource({
    "2,TOO_FEW_SATELLITES,true",
    "2,NO_CONVERGENCE,true",
    "2,AMBIGUOUS,true",
    "1,AMBIGUOUS,false",
    "2,SINGULAR_GEOMETRY,false",
    "3,SINGULAR_GEOMETRY,true"
  })
  void underThreeSatellitesTheStatusMustGiveTheTrueReason(
      int count, Solution.Status status, boolean passes) {
    Hearing few = new Hearing(world.site, count).play(5, noFix(status));
    assertThat(few.failed()).isEqualTo(passes ? List.of() : List.of(Check.STATUS));
    assertThat(
            passes
                || few.failure(Check.STATUS).expected().equals("too-few-satellites, with " + count))
        .isTrue();
  }

  private static Hearing barring(Check check) {
    var barred = new Hearing();
    Ephemeris ephemeris = barred.add(60, check == Check.MASK ? 4 : 30);
    ephemeris.health = check == Check.HEALTH ? 2 : 0;
    ephemeris.start -= check == Check.EXPIRY ? 1801 : 0;
    return barred.play(1);
  }

  @ParameterizedTest
  @CsvSource({
    "HEALTH,whose health is not 0",
    "EXPIRY,whose ephemeris has expired",
    "MASK,which is below the mask at 4.0°"
  })
  void aBarredSatelliteIsNeitherCountedNorListedAsUsed(Check check, String why) {
    assertThat(barring(check).play(1).passes(check)).isTrue();
    Hearing counted = barring(check).play(1, fix -> fix.visible++);
    assertThat(counted.failed()).containsExactly(check);
    assertThat(counted.failure(check).expected()).isEqualTo("6 satellites, without PRN 7, " + why);
    assertThat(barring(check).play(1, fix -> fix.prn[5] = 7).failed()).contains(check);
  }

  @ParameterizedTest
  @CsvSource({"HEALTH,true", "MASK,false"})
  void withoutAPositionADeviceKnowsTheHealthButNotTheMask(Check check, boolean failed) {
    assertThat(barring(check).play(1, noFix(Solution.Status.AMBIGUOUS)).failed()).isEmpty();
    assertThat(
            barring(check)
                .play(1, noFix(Solution.Status.AMBIGUOUS).andThen(fix -> fix.visible++))
                .failed())
        .isEqualTo(failed ? List.of(check) : List.of());
  }

  @Test
  void theMaskIsNotDemandedAtAFirstFixNorAfterAPossibleRestart() {
    world.add(60, 4);
    world.play(1, fix -> fix.visible++).judge.resent();
    assertThat(world.play(1, fix -> fix.visible++).failed()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "9,1,a mask above the announced one; the lowest satellite is at 9.0°",
    "11,1,''",
    "9,2,''",
    "11,3,'a limit on signals or PRNs, which go up to 9 here'"
  })
  void aSatelliteThatIsNotCountedGetsItsLikelyCause(double elevationDeg, int more, String cause) {
    IntStream.range(0, more).forEach(k -> world.add(60 + k, elevationDeg));
    world.play(1, fix -> fix.visible = more == 3 ? 8 : 6);
    assertThat(world.failure(Check.COUNTS).expected()).isEqualTo((6 + more) + " visible");
    assertThat(world.failure(Check.COUNTS).cause()).isEqualTo(cause);
  }

  @Test
  void countsThatCannotBeAreRefused() {
    assertThat(world.play(1, fix -> fix.visible = 7).failure(Check.COUNTS).got()).isEqualTo("7");
    assertThat(new Hearing().play(1, fix -> fix.used = 7).failure(Check.COUNTS).got())
        .isEqualTo("7 used and 6 visible");
  }

  @ParameterizedTest
  @CsvSource({"32767,32768,HANDOVER", "32766,32767,COUNTS"})
  void aSatelliteLostAtAWrapOfItsIssueIsBlamedOnTheHandover(int before, int after, Check check) {
    world.renew(6, before);
    assertThat(world.play(1).passes(Check.HANDOVER)).isTrue();
    world.renew(6, after);
    world.used = 5;
    assertThat(world.play(1).failed()).containsExactly(check);
    assertThat(world.failure(check).cause().endsWith("from 32767 to 32768"))
        .isEqualTo(check == Check.HANDOVER);
  }

  @ParameterizedTest
  @CsvSource({"0,HDOP", "1,OTHER_DOPS", "4,OTHER_DOPS"})
  void aDopMayBeOffByFivePercent(int which, Check check) {
    assertThat(
            world
                .play(1, fix -> fix.dop[which] *= 0.951)
                .play(1, fix -> fix.dop[which] *= 1.049)
                .failed())
        .isEmpty();
    assertThat(
            world
                .play(1, fix -> fix.dop[which] *= 1.051)
                .play(1, fix -> fix.dop[which] *= 0.949)
                .failed())
        .containsExactly(check);
    assertThat(world.result(check).badEpochs()).isEqualTo(2);
    assertThat(world.failure(check).cause()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"3,false,2,false", "3,false,NaN,true", "2,true,2,false", "3,true,NaN,false"})
  void anHdopIsGivenExactlyWhenThereAreFourRows(
      int count, boolean aided, double hdop, boolean passes) {
    world.play(
        1,
        fix -> {
          fix.used = count;
          fix.tracked = count;
          fix.solution.heightAided = aided;
          fix.dop[Fix.HDOP] = hdop;
        });
    assertThat(world.passes(Check.HDOP)).isEqualTo(passes);
    assertThat(world.result(Check.HDOP).sentence().contains("no HDOP from")).isEqualTo(hdop == 2);
  }

  @ParameterizedTest
  @CsvSource({"7,false", "8,true"})
  void withoutAFixAMaskedSatelliteExcusesOneOfASurplus(int visible, boolean failed) {
    Hearing both = barring(Check.HEALTH);
    both.add(200, 4);
    both.play(1, noFix(Solution.Status.AMBIGUOUS).andThen(fix -> fix.visible = visible));
    assertThat(both.failed()).isEqualTo(failed ? List.of(Check.HEALTH) : List.of());
  }
}
