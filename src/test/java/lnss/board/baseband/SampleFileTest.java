package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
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
  private final List<Double> gaps = new ArrayList<>();
  @TempDir private Path folder;

  private static Sampling sampling(SampleFormat format) {
    return new Sampling(4e6, format, Afs.CARRIER);
  }

  private void gap(double time, double seconds) {
    gaps.addAll(List.of(time, seconds));
  }

  private long play(byte[] bytes, SampleFormat format) throws IOException {
    return new SampleFile(Files.write(folder.resolve("raw"), bytes))
        .play(sampling(format), (iq, samples) -> chunks.add(samples), this::gap, notes);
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
  void anAbsentFileIsRefused() {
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

  /** Each holds one sample, in hexadecimal. */
  @ParameterizedTest
  @CsvSource({
    "u8, 00ff, -255, 255",
    "ci16_be, 0102fffe, 258, -2",
    "cu16_le, 0180ff7f, 1, -1",
    "ri8, fd, -3, 0",
    "ru16_be, 8005, 5, 0",
    "ci32_be, 00100000fff00000, 500, -500",
    "cu32_le, 0000f07f00001080, -500, 500",
    "cf64_be, 3ff0000000000000bff0000000000000, 500, -500"
  })
  void everyKindOfValueIsRead(String format, String bytes, short inPhase, short quadrature)
      throws IOException {
    List<Short> values = new ArrayList<>();
    try (var file =
        new SampleFile(Files.write(folder.resolve("raw"), HexFormat.of().parseHex(bytes)))) {
      file.play(
          sampling(SampleFormat.parse(format)),
          (iq, samples) -> values.addAll(List.of(iq[0], iq[1])),
          this::gap,
          notes);
    }
    assertThat(values).containsExactly(inPhase, quadrature);
  }

  @Test
  void headersBetweenCapturesAreSkippedAndKnownGapsAreFilled() {
    Fixtures.write(folder.resolve("x.bin"), "HHabcdHefT");
    Path meta =
        Fixtures.write(
            folder.resolve("x.sigmf-meta"),
            """
            {"global":{"core:datatype":"ci8","core:sample_rate":4e6,"core:dataset":"x.bin","core:trailing_bytes":1},
            "captures":[{"core:sample_start":0,"core:header_bytes":2,"core:frequency":2492.5e6},
            {"core:sample_start":2,"core:header_bytes":1,"core:global_index":3}]}
            """);
    var text = new StringBuilder();
    try (var file = new SampleFile(meta)) {
      assertThat(file.stated().intermediate()).isEqualTo(-472e3);
      file.play(
          file.stated(),
          (iq, samples) ->
              IntStream.range(0, 2 * samples)
                  .forEach(k -> text.append(iq[k] == 0 ? '0' : (char) iq[k])),
          this::gap,
          notes);
    }
    assertThat(text).hasToString("abcd00ef");
    assertThat(gaps).containsExactly(2 / 4e6, 1 / 4e6);
    assertThat(notes.lines).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1000, 0", "70000, 1"})
  void muchMoreThanAWavHeaderStatesIsWarnedOf(int spare, int warnings) throws IOException {
    byte[] head =
        HexFormat.of()
            .parseHex(
                "524946462c00000057415645666d7420100000000100020000093d000024f40004001000"
                    + "6461746108000000");
    assertThat(play(Arrays.copyOf(head, head.length + 8 + spare), SampleFormat.I16)).isEqualTo(2);
    assertThat(notes.lines).hasSize(warnings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "70e6"})
  void theTuningOfAConvertersOutputIsTakenForTheCarrier(String hertz) {
    Fixtures.write(folder.resolve("x.sigmf-data"), "ab");
    String text =
        """
        {"global":{"core:datatype":"ci8","core:sample_rate":4e6},"captures":[{"core:frequency":HZ}]}
        """;
    Path meta = Fixtures.write(folder.resolve("x.sigmf-meta"), text.replace("HZ", hertz));
    try (var file = new SampleFile(meta)) {
      assertThat(file.stated()).isEqualTo(sampling(SampleFormat.I8));
    }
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
