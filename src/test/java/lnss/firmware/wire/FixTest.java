package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lnss.api.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixTest {
  private final Fix fix = new Fix();

  /** Up to the sky view. */
  private static Layout numbers(int nanos, int status, int integrity, int flags) {
    return new Layout(5)
        .i32(12, nanos)
        .u8(status, integrity, flags, 9, 8)
        .f64(0.1, 0.2, 0.3, 0.4)
        .f32(5, 6, 7, 8)
        .f32(1.5, 2.5, 3.5, 4.5, 5.5)
        .f32(11, 12, 13, 14, 22, 23, 24, 33, 34, 44)
        .f32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
        .f32(30, 40)
        .i32(1, 2, 3, 4, 5);
  }

  private static Layout whole(int nanos) {
    return numbers(nanos, 0, 2, 0)
        .u8(2)
        .u8(201, 0)
        .u16(35_999, -150)
        .u8(7, 3)
        .u16(1, 9000)
        .u8(3)
        .utf8("né");
  }

  @Test
  void everyFieldIsWhereTheProtocolPutsIt() {
    assertThat(fix.read(whole(77).opened())).isTrue();
    Solution solution = fix.solution;
    assertThat(
            List.of(
                fix.run,
                fix.receiver,
                fix.epoch,
                fix.deviceNanos,
                fix.visible,
                fix.used,
                fix.tracked))
        .containsExactly(Layout.RUN, Layout.ID, 12, 77, 9, 8, 2);
    assertThat(solution.position).containsExactly(0.1, 0.2, 0.3, 0.4);
    assertThat(solution.velocity).containsExactly(5, 6, 7, 8);
    assertThat(fix.dop).containsExactly(1.5, 2.5, 3.5, 4.5, 5.5);
    assertThat(solution.covariance)
        .containsExactly(11, 12, 13, 14, 12, 22, 23, 24, 13, 23, 33, 34, 14, 24, 34, 44);
    assertThat(solution.velocityCovariance)
        .containsExactly(0, 1, 2, 3, 1, 4, 5, 6, 2, 5, 7, 8, 3, 6, 8, 9);
    assertThat(List.of(solution.horizontalProtection, solution.verticalProtection, solution.note))
        .containsExactly(30.0, 40.0, "né");
    assertThat(fix.dropped).containsExactly(1, 2, 3, 4, 5);
    assertThat(fix.prn).startsWith(201, 7);
    assertThat(fix.use).startsWith(Fix.Use.USED, Fix.Use.UNHEALTHY);
    assertThat(fix.azimuth).startsWith(35_999, 1);
    assertThat(fix.elevation).startsWith(-150, 9000);
    assertThat(fix.write(new Packet()).copy()).isEqualTo(whole(77).bytes());
  }

  @ParameterizedTest
  @CsvSource({
    "0,FIX,0,UNCHECKED",
    "1,TOO_FEW_SATELLITES,1,PASSED",
    "2,SINGULAR_GEOMETRY,2,EXCLUDED",
    "3,NO_CONVERGENCE,3,ALERT",
    "4,AMBIGUOUS,4,UNAVAILABLE",
    "5,ALGORITHM_FAILED,0,UNCHECKED"
  })
  void reorderingAnEnumWouldChangeTheCodes(
      int code, Solution.Status status, int integrityCode, Solution.Integrity integrity) {
    assertThat(fix.read(numbers(0, code, integrityCode, 0).u8(0, 0).opened())).isTrue();
    assertThat(List.<Object>of(fix.solution.status, fix.solution.integrity, fix.isFix()))
        .containsExactly(status, integrity, code == 0);
  }

  @ParameterizedTest
  @CsvSource({"1,true,false,false", "2,false,true,false", "4,false,false,true", "7,true,true,true"})
  void eachFlagHasItsOwnBit(int flags, boolean aided, boolean differential, boolean converged) {
    Layout layout = numbers(0, 0, 0, flags).u8(0, 0);
    fix.read(layout.opened());
    assertThat(List.of(fix.solution.heightAided, fix.differential, fix.solution.converged))
        .containsExactly(aided, differential, converged);
    assertThat(fix.write(new Packet()).copy()).isEqualTo(layout.bytes()).hasSize(Fix.SHORTEST);
  }

  @Test
  void anUnknownCodeAShortBodyAndTooManySatellitesAreRefused() {
    assertThat(fix.read(numbers(0, 6, 0, 0).u8(0, 0).opened())).isFalse();
    assertThat(fix.read(numbers(0, 0, 5, 0).u8(0, 0).opened())).isFalse();
    assertThat(fix.read(whole(0).cut().opened())).isFalse();
    assertThat(fix.read(numbers(0, 0, 0, 0).u8(128).u8(new int[6 * 128 + 1]).opened())).isTrue();
    assertThat(fix.read(numbers(0, 0, 0, 0).u8(129).u8(new int[6 * 129 + 1]).opened())).isFalse();
  }

  @Test
  void anUnknownUseIsNotTakenForUsed() {
    assertThat(fix.read(numbers(0, 0, 0, 0).u8(1, 7, 99).u16(0, 0).u8(0).opened())).isTrue();
    assertThat(fix.use[0]).isEqualTo(Fix.Use.NO_EPHEMERIS);
  }

  @Test
  void aNewNoteReplacesTheOldAndIsCutTo255Bytes() {
    fix.read(whole(0).opened());
    fix.write(new Packet());
    fix.tracked = 0;
    fix.solution.note = "x".repeat(300);
    assertThat(fix.write(new Packet()).copy())
        .isEqualTo(numbers(0, 0, 2, 0).u8(0, 255).utf8("x".repeat(255)).bytes());
  }

  @ParameterizedTest
  @CsvSource({"123456789,123456789", "5000000000,2147483647"})
  void stampingTheDeviceTimeMendsTheCrcAndDoesNotWrap(long nanos, int sent) {
    byte[] bytes = whole(0).bytes();
    Fix.stampDeviceTime(bytes, bytes.length, nanos);
    assertThat(bytes).isEqualTo(whole(sent).bytes());
  }
}
