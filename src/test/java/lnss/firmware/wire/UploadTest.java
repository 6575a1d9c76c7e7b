package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UploadTest {
  private final double[][] samples =
      IntStream.range(0, 121)
          .mapToObj(k -> IntStream.range(0, 7).mapToDouble(i -> k - i / 8.0).toArray())
          .toArray(double[][]::new);
  private final Upload upload = new Upload(Layout.RUN, Layout.ID, 65_000, 1, -77, 2.5, samples);

  private Layout layout() {
    Layout layout = new Layout(2).u16(65_000).u8(1).i64(-77).f64(2.5);
    Arrays.stream(samples).forEach(layout::f64);
    return layout;
  }

  @Test
  void everyFieldIsWhereTheProtocolPutsIt() {
    assertThat(upload.write(new Packet()).copy()).isEqualTo(layout().bytes());
    assertThat(Upload.read(layout().opened())).usingRecursiveComparison().isEqualTo(upload);
  }

  @Test
  void aShortBodyOrASampleThatIsNotFiniteIsRefused() {
    assertThat(Upload.read(layout().cut().opened())).isNull();
    samples[120][6] = Double.POSITIVE_INFINITY;
    assertThat(Upload.read(layout().opened())).isNull();
  }
}
