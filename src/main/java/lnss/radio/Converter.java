package lnss.radio;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import lnss.io.BadInput;

/** The analogue-to-digital converter at the end of the chain, for each format that is written. */
public enum Converter {
  I8(SampleFormat.I8, 24),
  /** Its level suits 12-bit converters too. */
  I16(SampleFormat.I16, 400),
  F32(SampleFormat.F32, 0.2),
  /** The outer levels begin at one RMS. */
  TWO_BIT(SampleFormat.TWO_BIT, 1);

  private static final VarHandle SHORT =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle FLOAT =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);

  /**
   * The level in two bits for a float's sign and exponent, since a branch on noise is never
   * foreseen.
   */
  private static final byte[] LEVELS = new byte[512];

  static {
    for (int k = 0; k < LEVELS.length; k++) {
      LEVELS[k] = (byte) ((k < 256 ? 1 : -1) * (k % 256 < 127 ? 1 : 3));
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // A format is a record of plain values.
  final SampleFormat format;

  /** The level of each axis that a stream is given. */
  final double rms;

  Converter(SampleFormat format, double rms) {
    this.format = format;
    this.rms = rms;
  }

  /** Refuses a format that is only read. */
  public static Converter of(SampleFormat format) {
    return Arrays.stream(values())
        .filter(converter -> converter.format.equals(format))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    "--format is "
                        + format.word()
                        + ", which lnss reads but does not write. Give i8, i16, f32 or 2bit."));
  }

  /** Returns how many of the values were clipped. */
  int encode(float[] values, int count, byte[] out, int at) {
    int clipped = 0;
    switch (this) {
      case I8 -> {
        for (int k = 0; k < count; k++) {
          int level = nearest(values[k]);
          out[at + k] = (byte) Math.max(-127, Math.min(127, level));
          clipped += (127 - Math.abs(level)) >>> 31;
        }
      }
      case I16 -> {
        for (int k = 0; k < count; k++) {
          int level = nearest(values[k]);
          SHORT.set(out, at + 2 * k, (short) Math.max(-32_767, Math.min(32_767, level)));
          clipped += (32_767 - Math.abs(level)) >>> 31;
        }
      }
      case F32 -> {
        for (int k = 0; k < count; k++) {
          FLOAT.set(out, at + 4 * k, values[k]);
        }
      }
      case TWO_BIT -> {
        for (int k = 0; k < count; k++) {
          out[at + k] = LEVELS[Float.floatToRawIntBits(values[k]) >>> 23];
        }
      }
    }
    return clipped;
  }

  /** In a float of this size the last bit is worth 1, so adding it rounds. Good to four million. */
  private static int nearest(float value) {
    return Float.floatToRawIntBits(value + 0x1.8p23f) - Float.floatToRawIntBits(0x1.8p23f);
  }
}
