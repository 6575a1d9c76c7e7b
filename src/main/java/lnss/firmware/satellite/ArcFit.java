package lnss.firmware.satellite;

import java.util.Arrays;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Upload;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealVector;

/**
 * Fits the longest arc whose broadcast, once encoded and decoded, still meets the tolerances.
 *
 * <p>Source: Newhall (1989), Numerical Representation of Planetary Ephemerides, Celestial Mechanics
 * 45.
 */
public final class ArcFit {
  private static final int[] LENGTHS = {3600, 2400, 1800, 1200, 900, 600, 300};

  /** Four fifths of what is promised, which leaves room between the samples. */
  private static final double NEAR_POSITION = 0.04;

  private static final double NEAR_VELOCITY = 0.0008;
  private static final double FAR_POSITION = 1.6;
  private static final double FAR_VELOCITY = 0.05;

  private static final boolean[] ALL_NEAR = new boolean[Upload.SAMPLES];

  static {
    Arrays.fill(ALL_NEAR, true);
  }

  /**
   * Most arcs have the full length and lie wholly in the south, so they share one factorisation.
   */
  private static final DecompositionSolver USUAL = factorise(LENGTHS[0], ALL_NEAR);

  private ArcFit() {}

  /** The encoded ephemeris. If no arc will do, it is marked {@link Ephemeris#UNFIT}. */
  public static Packet encode(Upload upload) {
    for (int length : LENGTHS) {
      try {
        Packet packet = fit(upload, length).write(new Packet());
        if (isFaithful(packet, upload)) {
          return packet;
        }
      } catch (ArithmeticException overflow) {
        // A shorter arc has smaller terms.
      }
    }
    Ephemeris unfit = header(upload, LENGTHS[LENGTHS.length - 1]);
    unfit.health = Ephemeris.UNFIT;
    return unfit.write(new Packet());
  }

  private static Ephemeris header(Upload upload, int length) {
    var ephemeris = new Ephemeris();
    ephemeris.run = upload.run();
    ephemeris.prn = upload.prn();
    ephemeris.issue = upload.issue();
    ephemeris.health = upload.health();
    ephemeris.start = upload.start();
    ephemeris.length = length;
    return ephemeris;
  }

  private static Ephemeris fit(Upload upload, int length) {
    Ephemeris ephemeris = header(upload, length);
    int count = length / Upload.SPACING + 1;
    double[] middle = upload.samples()[count / 2].clone();
    middle[3] -= Ephemeris.SPIN * middle[1];
    middle[4] += Ephemeris.SPIN * middle[0];
    ephemeris.setMiddle(middle);
    ephemeris.accuracy = upload.accuracy();

    var clock = new org.hipparchus.stat.regression.SimpleRegression();
    boolean[] near = new boolean[count];
    double[][] misses = new double[3][2 * count];
    double[] twoBody = new double[6];
    for (int k = 0; k < count; k++) {
      double[] sample = upload.samples()[k];
      double t = k * Upload.SPACING - length / 2.0;
      near[k] = isNear(sample);
      ephemeris.twoBodyState(t, twoBody);
      for (int i = 0; i < 3; i++) {
        misses[i][2 * k] = positionWeight(near[k]) * (sample[i] - twoBody[i]);
        misses[i][2 * k + 1] = velocityWeight(near[k]) * (sample[i + 3] - twoBody[i + 3]);
      }
      clock.addData(t, sample[Upload.CLOCK]);
    }
    DecompositionSolver solver = solver(length, near);
    for (int i = 0; i < 3; i++) {
      RealVector terms = solver.solve(new ArrayRealVector(misses[i], false));
      for (int n = 0; n < Ephemeris.TERMS; n++) {
        ephemeris.residual[3 * n + i] = terms.getEntry(n);
      }
    }
    ephemeris.clockBias = clock.getIntercept();
    ephemeris.clockDrift = clock.getSlope();
    return ephemeris;
  }

  private static double positionWeight(boolean near) {
    return 1 / (near ? NEAR_POSITION : FAR_POSITION);
  }

  private static double velocityWeight(boolean near) {
    return 1 / (near ? NEAR_VELOCITY : FAR_VELOCITY);
  }

  private static DecompositionSolver solver(int length, boolean[] near) {
    return Arrays.equals(near, ALL_NEAR) ? USUAL : factorise(length, near);
  }

  /** The design matrix depends only on the arc's length, and on which of its samples are near. */
  private static DecompositionSolver factorise(int length, boolean[] near) {
    double[][] design = new double[2 * near.length][Ephemeris.TERMS];
    for (int k = 0; k < near.length; k++) {
      double t = k * Upload.SPACING - length / 2.0;
      chebyshev(
          2 * t / length,
          design[2 * k],
          positionWeight(near[k]),
          design[2 * k + 1],
          velocityWeight(near[k]) * 2 / length);
    }
    return new QRDecomposition(new Array2DRowRealMatrix(design, false)).getSolver();
  }

  private static void chebyshev(
      double x, double[] values, double scale, double[] slopes, double slopeScale) {
    values[0] = scale;
    values[1] = scale * x;
    slopes[1] = slopeScale;
    for (int n = 2; n < values.length; n++) {
      values[n] = 2 * x * values[n - 1] - values[n - 2];
      slopes[n] = 2 * values[n - 1] * slopeScale / scale + 2 * x * slopes[n - 1] - slopes[n - 2];
    }
  }

  /** South of the equator: all that the pole can see, and a margin. */
  private static boolean isNear(double[] sample) {
    return sample[2] < 0;
  }

  private static boolean isFaithful(Packet packet, Upload upload) {
    var in = new Packet();
    var decoded = new Ephemeris();
    if (in.open(MessageType.EPHEMERIS, packet.bytes(), packet.length()) != null
        || !decoded.read(in)) {
      return false;
    }
    double[] state = new double[6];
    for (int k = 0; k <= decoded.length / Upload.SPACING; k++) {
      double[] sample = upload.samples()[k];
      decoded.state(k * Upload.SPACING - decoded.length / 2.0, state);
      boolean close =
          isNear(sample)
              ? gap(state, sample, 0) < NEAR_POSITION && gap(state, sample, 3) < NEAR_VELOCITY
              : gap(state, sample, 0) < FAR_POSITION;
      if (!close) {
        return false;
      }
    }
    return true;
  }

  private static double gap(double[] a, double[] b, int at) {
    return new Vector3D(a[at] - b[at], a[at + 1] - b[at + 1], a[at + 2] - b[at + 2]).getNorm();
  }
}
