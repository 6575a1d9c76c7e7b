package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecoveryCheckTest {
  /** There are 20 calm epochs, and then the provoked ones. */
  @ParameterizedTest
  @CsvSource({
    "0,3,3,true",
    "0,2,2,false",
    "0,5,3,false",
    "0,5,4,true",
    "1,3,3,true",
    "2,3,3,false"
  })
  void onlyRegularStallsOnALinkThatIsOtherwiseSoundAreBlamed(
      int calmStalls, int provoked, int stalls, boolean blamed) {
    var world = new Hearing();
    Judge judge = world.judge;
    for (int k = -20; k < provoked; k++) {
      if (k >= 0) {
        judge.provoked("a decoy");
      }
      if (k < 0 ? k + 20 < calmStalls : k < stalls) {
        judge.resent();
      }
      world.play(1);
    }
    assertThat(
            judge.results().stream()
                .filter(CheckResult::failed)
                .map(result -> result.check() + ": " + result.failure().expected()))
        .isEqualTo(blamed ? List.of("RECOVERY: an answer in spite of a decoy") : List.of());
  }
}
