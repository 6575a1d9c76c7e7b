package lnss.world;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import lnss.api.Measurements;
import lnss.world.moon.Vectors;
import lnss.world.user.Attitudes;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** What a fix is scored against. No receiver ever sees it. */
public final class Truth {
  public static final int MAX_BYTES = 4096;

  public int epoch;

  /** The rig overran and made no observation; nothing else here is valid. */
  public boolean skipped;

  /** ME position and velocity at the instant of reception. */
  public final double[] state = new double[6];

  /** The receiver clock's bias and drift, times c. NaN in a recording that lacks them. */
  public final double[] clock = new double[2];

  /** East, north and up. */
  public final double[] axes = new double[9];

  /** As {@link lnss.api.Sensor} defines it. NaN unless the vehicle has sensors. */
  public final double[] attitude = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};

  /** As {@link lnss.api.Solution#imuBias}. NaN unless the vehicle has an IMU. */
  public final double[] imuBias = DoubleStream.generate(() -> Double.NaN).limit(6).toArray();

  public int count;
  public final int[] prn = new int[Measurements.MAX_SIGNALS];

  /** For each tracked satellite: the unit vector in east, north and up, and C/N0 in dB-Hz. */
  public final float[] sky = new float[4 * Measurements.MAX_SIGNALS];

  /** The component of an ME vector along east (0), north (1) or up (2). */
  public double local(int axis, double x, double y, double z) {
    return axes[3 * axis] * x + axes[3 * axis + 1] * y + axes[3 * axis + 2] * z;
  }

  /**
   * The turn from the true attitude to that quaternion about the body's axes, in radians. It is NaN
   * if either does not exist.
   */
  public Vector3D attitudeError(double[] quaternion) {
    double length = Math.hypot(Vectors.norm(quaternion), quaternion[3]);
    return length > 0 && Double.isFinite(length + attitude[0])
        ? Attitudes.turn(Attitudes.ofQuaternion(attitude), Attitudes.ofQuaternion(quaternion))
        : Vector3D.NaN;
  }

  public void write(ByteBuffer out) {
    out.putInt(epoch).put((byte) (skipped ? 1 : 0)).put((byte) count);
    for (double value : state) {
      out.putDouble(value);
    }
    for (double value : axes) {
      out.putDouble(value);
    }
    for (int i = 0; i < count; i++) {
      out.put((byte) prn[i]);
    }
    for (int i = 0; i < 4 * count; i++) {
      out.putFloat(sky[i]);
    }
    out.putDouble(clock[0]).putDouble(clock[1]);
    if (!Double.isNaN(attitude[0])) {
      Arrays.stream(attitude).forEach(out::putDouble);
      Arrays.stream(imuBias).forEach(out::putDouble);
    }
  }

  public void read(ByteBuffer in) {
    epoch = in.getInt();
    skipped = in.get() != 0;
    count = in.get() & 255;
    Arrays.setAll(state, i -> in.getDouble());
    Arrays.setAll(axes, i -> in.getDouble());
    for (int i = 0; i < count; i++) {
      prn[i] = in.get() & 255;
    }
    for (int i = 0; i < 4 * count; i++) {
      sky[i] = in.getFloat();
    }
    for (double[] later : List.of(clock, attitude, imuBias)) {
      Arrays.setAll(later, i -> in.hasRemaining() ? in.getDouble() : Double.NaN);
    }
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES);
    write(out);
    return Arrays.copyOf(out.array(), out.position());
  }
}
