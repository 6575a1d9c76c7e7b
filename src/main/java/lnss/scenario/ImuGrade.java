package lnss.scenario;

/**
 * Typical errors of four grades of IMU, in the units of their scenario keys. docs/inertial.md gives
 * the sources. An error for which those have no figure is 0.
 */
enum ImuGrade {
  MEMS(0, 10, 0.75, 2e-3 * ImuGrade.G, 2e-4, 0.05, 1000, 0),
  INDUSTRIAL(720, 6.5, 0.3, 16e-3 * ImuGrade.G, 1e-4 * ImuGrade.G, 0.029, 0, 0),
  TACTICAL(1, 0, 0.07, 300e-6 * ImuGrade.G, 0, 35e-6 * ImuGrade.G * 60, 300, 0.1),
  NAVIGATION(0, 0.1, 0.002, 0, 3.6e-6, 2.5e-5, 0, 0);

  /** Standard gravity, in m/s², in which data sheets give accelerations. */
  private static final double G = 9.80665;

  final double gyroBias;
  final double gyroInstability;
  final double gyroNoise;
  final double accelerometerBias;
  final double accelerometerInstability;
  final double accelerometerNoise;
  final double scale;
  final double misalignment;

  ImuGrade(
      double gyroBias,
      double gyroInstability,
      double gyroNoise,
      double accelerometerBias,
      double accelerometerInstability,
      double accelerometerNoise,
      double scale,
      double misalignment) {
    this.gyroBias = gyroBias;
    this.gyroInstability = gyroInstability;
    this.gyroNoise = gyroNoise;
    this.accelerometerBias = accelerometerBias;
    this.accelerometerInstability = accelerometerInstability;
    this.accelerometerNoise = accelerometerNoise;
    this.scale = scale;
    this.misalignment = misalignment;
  }
}
