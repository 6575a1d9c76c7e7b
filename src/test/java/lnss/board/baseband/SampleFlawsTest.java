package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SampleFlawsTest {
  @Test
  void aShortJumpThatTurnsOutToBeLongIsOneDropOfUnknownLength() {
    var flaws = new SampleFlaws(0);
    flaws.drop(5, 0.002);
    flaws.drop(22, 2e-7);
    assertThat(flaws.hasLostCount()).isFalse();
    flaws.drop(22.1, Double.NaN);
    assertThat(flaws.hasLostCount()).isTrue();
    assertThat(flaws.summary().dropCount()).isEqualTo(2);
    assertThat(flaws.summary().drops())
        .containsExactly(new SampleFlaws.Drop(5, 2), new SampleFlaws.Drop(22.1, Double.NaN));
  }
}
