package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketTest {
  private static Drop open(byte[] bytes) {
    return new Packet().open(MessageType.FIX, bytes, bytes.length);
  }

  @ParameterizedTest
  @CsvSource({
    "ANNOUNCEMENT,1",
    "UPLOAD,2",
    "EPHEMERIS,3",
    "OBSERVATION,4",
    "FIX,5",
    "CORRECTION,6"
  })
  void aMessageGoesOutUnderItsOwnTypeAndId(MessageType type, int code) {
    List<Object> sent = new ArrayList<>();
    new Packet()
        .begin(type, Layout.ID, Layout.RUN)
        .seal()
        .sendTo(
            (kind, id, bytes, length) ->
                sent.addAll(List.of(kind, id, Arrays.copyOf(bytes, length))));
    assertThat(sent).containsExactly(type, Layout.ID, new Layout(code).bytes());
  }

  @Test
  void theShortestAndTheLongestFrameAreTaken() {
    assertThat(open(new Layout(5).bytes())).isNull();
    assertThat(open(new Layout(5).u8(new int[8192 - 11]).bytes())).isNull();
    assertThat(open(new Layout(5).u8(new int[8193 - 11]).bytes())).isEqualTo(Drop.CORRUPT);
  }

  @Test
  void onlyAPossibleStatedLengthMakesAShortMessageTruncated() {
    assertThat(open(Arrays.copyOf(new Layout(5).u8(new int[8192 - 11]).bytes(), 100)))
        .isEqualTo(Drop.TRUNCATED);
    assertThat(open(Arrays.copyOf(new Layout(5).u8(new int[8193 - 11]).bytes(), 100)))
        .isEqualTo(Drop.CORRUPT);
    assertThat(open(new byte[10])).isEqualTo(Drop.TRUNCATED);
  }

  @Test
  void aZeroAfterTheCrcIsNotOverlooked() {
    assertThat(open(Arrays.copyOf(new Layout(5).bytes(), 12))).isEqualTo(Drop.CORRUPT);
  }

  @Test
  void anotherTypeOrVersionIsUnknown() {
    assertThat(open(new Layout(4).bytes())).isEqualTo(Drop.UNKNOWN);
    assertThat(open(new Layout(0x15).bytes())).isEqualTo(Drop.UNKNOWN);
  }

  @Test
  void readingPastTheBodyGivesZerosAndNotTheCrc() {
    Packet in = new Layout(5).i24(-2).u8(255).opened();
    assertThat(in.signed(3)).isEqualTo(-2);
    assertThat(in.remaining()).isEqualTo(1);
    assertThat(in.u8()).isEqualTo(255);
    assertThat(in.sufficed()).isTrue();
    assertThat(List.of(in.u8(), in.i32(), in.i64(), in.signed(3), in.text(2)))
        .containsExactly(0, 0, 0L, 0L, "");
    assertThat(in.sufficed()).isFalse();
  }
}
