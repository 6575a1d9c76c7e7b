package lnss.link.line;

import java.util.Arrays;
import lnss.firmware.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Messages on a stream of bytes: each is stuffed so that it holds no zero, and followed by one.
 * After any damage, the next zero finds the start of a message again.
 *
 * <p>Source: Cheshire and Baker (1999), Consistent Overhead Byte Stuffing, IEEE/ACM Transactions on
 * Networking 7(2).
 */
public final class Cobs {
  private static final int FULL = 255;

  private final byte[] message = new byte[Packet.MAX_BYTES];
  private int length;
  private int code = FULL;
  private int left;
  private boolean overflowed;

  /** The most that a message can take on the line, with its zero. */
  public static int size(int length) {
    return length + length / (FULL - 1) + 2;
  }

  public static byte[] frame(byte[] bytes, int length) {
    byte[] out = new byte[size(length)];
    int codeAt = 0;
    int end = 1;
    for (int i = 0; i < length; i++) {
      if (bytes[i] != 0) {
        out[end++] = bytes[i];
      }
      if (bytes[i] == 0 || (end - codeAt == FULL && i + 1 < length)) {
        out[codeAt] = (byte) (end - codeAt);
        codeAt = end++;
      }
    }
    out[codeAt] = (byte) (end - codeAt);
    return Arrays.copyOf(out, end + 1);
  }

  /**
   * Takes the next byte of the stream. At a zero it returns the message, which is for its CRC to
   * judge; otherwise, and for one that is empty or too long, null.
   */
  public byte @Nullable [] take(int value) {
    if (value == 0) {
      byte[] whole = overflowed || length == 0 ? null : Arrays.copyOf(message, length);
      length = 0;
      left = 0;
      code = FULL;
      overflowed = false;
      return whole;
    }
    if (left > 0) {
      left--;
      append(value);
    } else {
      if (code != FULL) {
        append(0);
      }
      code = value;
      left = value - 1;
    }
    return null;
  }

  private void append(int value) {
    overflowed |= length == message.length;
    if (!overflowed) {
      message[length++] = (byte) value;
    }
  }
}
