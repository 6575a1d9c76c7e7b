package lnss.firmware.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import lnss.Fixtures;

/** A message laid out field by field as docs/protocol.md gives it, without the product's code. */
final class Layout {
  static final int ID = 200;
  static final int RUN = 0x87654321;

  private final ByteBuffer buffer = ByteBuffer.allocate(10_000);
  private final int code;

  /** The code is the number of the message's type. */
  Layout(int code) {
    this.code = code;
    u8(0x10 + code, ID).u16(0).i32(RUN);
  }

  Layout u8(int... values) {
    Arrays.stream(values).forEach(value -> buffer.put((byte) value));
    return this;
  }

  Layout u16(int... values) {
    Arrays.stream(values).forEach(value -> buffer.putShort((short) value));
    return this;
  }

  Layout i24(int... values) {
    Arrays.stream(values).forEach(value -> u8(value >> 16).u16(value));
    return this;
  }

  Layout i32(int... values) {
    Arrays.stream(values).forEach(buffer::putInt);
    return this;
  }

  Layout i64(long... values) {
    Arrays.stream(values).forEach(buffer::putLong);
    return this;
  }

  Layout f32(double... values) {
    Arrays.stream(values).forEach(value -> buffer.putFloat((float) value));
    return this;
  }

  Layout f64(double... values) {
    Arrays.stream(values).forEach(buffer::putDouble);
    return this;
  }

  Layout utf8(String text) {
    buffer.put(text.getBytes(UTF_8));
    return this;
  }

  Layout text(String text) {
    return u16(text.getBytes(UTF_8).length).utf8(text);
  }

  /** Takes the last byte off the body. The frame stays sound. */
  Layout cut() {
    buffer.position(buffer.position() - 1);
    return this;
  }

  byte[] bytes() {
    int end = buffer.position();
    buffer.putShort(2, (short) (end + 3));
    int crc = 0;
    for (int i = 0; i < end; i++) {
      crc ^= (buffer.get(i) & 255) << 16;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ ((crc & 0x800000) == 0 ? 0 : 0x1864CFB);
      }
    }
    buffer.put(end, (byte) (crc >> 16)).putShort(end + 1, (short) crc);
    return Arrays.copyOf(buffer.array(), end + 3);
  }

  Packet opened() {
    return Fixtures.opened(MessageType.ALL.get(code - 1), bytes());
  }
}
