package lnss.firmware.wire;

import java.util.Arrays;

/**
 * A broadcast orbit and clock: a two-body orbit through the state at mid-arc, turned with the
 * Moon's mean spin, plus a Chebyshev series for what that leaves. The receiver needs no planetary
 * data.
 */
public final class Ephemeris {
  public static final double GM = 4902.79996708864e9;
  public static final double SPIN = 2.6616995e-6;
  public static final double LIGHT_SPEED = 299_792_458;
  public static final int BYTES = 150;

  /** The bytes between header and CRC. */
  public static final int BODY = 139;

  public static final int TERMS = 15;
  public static final int HEALTHY = 0;
  public static final int UNHEALTHY = 1;

  /** The satellite could not fit its orbit into the message. */
  public static final int UNFIT = 2;

  private static final int[] TERM_BITS = {
    23, 23, 23, 22, 21, 20, 18, 17, 16, 15, 14, 14, 13, 13, 12
  };

  public int run;
  public int prn;
  public int issue;
  public int health;

  /** TT seconds since J2000. */
  public long start;

  /** Seconds of validity. */
  public int length;

  /** Metres and metres per second, at mid-arc. */
  public double clockBias;

  public double clockDrift;

  /** Of range, one sigma, in metres. */
  public double accuracy;

  /** Metres; x, y and z of each term in turn. */
  public final double[] residual = new double[3 * TERMS];

  private final double[] middle = new double[6];
  private final TwoBody orbit = new TwoBody();

  /** Issues of data wrap at 16 bits. Positive if the first is the later. */
  public static int compareIssues(int first, int second) {
    return (short) (first - second);
  }

  /** Sets the position and inertial velocity at mid-arc, rounded as they will be sent. */
  public void setMiddle(double[] state) {
    for (int i = 0; i < 3; i++) {
      middle[i] = Math.rint(state[i] * 16) / 16;
      middle[i + 3] = Math.rint(state[i + 3] * 1024) / 1024;
    }
    orbit.startAt(middle);
  }

  /** Seconds from mid-arc to an instant in TT nanoseconds since J2000. */
  public double fromMiddle(long time) {
    return (time - start * 1_000_000_000L - length * 500_000_000L) * 1e-9;
  }

  public boolean covers(double fromMiddle) {
    return Math.abs(fromMiddle) <= length / 2.0;
  }

  /** The clock's offset in metres, without the relativistic term. */
  public double clock(double fromMiddle) {
    return clockBias + clockDrift * fromMiddle;
  }

  /** ME position and velocity. */
  public void state(double fromMiddle, double[] out) {
    twoBodyState(fromMiddle, out);
    addResidual(fromMiddle, out);
  }

  /** The state without the Chebyshev series. */
  public void twoBodyState(double fromMiddle, double[] out) {
    orbit.state(fromMiddle, out);
    double angle = SPIN * fromMiddle;
    double square = angle * angle;
    double cos = 1 - square * (0.5 - square * (1.0 / 24));
    double sin = angle * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
    double x = cos * out[0] + sin * out[1];
    double y = cos * out[1] - sin * out[0];
    double vx = cos * out[3] + sin * out[4] + SPIN * y;
    out[4] = cos * out[4] - sin * out[3] - SPIN * x;
    out[0] = x;
    out[1] = y;
    out[3] = vx;
  }

  private void addResidual(double fromMiddle, double[] out) {
    double perSecond = 2.0 / length;
    double twice = 2 * fromMiddle * perSecond;
    double x = residual[0];
    double y = residual[1];
    double z = residual[2];
    double vx = 0;
    double vy = 0;
    double vz = 0;
    // T(n) for position; T'(n) = n·U(n−1) for velocity.
    double tBefore = 1;
    double t = twice / 2;
    double uBefore = 0;
    double u = 1;
    for (int n = 1; n < TERMS; n++) {
      double slope = n * u;
      x += residual[3 * n] * t;
      y += residual[3 * n + 1] * t;
      z += residual[3 * n + 2] * t;
      vx += residual[3 * n] * slope;
      vy += residual[3 * n + 1] * slope;
      vz += residual[3 * n + 2] * slope;
      double tNext = twice * t - tBefore;
      double uNext = twice * u - uBefore;
      tBefore = t;
      t = tNext;
      uBefore = u;
      u = uNext;
    }
    out[0] += x;
    out[1] += y;
    out[2] += z;
    out[3] += vx * perSecond;
    out[4] += vy * perSecond;
    out[5] += vz * perSecond;
  }

  /** The body of a whole message. */
  public static byte[] body(byte[] message) {
    return Arrays.copyOfRange(message, Packet.HEADER, Packet.HEADER + BODY);
  }

  /** The message of a body that came by radio. */
  public static Packet wrap(int prn, int run, byte[] body, Packet out) {
    out.begin(MessageType.EPHEMERIS, prn, run);
    for (byte each : body) {
      out.put(each, 1);
    }
    return out.seal();
  }

  /** Throws {@link ArithmeticException} if a value does not fit its field. */
  public Packet write(Packet out) {
    out.begin(MessageType.EPHEMERIS, prn, run)
        .put(issue, 2)
        .put(health, 1)
        .put(start, 5)
        .put(length, 2);
    for (int i = 0; i < 3; i++) {
      out.put(fit(middle[i] * 16, 32), 4);
    }
    for (int i = 3; i < 6; i++) {
      out.put(fit(middle[i] * 1024, 24), 3);
    }
    out.put(fit(clockBias * 1e3, 32), 4)
        .put(fit(clockDrift * 1e6, 24), 3)
        .put(fit(accuracy * 100, 17), 2);
    long pending = 0;
    int bits = 0;
    for (int k = 0; k < residual.length; k++) {
      int width = TERM_BITS[k / 3];
      pending = pending << width | (fit(residual[k] * 1e3, width) & ((1L << width) - 1));
      for (bits += width; bits >= 8; bits -= 8) {
        out.put(pending >> (bits - 8), 1);
      }
    }
    return out.seal();
  }

  private static long fit(double value, int bits) {
    if (!(Math.abs(Math.rint(value)) < (double) (1L << (bits - 1)))) {
      throw new ArithmeticException(value + " does not fit " + bits + " bits");
    }
    return (long) Math.rint(value);
  }

  /** False if the body is too short or makes no sense. */
  public boolean read(Packet in) {
    run = in.run();
    prn = in.id();
    issue = in.u16();
    health = in.u8();
    start = in.signed(5);
    length = in.u16();
    for (int i = 0; i < 3; i++) {
      middle[i] = in.i32() / 16.0;
    }
    for (int i = 3; i < 6; i++) {
      middle[i] = in.signed(3) / 1024.0;
    }
    orbit.startAt(middle);
    clockBias = in.i32() / 1e3;
    clockDrift = in.signed(3) / 1e6;
    accuracy = in.u16() / 100.0;
    long pending = 0;
    int bits = 0;
    for (int k = 0; k < residual.length; k++) {
      int width = TERM_BITS[k / 3];
      for (; bits < width; bits += 8) {
        pending = pending << 8 | in.u8();
      }
      residual[k] = (pending << (64 - bits) >> (64 - width)) / 1e3;
      bits -= width;
    }
    return in.sufficed() && length > 0;
  }
}
