package lnss.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlgorithmKeysTest {
  @ParameterizedTest
  @CsvSource({
    "algorithm=kalman,dynamics=rover,kalman,true",
    "algorithm=kalman,dynamics=rover,raim,false",
    "algorithm=kalman,dynamics=rover,kalman:max_sigma_m=9,false",
    "timeout=2s,dynamics=rover,kalman,true",
    "timeout=2s,velocity=phase,kalman,false"
  })
  void aNamedAlgorithmKeepsOnlyItsOwnSettings(
      String first, String setting, String named, boolean kept) {
    Section root = Section.empty().set("receiver." + first).set("receiver." + setting);
    AlgorithmKeys.makeWayFor(named, root);
    assertThat(root.names().contains("receiver." + setting.split("=", 2)[0])).isEqualTo(kept);
  }
}
