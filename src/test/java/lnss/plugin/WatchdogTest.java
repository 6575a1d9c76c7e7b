package lnss.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Solution;
import lnss.io.Durations;
import org.junit.jupiter.api.Test;

class WatchdogTest {
  private static final long SHORT = 50_000_000;
  private static final long AMPLE = 60 * Durations.SECOND;

  private static void hang() {
    new Semaphore(0).acquireUninterruptibly();
  }

  private static List<String> notes(Algorithm watchdog, int epochs) {
    List<String> notes = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      var out = new Solution();
      watchdog.solve(new Measurements(), out);
      assertThat(out.status).isEqualTo(Solution.Status.ALGORITHM_FAILED);
      notes.add(out.note);
    }
    return notes;
  }

  @Test
  void aPluginThatHangsAsItStartsIsGivenUpAfterThreeTries() {
    Supplier<Algorithm> builder =
        () -> {
          hang();
          return null;
        };
    String slow = "mine did not start within 50ms. Check its constructor, configure and needs.";
    String over = "mine hung 3 times and is no longer called";
    assertThat(notes(new Watchdog("mine", builder, AMPLE, SHORT), 5))
        .containsExactly(slow, slow, slow, over, over);
  }

  @Test
  void aPluginThatHangsInAnEpochIsReplacedTwice() {
    var starts = new AtomicInteger();
    Supplier<Algorithm> builder =
        () -> {
          starts.incrementAndGet();
          return (in, out) -> hang();
        };
    assertThat(notes(new Watchdog("mine", builder, SHORT, AMPLE), 5))
        .filteredOn(note -> note.contains("no answer within 50ms"))
        .hasSize(3);
    assertThat(starts).hasValue(3);
  }

  @Test
  void anErrorAsItStartsFailsEveryEpochAndNotTheReceiver() {
    Supplier<Algorithm> builder =
        () -> {
          throw new OutOfMemoryError("no heap left");
        };
    assertThat(notes(new Watchdog("mine", builder, AMPLE), 5))
        .containsOnly("mine could not start: no heap left");
  }

  @Test
  void badSettingsFailEveryEpochWithTheirReason() {
    Algorithm watchdog = AlgorithmSpec.parse("raim:false_alarm_rate=7", null).guarded(AMPLE);
    assertThat(notes(watchdog, 5)).allMatch(note -> note.contains("false_alarm_rate is 7"));
  }

  @Test
  void theUsedFlagsFollowTheirSatellitesWhenAPluginSortsItsSignals() {
    Algorithm reversing =
        (in, out) -> {
          Collections.reverse(Arrays.asList(in.signals).subList(0, in.count));
          in.signals[0].used = false;
          in.signals[1].range = -1;
        };
    var watchdog = new Watchdog("mine", () -> reversing, AMPLE);
    for (int epoch = 0; epoch < 2; epoch++) {
      var in = new Measurements();
      in.count = 3;
      IntStream.range(0, 3).forEach(i -> in.signals[i].used = true);
      watchdog.solve(in, new Solution());
      assertThat(Arrays.copyOf(in.signals, 3))
          .allMatch(signal -> signal.range == 0)
          .extracting(signal -> signal.used)
          .containsExactly(true, true, false);
    }
  }
}
