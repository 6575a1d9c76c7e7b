package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Tuning;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.plugin.AlgorithmSpec;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.report.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrackRunTest {
  @Test
  void noiseAloneGivesNoFixNoDateAndAnAlert(@TempDir Path folder) throws IOException {
    byte[] noise = new byte[2 * 40_000];
    new Random(1).nextBytes(noise);
    Findings<TrackRun.Summary> findings =
        new TrackRun(
                new SampleFile(Files.write(folder.resolve("raw"), noise)),
                new Sampling(4e6, SampleFormat.I8, Afs.CARRIER),
                new Tuning(
                    4e6, Afs.CARRIER, 0, false, List.of(1), 15, 0.5, 0.5, 2, 1000, 4000, false),
                new TrackRun.Plan(
                    new AlgorithmSpec("least-squares", Map.of(), null),
                    1_000_000_000L,
                    5,
                    0,
                    3,
                    new TrackLimits(1, 30, 0),
                    null,
                    null),
                Progress.NONE)
            .run(new OutputFolder(folder), null);
    TrackRun.Summary summary = findings.figures();
    assertThat(summary.seconds()).isEqualTo(0.01);
    assertThat(summary.fixes()).isZero();
    assertThat(summary.startUtc()).isNull();
    assertThat(summary.latitudeDeg()).isNaN();
    assertThat(findings.page().digest()).contains("NO SIGNAL");
    assertThat(summary.broken()).hasSize(3);
    assertThat(findings.page().digest()).contains("ODD SAMPLES");
    assertThat(findings.partial()).isFalse();
  }
}
