package lnss.rig.judge;

/** The parts of a solution in east, north, up and clock that are judged apart. */
enum Axis {
  HORIZONTAL,
  VERTICAL,
  CLOCK;

  double size(double[] vector) {
    return this == HORIZONTAL
        ? Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1])
        : Math.abs(vector[ordinal() + 1]);
  }

  /** From a 4×4 covariance. */
  double sigma(double[] covariance) {
    return Math.sqrt(
        this == HORIZONTAL ? covariance[0] + covariance[5] : covariance[5 * (ordinal() + 1)]);
  }
}
