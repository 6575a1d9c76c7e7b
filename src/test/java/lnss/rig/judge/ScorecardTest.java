package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScorecardTest {
  private final Scorecard card = new Scorecard();

  private static void test(Rule rule, int epoch, boolean holds, String cause) {
    assertThat(rule.test(epoch, holds, () -> new Rule.Complaint("good", "bad " + epoch, cause)))
        .isEqualTo(holds);
  }

  private CheckResult result(Check... required) {
    List<CheckResult> results = card.results(Set.of(required), 2_500_000_000L);
    assertThat(results).hasSize(1);
    return results.get(0);
  }

  @Test
  void anEpochCountsOnceAndTheFirstComplaintIsKept() {
    Rule rule = card.always(Check.POSITION);
    card.always(Check.MASK);
    IntStream.of(1, 2, 2, 3, 3).forEach(epoch -> test(rule, epoch, epoch == 1, "why"));
    assertThat(result().sentence())
        .isEqualTo(
            "at epoch 2 (5 s), expected good, but got bad 2 (2 bad of 3). Likely cause: why.");
  }

  @Test
  void aRuleMayFailAtExactlyItsAllowedShare() {
    Rule rule = card.mostly(Check.POSITION, 0.25);
    IntStream.range(0, 4).forEach(epoch -> test(rule, epoch, epoch > 0, ""));
    assertThat(result())
        .isEqualTo(new CheckResult(Check.POSITION, CheckResult.Outcome.PASSED, 4, 0, 0, null));
    test(rule, 4, false, "");
    assertThat(result().failed()).isTrue();
  }

  @Test
  void theEarliestComplaintIsShownUnlessALaterOneNamesACause() {
    test(card.always(Check.POSITION), 5, false, "");
    test(card.always(Check.POSITION), 2, false, "");
    assertThat(result().sentence()).isEqualTo("at epoch 2 (5 s), expected good, but got bad 2.");
    test(card.always(Check.POSITION), 9, false, "why");
    assertThat(result().failure().epoch()).isEqualTo(9);
  }

  @Test
  void aValueThatNeverComesFailsOnlyIfItIsRequired() {
    Rule rule = card.always(Check.CLOCK);
    IntStream.of(3, 3, 4).forEach(epoch -> assertThat(rule.has(epoch, Double.NaN)).isFalse());
    assertThat(result().outcome().text()).isEqualTo("not checked");
    assertThat(result().sentence())
        .isEqualTo("the device leaves this out. Add --require clock to insist on it");
    assertThat(result(Check.CLOCK).sentence())
        .isEqualTo(
            "at epoch 3 (7.5 s), expected a value, since it is required, but got none (2 bad of 2).");
  }

  @Test
  void aValueMayBeMissingAtThreeEpochsAndATenthOfTheRest() {
    Rule rule = card.always(Check.CLOCK);
    IntStream.range(0, 5).forEach(epoch -> rule.has(epoch, Double.NaN));
    IntStream.range(5, 25).forEach(epoch -> test(rule, epoch, rule.has(epoch, 1), ""));
    assertThat(result().outcome()).isEqualTo(CheckResult.Outcome.PASSED);
    rule.has(25, Double.NaN);
    assertThat(result().sentence()).contains("as the device gives elsewhere", "(6 bad of 26)");
  }

  @ParameterizedTest
  @CsvSource({"8,8,why", "6,8,why", "5,8,''", "1,8,''", "2,2,''"})
  void aFittedCauseMustHoldForThreeQuartersOfTheBadEpochsAndForThree(
      int fitting, int bad, String cause) {
    Rule rule = card.always(Check.POSITION);
    IntStream.range(0, 20)
        .forEach(
            epoch ->
                rule.test(
                    epoch,
                    epoch >= bad,
                    () -> new Rule.Complaint("good", "bad", epoch < fitting ? "why" : "", true)));
    assertThat(result().failure().cause()).isEqualTo(cause);
  }

  @ParameterizedTest
  @CsvSource({"2,0.75,false", "8,0,false", "10,-0.25,true", "NaN,-1,true"})
  void theMarginIsTheShareOfTheBoundThatIsLeftAtTheWorstEpoch(
      double worst, double margin, boolean fails) {
    Rule rule = card.always(Check.POSITION);
    rule.within(0, 1, 8, () -> new Rule.Complaint("", ""));
    rule.within(1, worst, 8, () -> new Rule.Complaint("", ""));
    assertThat(result().margin()).isEqualTo(margin);
    assertThat(result().failed()).isEqualTo(fails);
  }
}
