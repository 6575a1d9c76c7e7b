package lnss.link.line;

import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the messages in a stream, and copes with two things that a device's stdio does to it: text
 * between frames, and a carriage return before each line feed.
 */
final class Deframer {
  private static final int ESCAPE = 27;

  private final Cobs cobs = new Cobs();
  private final byte[] raw = new byte[2 * Packet.MAX_BYTES];
  private int length;
  private volatile boolean addsReturns;

  /** As {@link Cobs#take}, but without any text that came before the frame. */
  byte @Nullable [] take(int value) {
    if (value != 0) {
      if (length < raw.length) {
        raw[length++] = (byte) value;
      }
      return null;
    }
    byte[] message = length == raw.length ? null : message();
    length = 0;
    return message;
  }

  private byte @Nullable [] message() {
    byte[] plain = decode(0, false);
    if (isWhole(plain)) {
      return plain;
    }
    int text = 0;
    while (text < length && isText(raw[text])) {
      text++;
    }
    // The frame's first byte may pass for text, but its second, the tag, cannot.
    for (int from = Math.max(0, text - 1); from <= text; from++) {
      byte[] after = decode(from, false);
      if (isWhole(after)) {
        return after;
      }
      if (isWhole(decode(from, true))) {
        addsReturns = true;
        return after;
      }
    }
    return plain;
  }

  private static boolean isText(byte value) {
    return value < 0 || value >= ' ' || value == ESCAPE || (value >= '\b' && value <= '\r');
  }

  private byte @Nullable [] decode(int from, boolean dropReturns) {
    for (int i = from; i < length; i++) {
      if (!(dropReturns && raw[i] == '\r' && i + 1 < length && raw[i + 1] == '\n')) {
        cobs.take(raw[i] & 255);
      }
    }
    return cobs.take(0);
  }

  private static boolean isWhole(byte @Nullable [] message) {
    return message != null && message.length > 8 && Crc24q.of(message, message.length) == 0;
  }

  /** Whether a frame has come that would be whole with 0A in place of each 0D 0A. */
  boolean addsReturns() {
    return addsReturns;
  }
}
