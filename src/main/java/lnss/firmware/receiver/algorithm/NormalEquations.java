package lnss.firmware.receiver.algorithm;

import org.ejml.data.DMatrix4;
import org.ejml.data.DMatrix4x4;
import org.ejml.dense.fixed.CommonOps_DDF4;

/** Weighted least squares for three coordinates and a clock term, on EJML's fixed-size matrices. */
final class NormalEquations {
  private final DMatrix4x4 normal = new DMatrix4x4();
  private final DMatrix4x4 inverse = new DMatrix4x4();
  private final DMatrix4 weighted = new DMatrix4();
  private final DMatrix4 answer = new DMatrix4();
  private double squares;

  void clear() {
    normal.zero();
    weighted.zero();
    squares = 0;
  }

  /** One equation: −direction · position + clock · (clock term) = value. */
  void add(double[] direction, double clock, double value, double weight) {
    double x = -direction[0];
    double y = -direction[1];
    double z = -direction[2];
    double wx = weight * x;
    double wy = weight * y;
    double wz = weight * z;
    double wc = weight * clock;
    normal.a11 += wx * x;
    normal.a12 += wx * y;
    normal.a13 += wx * z;
    normal.a14 += wx * clock;
    normal.a22 += wy * y;
    normal.a23 += wy * z;
    normal.a24 += wy * clock;
    normal.a33 += wz * z;
    normal.a34 += wz * clock;
    normal.a44 += wc * clock;
    weighted.a1 += wx * value;
    weighted.a2 += wy * value;
    weighted.a3 += wz * value;
    weighted.a4 += wc * value;
    squares += weight * value * value;
  }

  /** Solves for the four unknowns. Returns false if the geometry is singular. */
  boolean solve(double[] unknowns) {
    normal.a21 = normal.a12;
    normal.a31 = normal.a13;
    normal.a41 = normal.a14;
    normal.a32 = normal.a23;
    normal.a42 = normal.a24;
    normal.a43 = normal.a34;
    if (!CommonOps_DDF4.invert(normal, inverse)) {
      return false;
    }
    CommonOps_DDF4.mult(inverse, weighted, answer);
    unknowns[0] = answer.a1;
    unknowns[1] = answer.a2;
    unknowns[2] = answer.a3;
    unknowns[3] = answer.a4;
    return inverse.a11 > 0 && inverse.a22 > 0 && inverse.a33 > 0 && inverse.a44 > 0;
  }

  /** GDOP squared, with the weights scaled to a mean of one over the given number of ranges. */
  double dilution(int ranges) {
    return CommonOps_DDF4.trace(inverse) * normal.a44 / ranges;
  }

  /** The weighted sum of squared residuals after the solution. */
  double misfit() {
    return squares - CommonOps_DDF4.dot(answer, weighted);
  }

  void covariance(double[] out) {
    out[0] = inverse.a11;
    out[1] = inverse.a12;
    out[2] = inverse.a13;
    out[3] = inverse.a14;
    out[5] = inverse.a22;
    out[6] = inverse.a23;
    out[7] = inverse.a24;
    out[10] = inverse.a33;
    out[11] = inverse.a34;
    out[15] = inverse.a44;
    for (int row = 1; row < 4; row++) {
      for (int column = 0; column < row; column++) {
        out[4 * row + column] = out[4 * column + row];
      }
    }
  }
}
