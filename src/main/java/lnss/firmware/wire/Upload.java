package lnss.firmware.wire;

import org.jspecify.annotations.Nullable;

/**
 * The ground segment's prediction for one satellite.
 *
 * @param start TT seconds since J2000
 * @param accuracy of range, one sigma, in metres
 * @param samples ME position, ME velocity and clock offset, {@link #SPACING} seconds apart
 */
public record Upload(
    int run, int prn, int issue, int health, long start, double accuracy, double[][] samples) {
  public static final int SPACING = 30;
  public static final int SAMPLES = 121;

  /** The seconds from the first sample to the last. */
  public static final int SPAN = (SAMPLES - 1) * SPACING;

  public static final int CLOCK = 6;

  public Packet write(Packet out) {
    out.begin(MessageType.UPLOAD, prn, run)
        .put(issue, 2)
        .put(health, 1)
        .putLong(start)
        .putDouble(accuracy);
    for (double[] sample : samples) {
      for (double value : sample) {
        out.putDouble(value);
      }
    }
    return out.seal();
  }

  public static @Nullable Upload read(Packet in) {
    var upload =
        new Upload(
            in.run(),
            in.id(),
            in.u16(),
            in.u8(),
            in.i64(),
            in.f64(),
            new double[SAMPLES][CLOCK + 1]);
    boolean finite = true;
    for (double[] sample : upload.samples) {
      for (int i = 0; i < sample.length; i++) {
        sample[i] = in.f64();
        finite &= Double.isFinite(sample[i]);
      }
    }
    return in.sufficed() && finite ? upload : null;
  }
}
