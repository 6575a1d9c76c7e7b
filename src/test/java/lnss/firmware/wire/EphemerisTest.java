package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EphemerisTest {
  private static final int[] WIDTHS = {23, 23, 23, 22, 21, 20, 18, 17, 16, 15, 14, 14, 13, 13, 12};
  private static final double[] MIDDLE = {1e6 + 0.0625, -2e6, 3e6, 900.5, 600, -300.25};

  private final Ephemeris ephemeris = new Ephemeris();

  /** In millimetres. The terms nearly fill their fields, with either sign. */
  private static long term(int k) {
    return (k % 2 == 0 ? 1 : -1) * ((1L << (WIDTHS[k / 3] - 1)) - 1 - k);
  }

  private static Layout layout(int length) {
    BigInteger terms = BigInteger.ZERO;
    for (int k = 0; k < 45; k++) {
      terms =
          terms
              .shiftLeft(WIDTHS[k / 3])
              .or(BigInteger.valueOf(term(k)).mod(BigInteger.TWO.pow(WIDTHS[k / 3])));
    }
    Layout layout =
        new Layout(3)
            .u16(65_535)
            .u8(2)
            .u8(-1)
            .i32(-1000)
            .u16(length)
            .i32(16_000_001, -32_000_000, 48_000_000)
            .i24(922_112, 614_400, -307_456)
            .i32(-12_345)
            .i24(-2500)
            .u16(40_000);
    for (int shift = 792 - 8; shift >= 0; shift -= 8) {
      layout.u8(terms.shiftRight(shift).intValue());
    }
    return layout;
  }

  @Test
  void everyFieldIsReadInItsUnit() {
    assertThat(ephemeris.read(layout(3600).opened())).isTrue();
    assertThat(
            List.of(
                ephemeris.run,
                ephemeris.prn,
                ephemeris.issue,
                ephemeris.health,
                ephemeris.start,
                ephemeris.length))
        .containsExactly(Layout.RUN, Layout.ID, 65_535, Ephemeris.UNFIT, -1000L, 3600);
    assertThat(ephemeris.accuracy).isEqualTo(400);
    assertThat(ephemeris.clock(100)).isCloseTo(-12.345 - 0.25, within(1e-12));
    assertThat(ephemeris.residual)
        .containsExactly(IntStream.range(0, 45).mapToDouble(k -> term(k) / 1e3).toArray());
  }

  @Test
  void theStateAtMidArcIsRoundedAsItWillBeSent() {
    ephemeris.read(layout(3600).opened());
    ephemeris.setMiddle(new double[] {2e6, 0, 0, 0, 1500, 0});
    ephemeris.setMiddle(
        IntStream.range(0, 6).mapToDouble(i -> MIDDLE[i] + (i < 3 ? -0.03 : 0.0004)).toArray());
    assertThat(ephemeris.write(new Packet()).copy()).isEqualTo(layout(3600).bytes());

    var fresh = new Ephemeris();
    fresh.length = 3600;
    fresh.setMiddle(new double[] {2e6 + 0.03, 0, 0, 0, 0, 1500.0004});
    double[] state = new double[6];
    fresh.state(0, state);
    assertThat(state)
        .containsExactly(new double[] {2e6, 0, 0, 0, -2e6 * 2.6616995e-6, 1500}, within(1e-9));
  }

  /** The longest arc that a message can state shows the highest powers of the Moon's turn. */
  @ParameterizedTest
  @CsvSource({"3600,-1700", "3600,333", "65535,12000"})
  void theStateFollowsTheProtocolsThreeSteps(int length, double t) {
    ephemeris.read(layout(length).opened());
    double radius = 2e7;
    double speed = Math.rint(1024 * Math.sqrt(Ephemeris.GM / radius)) / 1024;
    double[] middle = {1.2e7, 1.6e7, 0, 0, 0, speed};
    ephemeris.setMiddle(middle);
    double[] p = Kepler.integrate(middle, t);
    double cos = Math.cos(2.6616995e-6 * t);
    double sin = Math.sin(2.6616995e-6 * t);
    double[] expected = {
      p[0] * cos + p[1] * sin,
      p[1] * cos - p[0] * sin,
      p[2],
      p[3] * cos + p[4] * sin,
      p[4] * cos - p[3] * sin,
      p[5]
    };
    expected[3] += 2.6616995e-6 * expected[1];
    expected[4] -= 2.6616995e-6 * expected[0];
    double angle = Math.acos(2 * t / length);
    for (int k = 0; k < 45; k++) {
      int n = k / 3;
      expected[k % 3] += term(k) / 1e3 * Math.cos(n * angle);
      expected[3 + k % 3] += term(k) / 1e3 * 2 / length * n * Math.sin(n * angle) / Math.sin(angle);
    }
    double[] state = new double[6];
    ephemeris.state(t, state);
    assertThat(Fixtures.gap(state, expected, 0)).isCloseTo(0, within(1e-4));
    assertThat(Fixtures.gap(state, expected, 3)).isCloseTo(0, within(1e-7));
  }

  @Test
  void validityIncludesBothEndsAndNoMore() {
    ephemeris.read(layout(3601).opened());
    assertThat(ephemeris.fromMiddle(-1_000_000_000_000L)).isCloseTo(-1800.5, within(1e-9));
    assertThat(DoubleStream.of(-1800.6, -1800.5, 1800.5, 1800.6).mapToObj(ephemeris::covers))
        .containsExactly(false, true, true, false);
  }

  @ParameterizedTest
  @CsvSource({"5,3,2", "0,65535,1", "65535,0,-1", "32768,32767,1", "32768,0,-32768", "7,7,0"})
  void issuesAreComparedAcrossTheirWrap(int first, int second, int ahead) {
    assertThat(Ephemeris.compareIssues(first, second)).isEqualTo(ahead);
  }

  @Test
  void aShortBodyOrAnArcOfNoLengthIsRefused() {
    assertThat(ephemeris.read(layout(3600).cut().opened())).isFalse();
    assertThat(ephemeris.read(layout(0).opened())).isFalse();
  }

  @Test
  void aBodyFromTheRadioGetsTheSameFrame() {
    byte[] message = layout(3600).bytes();
    assertThat(
            Ephemeris.wrap(Layout.ID, Layout.RUN, Arrays.copyOfRange(message, 8, 147), new Packet())
                .copy())
        .isEqualTo(message);
  }

  @ParameterizedTest
  @ValueSource(doubles = {655.36, Double.NaN})
  void anAccuracyThatDoesNotFitIsNeverSentAsASmallOne(double accuracy) {
    ephemeris.accuracy = accuracy;
    assertThatThrownBy(() -> ephemeris.write(new Packet())).isInstanceOf(ArithmeticException.class);
  }
}
