package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Ephemeris;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EphemerisStoreTest {
  private final EphemerisStore store = new EphemerisStore();

  /** It is for PRN 7, and valid for 100 s. */
  private Drop add(int run, int issue, long start) {
    var ephemeris = new Ephemeris();
    ephemeris.run = run;
    ephemeris.prn = 7;
    ephemeris.issue = issue;
    ephemeris.start = start;
    ephemeris.length = 100;
    return store.add(Broadcasts.opened(ephemeris));
  }

  private Integer found(int issue, long seconds) {
    Ephemeris ephemeris = store.find(7, issue, seconds * Broadcasts.SECOND);
    return ephemeris == null ? null : ephemeris.issue;
  }

  @BeforeEach
  void begin() {
    store.beginRun(1);
  }

  @Test
  void theNamedIssueIsPreferredWhileItIsValidAndThenTheNewest() {
    IntStream.of(1, 2, 3, 4).forEach(issue -> add(1, issue, 10L * issue));
    assertThat(
            Arrays.asList(found(2, 50), found(3, 50), found(2, 125), found(9, 35), found(4, 141)))
        .containsExactly(2, 3, 4, 3, null);
    assertThat(found(1, 50)).as("the fourth newest is forgotten").isEqualTo(4);
  }

  @Test
  void orderAndArrivalAreJudgedAcrossTheWrapOfTheIssue() {
    assertThat(store.hasReached(7, 0)).isFalse();
    assertThat(Arrays.asList(add(1, 65_535, 0), add(1, 0, 0), add(1, 0, 0), add(1, 65_535, 0)))
        .containsExactly(null, null, Drop.REPEATED, Drop.STALE);
    assertThat(IntStream.of(65_535, 0, 1).mapToObj(issue -> store.hasReached(7, issue)))
        .containsExactly(true, true, false);
  }

  @Test
  void aNewRunForgetsTheOldButKeepsWhatOvertookItsAnnouncement() {
    IntStream.of(1, 2, 3).forEach(issue -> add(1, issue, 0));
    assertThat(add(2, 0, 60)).isEqualTo(Drop.STALE);
    assertThat(found(0, 70)).isEqualTo(3);
    store.beginRun(2);
    assertThat(Arrays.asList(found(1, 50), found(3, 70))).containsExactly(null, 0);
    store.beginRun(3);
    assertThat(found(0, 70)).isNull();
    assertThat(store.hasReached(7, 65_535)).isFalse();
  }

  @Test
  void aBodyThatMakesNoSenseIsCorrupt() {
    assertThat(store.add(Broadcasts.opened(new Ephemeris()))).isEqualTo(Drop.CORRUPT);
  }
}
