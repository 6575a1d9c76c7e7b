package lnss.firmware.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The frame around every binary message, and a big-endian cursor in its body. One instance either
 * reads or writes, and is reused. Reading past the end gives zeros and marks the packet as short.
 */
public final class Packet {
  public static final int VERSION = 1;
  public static final int MAX_BYTES = 8192;
  public static final int HEADER = 8;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final int CRC = 3;

  private byte[] bytes = new byte[MAX_BYTES];
  private int at;
  private int end;

  /** Starts to read a message. Returns what is wrong with its frame, or null. */
  public @Nullable Drop open(MessageType expected, byte[] message, int length) {
    if (length < HEADER + CRC) {
      return Drop.TRUNCATED;
    }
    bytes = message;
    at = HEADER;
    end = length - CRC;
    int stated = (int) INT.get(bytes, 0) & 0xFFFF;
    if (length < stated && stated <= MAX_BYTES) {
      return Drop.TRUNCATED;
    }
    // A message followed by its own CRC leaves the register at zero.
    if (length != stated || length > MAX_BYTES || Crc24q.of(bytes, length) != 0) {
      return Drop.CORRUPT;
    }
    return bytes[0] == tag(expected) ? null : Drop.UNKNOWN;
  }

  /** A message's first byte. */
  public static byte tag(MessageType type) {
    return (byte) (VERSION << 4 | (type.ordinal() + 1));
  }

  public int id() {
    return bytes[1] & 255;
  }

  public int run() {
    return (int) INT.get(bytes, 4);
  }

  /** Whether all that was read was there. Bytes left over are allowed, for later additions. */
  boolean sufficed() {
    return at <= end;
  }

  int remaining() {
    return end - at;
  }

  Packet begin(MessageType type, int id, int run) {
    at = 0;
    return put(tag(type), 1).put(id, 1).put(0, 2).putInt(run);
  }

  Packet seal() {
    end = at;
    bytes[2] = (byte) (length() >> 8);
    bytes[3] = (byte) length();
    return put(Crc24q.of(bytes, end), CRC);
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return end + CRC;
  }

  public byte[] copy() {
    return Arrays.copyOf(bytes, length());
  }

  public void sendTo(Port port) {
    port.accept(MessageType.ALL.get((bytes[0] & 15) - 1), id(), bytes, length());
  }

  /** Changes a field of a finished message in place. */
  static void patch(byte[] message, int length, int offset, int value) {
    INT.set(message, offset, value);
    int crc = Crc24q.of(message, length - CRC);
    for (int i = 0; i < CRC; i++) {
      message[length - 1 - i] = (byte) (crc >> (8 * i));
    }
  }

  static int intAt(byte[] message, int offset) {
    return (int) INT.get(message, offset);
  }

  /** Leaves the CRC for a {@link #patch} to renew. */
  static void addToDouble(byte[] message, int offset, double amount) {
    double sum = Double.longBitsToDouble((long) LONG.get(message, offset)) + amount;
    LONG.set(message, offset, Double.doubleToLongBits(sum));
  }

  Packet put(long value, int size) {
    for (int i = 0; i < size; i++) {
      bytes[at + i] = (byte) (value >> (8 * (size - 1 - i)));
    }
    at += size;
    return this;
  }

  Packet putInt(int value) {
    INT.set(bytes, at, value);
    at += 4;
    return this;
  }

  Packet putLong(long value) {
    LONG.set(bytes, at, value);
    at += 8;
    return this;
  }

  Packet putFloat(double value) {
    return putInt(Float.floatToIntBits((float) value));
  }

  Packet putDouble(double value) {
    return putLong(Double.doubleToLongBits(value));
  }

  /** A length of {@code size} bytes, then the text. */
  Packet putText(byte[] utf8, int size) {
    put(utf8.length, size);
    System.arraycopy(utf8, 0, bytes, at, utf8.length);
    at += utf8.length;
    return this;
  }

  private boolean take(int size) {
    at += size;
    return at <= end;
  }

  long signed(int size) {
    long value = 0;
    if (take(size)) {
      for (int i = at - size; i < at; i++) {
        value = value << 8 | (bytes[i] & 255);
      }
    }
    return value << (64 - 8 * size) >> (64 - 8 * size);
  }

  int u8() {
    return take(1) ? bytes[at - 1] & 255 : 0;
  }

  int u16() {
    return u8() << 8 | u8();
  }

  int i32() {
    return take(4) ? (int) INT.get(bytes, at - 4) : 0;
  }

  long i64() {
    return take(8) ? (long) LONG.get(bytes, at - 8) : 0;
  }

  double f32() {
    return Float.intBitsToFloat(i32());
  }

  double f64() {
    return Double.longBitsToDouble(i64());
  }

  String text(int length) {
    return length > 0 && take(length) ? new String(bytes, at - length, length, UTF_8) : "";
  }
}
