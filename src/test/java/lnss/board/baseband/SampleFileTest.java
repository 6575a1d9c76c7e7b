package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lnss.Fixtures;
import lnss.firmware.afs.Afs;
import lnss.io.BadInput;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.radio.TrueSignal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleFileTest {
  private final Fixtures.Notes notes = new Fixtures.Notes();
  private final List<Integer> chunks = new ArrayList<>();
  @TempDir private Path folder;

  private static Sampling sampling(SampleFormat format) {
    return new Sampling(4e6, format, Afs.CARRIER);
  }

  private long play(byte[] bytes, SampleFormat format) throws IOException {
    return new SampleFile(Files.write(folder.resolve("raw"), bytes))
        .play(sampling(format), (iq, samples) -> chunks.add(samples), notes);
  }

  private void describe(List<Integer> prns) {
    Fixtures.write(folder.resolve("signal.sigmf-data"), "xx");
    Fixtures.write(
        folder.resolve("signal.sigmf-meta"),
        new Sigmf(sampling(SampleFormat.I16), null, prns, "lnss").text("", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "signal.sigmf-data", "signal.sigmf-meta"})
  void aRecordingIsFoundByItsFolderOrByEitherFile(String name) {
    describe(List.of(1));
    var file = new SampleFile(folder.resolve(name));
    assertThat(file.data).isEqualTo(folder.resolve("signal.sigmf-data"));
    assertThat(file.meta.sampling()).isEqualTo(sampling(SampleFormat.I16));
  }

  @Test
  void aTableBesideSomeoneElsesSamplesIsNotTakenForTheirTruth() {
    Path table = Fixtures.write(folder.resolve(TrueSignal.FILE), "");
    describe(List.of(1));
    assertThat(new SampleFile(folder).truth()).contains(table);
    describe(List.of());
    assertThat(new SampleFile(folder).truth()).isEmpty();
  }

  @Test
  void aDashIsStandardInputAndAnArchiveOrAbsentFileIsRefused() {
    assertThat(new SampleFile(Path.of("-"))).hasToString("standard input");
    assertThatThrownBy(() -> new SampleFile(folder.resolve("a.sigmf")))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("Unpack");
    assertThatThrownBy(() -> new SampleFile(folder.resolve("absent")))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("absent");
  }

  @ParameterizedTest
  @CsvSource({"65536,0", "70000,0", "70000,3"})
  void noSampleIsLostBetweenChunksAndACutOneIsWarnedOf(int samples, int spareBytes)
      throws IOException {
    assertThat(play(new byte[4 * samples + spareBytes], SampleFormat.I16)).isEqualTo(samples);
    assertThat(chunks.stream().mapToInt(Integer::intValue).sum()).isEqualTo(samples);
    assertThat(notes.lines).hasSize(spareBytes == 0 ? 0 : 1);
  }

  @Test
  void noSamplesOrOnesThatAreNotNumbersAreRefused() {
    byte[] notNumbers = new byte[64];
    Arrays.fill(notNumbers, (byte) -1);
    assertThatThrownBy(() -> play(new byte[0], SampleFormat.I8))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("holds no samples");
    assertThatThrownBy(() -> play(notNumbers, SampleFormat.F32))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("NaN");
  }
}
