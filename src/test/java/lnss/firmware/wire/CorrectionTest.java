package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CorrectionTest {
  private final Correction read = new Correction();

  private static Layout layout(int count, double error, double sigma) {
    Layout layout = new Layout(6).i32(12).i64(-9).f64(1, 2, 3).u8(count);
    for (int k = 0; k < count; k++) {
      layout.u8(100 + k).u16(40_000 + k).f32(error + k, sigma + k);
    }
    return layout;
  }

  @Test
  void everyFieldIsWhereTheProtocolPutsIt() {
    Layout layout = layout(2, -3.5, 0.25).utf8("PHAS").f64(7).f32(1).i32(0).f64(8).f32(2).i32(30);
    assertThat(read.read(layout.opened())).isTrue();
    assertThat(List.of(read.run, read.receiver, read.epoch, read.time, read.count))
        .containsExactly(Layout.RUN, Layout.ID, 12, -9L, 2);
    assertThat(read.position).containsExactly(1, 2, 3);
    assertThat(
            List.of(read.prn[1], read.issue[1], read.error[1], read.sigma[1], read.carrier.at(1)))
        .containsExactly(101, 40_001, -2.5, 1.25, 8.0);
    assertThat(read.write(new Packet()).copy()).isEqualTo(layout.bytes());
  }

  @Test
  void aShortBodyTooManySignalsAndAnErrorThatIsNotFiniteAreRefused() {
    assertThat(read.read(layout(128, 1, 1).opened())).isTrue();
    assertThat(read.read(layout(129, 1, 1).opened())).isFalse();
    assertThat(read.read(layout(1, 1, 1).cut().opened())).isFalse();
    assertThat(read.read(layout(1, Double.NaN, 1).opened())).isFalse();
    assertThat(read.read(layout(1, 1, Double.POSITIVE_INFINITY).opened())).isFalse();
  }
}
