package lnss.firmware.receiver.kalman;

import lnss.api.Samples;
import lnss.firmware.receiver.LocalAxes;

/**
 * The rotation from body axes to ME axes, as a unit quaternion and as its matrix C. It needs no
 * library function but the square root.
 */
final class Orientation {
  /** w, x, y and z, in Hamilton's convention. */
  final double[] quaternion = {1, 0, 0, 0};

  /** C, row by row. */
  final double[] matrix = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  private final double[] turn = new double[4];

  /** Component i of the cross product a × b. */
  static double cross(double[] a, double[] b, int i) {
    return switch (i) {
      case 0 -> a[1] * b[2] - a[2] * b[1];
      case 1 -> a[2] * b[0] - a[0] * b[2];
      default -> a[0] * b[1] - a[1] * b[0];
    };
  }

  /** Element (i, j) of the matrix [a×], which gives a × b when it multiplies b. */
  static double skew(double[] a, int i, int j) {
    return i == j ? 0 : (j == (i + 1) % 3 ? -a[3 - i - j] : a[3 - i - j]);
  }

  /** Takes the attitude in a sample's first four values. */
  void set(Samples samples, int sample) {
    for (int i = 0; i < 4; i++) {
      quaternion[i] = samples.value(sample, i);
    }
    settle();
  }

  /** Component i in ME axes of a vector in body axes. */
  double toMeanEarth(double[] body, int i) {
    return matrix[3 * i] * body[0] + matrix[3 * i + 1] * body[1] + matrix[3 * i + 2] * body[2];
  }

  /** Component i in body axes of the ME vector that begins at that index. */
  double toBody(double[] vector, int first, int i) {
    return matrix[i] * vector[first]
        + matrix[3 + i] * vector[first + 1]
        + matrix[6 + i] * vector[first + 2];
  }

  /** Turns the body by a rotation vector in its own axes, while the Moon turns by a small angle. */
  void advance(double[] rotation, double spin) {
    exponential(rotation);
    multiply(quaternion, turn);
    turn[0] = 1;
    turn[1] = 0;
    turn[2] = 0;
    turn[3] = -spin / 2;
    multiply(turn, quaternion);
    settle();
  }

  /** Turns the body by a rotation vector in ME axes. */
  void correct(double[] rotation) {
    exponential(rotation);
    multiply(turn, quaternion);
    settle();
  }

  /**
   * Gives the rotation in body axes from this attitude to that of a sample, as twice the vector
   * part of its quaternion. For a small angle that is the rotation vector.
   */
  void turnTo(Samples samples, int sample, double[] out) {
    double[] q = quaternion;
    double w = samples.value(sample, 0);
    double x = samples.value(sample, 1);
    double y = samples.value(sample, 2);
    double z = samples.value(sample, 3);
    double twice = Math.copySign(2, q[0] * w + q[1] * x + q[2] * y + q[3] * z);
    out[0] = twice * (q[0] * x - q[1] * w - q[2] * z + q[3] * y);
    out[1] = twice * (q[0] * y + q[1] * z - q[2] * w - q[3] * x);
    out[2] = twice * (q[0] * z - q[1] * y + q[2] * x - q[3] * w);
  }

  /**
   * Sets {@code turn} by the series of the half angle's cosine and sine, good to 3e-10 at 1 rad.
   */
  private void exponential(double[] rotation) {
    double s = LocalAxes.dot(rotation, rotation) / 4;
    double factor =
        0.5 - s * (1.0 / 12 - s * (1.0 / 240 - s * (1.0 / 10_080 - s * (1.0 / 725_760))));
    turn[0] = 1 - s * (0.5 - s * (1.0 / 24 - s * (1.0 / 720 - s * (1.0 / 40_320))));
    for (int i = 0; i < 3; i++) {
      turn[i + 1] = factor * rotation[i];
    }
  }

  /** Sets the quaternion to the product a b. Either may be the quaternion itself. */
  private void multiply(double[] a, double[] b) {
    double w = a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
    double x = a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2];
    double y = a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1];
    quaternion[3] = a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0];
    quaternion[0] = w;
    quaternion[1] = x;
    quaternion[2] = y;
  }

  /** Normalises the quaternion, and renews the matrix. */
  private void settle() {
    double[] q = quaternion;
    double inverse = 1 / Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    for (int i = 0; i < 4; i++) {
      q[i] *= inverse;
    }
    matrix[0] = 1 - 2 * (q[2] * q[2] + q[3] * q[3]);
    matrix[1] = 2 * (q[1] * q[2] - q[0] * q[3]);
    matrix[2] = 2 * (q[1] * q[3] + q[0] * q[2]);
    matrix[3] = 2 * (q[1] * q[2] + q[0] * q[3]);
    matrix[4] = 1 - 2 * (q[1] * q[1] + q[3] * q[3]);
    matrix[5] = 2 * (q[2] * q[3] - q[0] * q[1]);
    matrix[6] = 2 * (q[1] * q[3] - q[0] * q[2]);
    matrix[7] = 2 * (q[2] * q[3] + q[0] * q[1]);
    matrix[8] = 1 - 2 * (q[1] * q[1] + q[2] * q[2]);
  }
}
