package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationTest {
  private final Observation read = new Observation();

  private static Layout header(int epoch, int flags, int signals) {
    return new Layout(4).i32(epoch).i64(-9).u8(flags).i32(6).u8(signals);
  }

  private static Layout signals(int count) {
    Layout layout = header(0, 1, count);
    for (int k = 0; k < count; k++) {
      layout
          .u8(100 + k)
          .u16(40_000 + k)
          .f64(5e6 + k)
          .f32(-100.5 + k)
          .u16(4225 + 100 * k)
          .f32(1 + k, 0.25 + k);
    }
    return layout;
  }

  private static Layout withPhases(int count) {
    Layout layout = signals(count).utf8("PHAS");
    for (int k = 0; k < count; k++) {
      layout.f64(4e7 + k).f32(0.125 + k).i32(1500 + 1000 * k);
    }
    return layout;
  }

  private double[] row(int k) {
    return new double[] {
      read.prn[k],
      read.issue[k],
      read.range[k],
      read.doppler[k],
      read.cn0[k],
      read.rangeSigma[k],
      read.dopplerSigma[k],
      read.carrier.at(k),
      read.carrier.sigma[k],
      read.carrier.lockTime[k]
    };
  }

  private static double[] expected(int k) {
    return new double[] {
      100 + k,
      40_000 + k,
      5e6 + k,
      -100.5 + k,
      42.25 + k,
      1 + k,
      0.25 + k,
      4e7 + k,
      0.125 + k,
      1.5 + k
    };
  }

  @Test
  void everyFieldIsWhereTheProtocolPutsIt() {
    assertThat(read.read(withPhases(2).opened())).isTrue();
    assertThat(
            List.of(
                read.run,
                read.receiver,
                read.epoch,
                read.time,
                read.lockstep,
                read.correctionEpoch,
                read.count))
        .containsExactly(Layout.RUN, Layout.ID, 0, -9L, true, 6, 2);
    assertThat(row(1)).containsExactly(expected(1), within(1e-9));
    assertThat(read.write(new Packet()).copy()).isEqualTo(withPhases(2).bytes());
  }

  @Test
  void anUnknownFlagIsNotLockstep() {
    assertThat(read.read(header(0, 0xFE, 0).opened())).isTrue();
    assertThat(read.lockstep).isFalse();
    assertThat(read.write(new Packet()).copy()).isEqualTo(header(0, 0, 0).bytes());
  }

  @Test
  void phasesOfAnEarlierMessageDoNotOutliveIt() {
    for (Layout without :
        List.of(signals(2), withPhases(2).cut(), signals(2).utf8("LATE").u8(new int[32]))) {
      read.read(withPhases(2).opened());
      assertThat(read.read(without.opened())).isTrue();
      assertThat(read.carrier.at(0)).isNaN();
    }
  }

  @ParameterizedTest
  @CsvSource({"NaN,1", "Infinity,1", "5,0", "5,-1", "5,Infinity"})
  void aPhaseThatMakesNoSenseCountsAsUnlocked(double phase, double sigma) {
    assertThat(read.read(signals(1).utf8("PHAS").f64(phase).f32(sigma).i32(0).opened())).isTrue();
    assertThat(read.carrier.at(0)).isNaN();
  }

  @Test
  void aLockOfManyWeeksDoesNotWrap() {
    read.read(withPhases(1).opened());
    read.carrier.lockTime[0] = 3e6;
    assertThat(read.write(new Packet()).copy())
        .isEqualTo(signals(1).utf8("PHAS").f64(4e7).f32(0.125).i32(Integer.MAX_VALUE).bytes());
  }

  @ParameterizedTest
  @CsvSource({
    "NaN,1,1,1",
    "1,Infinity,1,1",
    "1,1,0,1",
    "1,1,1,0",
    "1,1,Infinity,1",
    "1,1,1,Infinity"
  })
  void aMeasurementThatMakesNoSenseSpoilsTheMessage(
      double range, double doppler, double rangeSigma, double dopplerSigma) {
    Layout layout =
        header(0, 0, 2).u8(1).u16(0).f64(range).f32(doppler).u16(0).f32(rangeSigma, dopplerSigma);
    assertThat(read.read(layout.u8(2).u16(0).f64(1).f32(1).u16(0).f32(1, 1).opened())).isFalse();
  }

  @Test
  void aShortBodyANegativeEpochAndTooManySignalsAreRefused() {
    assertThat(read.read(withPhases(128).opened())).isTrue();
    assertThat(read.read(withPhases(129).opened())).isFalse();
    assertThat(read.read(header(-1, 0, 0).opened())).isFalse();
    assertThat(read.read(header(0, 0, 0).cut().opened())).isFalse();
  }

  @Test
  void thinningKeepsTheMiddleOfEachShareWithAllItsFields() {
    read.read(withPhases(9).opened());
    read.thin(3);
    assertThat(read.count).isEqualTo(3);
    assertThat(row(0)).containsExactly(expected(1), within(1e-9));
    assertThat(row(1)).containsExactly(expected(4), within(1e-9));
    assertThat(row(2)).containsExactly(expected(7), within(1e-9));
  }
}
