package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.BasebandStage;
import lnss.firmware.baseband.Tuning;
import lnss.io.Progress;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.report.Findings;
import org.junit.jupiter.api.Test;

class BasebandTimingTest {
  @Test
  void anInterruptedMeasurementIsPartialAndClaimsNoChannels() {
    var timing =
        new BasebandTiming(
            new Sampling(4e6, SampleFormat.I8, Afs.CARRIER),
            new Tuning(
                4e6, Afs.CARRIER, 0, false, List.of(1, 2), 15, 0.5, 0.5, 2, 5000, 4000, false),
            1);
    Findings<BasebandTiming.Summary> findings =
        timing.run(
            new Progress() {
              private int steps;

              @Override
              public void advance(long units) {
                steps++;
              }

              @Override
              public boolean cancelled() {
                return steps >= 3;
              }
            });
    assertThat(findings.partial()).isTrue();
    assertThat(findings.figures().channelsInRealTime()).isZero();
    assertThat(findings.figures().satellites()).isEqualTo(1);
    assertThat(findings.figures().stages())
        .extracting(BasebandTiming.Row::stage)
        .containsExactly(BasebandStage.values());
  }
}
