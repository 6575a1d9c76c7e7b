package lnss.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * From stored samples to the 16-bit I and Q that the software receiver takes. A real sample gets a
 * Q of zero.
 */
public final class SampleDecoder {
  /** Wider values are scaled so that the first that are not all zero have this RMS. */
  private static final double LEVEL = 500;

  /** They are scaled afresh if their RMS changes by more than this factor. */
  private static final double LEEWAY = 20;

  private final SampleFormat format;
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private short[] iq = new short[0];
  private double gain = Double.NaN;

  public SampleDecoder(SampleFormat format) {
    this.format = format;
  }

  /** The result is reused. Throws {@link NumberFormatException} for a float that is not finite. */
  @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps a whole array.
  public short[] decode(byte[] bytes, int samples) {
    iq = iq.length < 2 * samples ? new short[2 * samples] : iq;
    if (buffer.array() != bytes) {
      buffer =
          ByteBuffer.wrap(bytes)
              .order(format.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    int count = format.complex() ? 2 * samples : samples;
    if (format.width() > 2) {
      scale(count);
    } else {
      copy(bytes, count);
    }
    for (int k = samples - 1; k >= 0 && !format.complex(); k--) {
      iq[2 * k] = iq[k];
      iq[2 * k + 1] = 0;
    }
    return iq;
  }

  private void copy(byte[] bytes, int count) {
    short[] out = iq;
    boolean unsigned = format.kind() == SampleFormat.Kind.UNSIGNED;
    if (format.width() == 2) {
      int middle = unsigned ? 0x8000 : 0;
      for (int k = 0; k < count; k++) {
        out[k] = (short) (buffer.getShort(2 * k) ^ middle);
      }
    } else if (unsigned) {
      // The zero lies at 127.5.
      for (int k = 0; k < count; k++) {
        out[k] = (short) (2 * (bytes[k] & 255) - 255);
      }
    } else {
      for (int k = 0; k < count; k++) {
        out[k] = bytes[k];
      }
    }
  }

  private void scale(int count) {
    if (Double.isNaN(gain)) {
      double power =
          IntStream.range(0, count).mapToDouble(this::wide).map(x -> x * x).average().orElse(0);
      gain = power > 0 ? LEVEL / Math.sqrt(power) : gain;
    }
    double squares = 0;
    for (int k = 0; k < count; k++) {
      double value = wide(k);
      if (!Double.isFinite(value)) {
        throw new NumberFormatException();
      }
      // A single wild value must not set the level.
      squares += Math.min(0x1p30, gain * value * (gain * value));
      iq[k] = (short) Math.max(-32_767, Math.min(32_767, (int) Math.rint(gain * value)));
    }
    double level = Math.sqrt(squares / count);
    if (level > LEVEL * LEEWAY || (level > 0 && level < LEVEL / LEEWAY)) {
      gain *= LEVEL / level;
    }
  }

  private double wide(int index) {
    return switch (format.kind()) {
      case SIGNED -> buffer.getInt(4 * index);
      case UNSIGNED -> buffer.getInt(4 * index) ^ Integer.MIN_VALUE;
      case FLOAT -> format.width() == 4 ? buffer.getFloat(4 * index) : buffer.getDouble(8 * index);
    };
  }
}
