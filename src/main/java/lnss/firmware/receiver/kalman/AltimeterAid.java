package lnss.firmware.receiver.kalman;

import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.receiver.algorithm.HeightConstraint;

/**
 * The point p = r + ρ C e₃, which a range ρ along the body's down axis reaches, must lie on the
 * ground. With n the gradient of the height above the map, and σ the map's sigma:
 *
 * <pre>{@code
 * R + height(p) − |p| = n · (δr + ψ × ρ C e₃) + σ γ + noise
 * }</pre>
 *
 * <p>The map's error γ is a Gauss–Markov process in the distance that p moves. The error of the
 * map's slope adds noise, as in {@link MeasurementModels}.
 */
final class AltimeterAid extends Aid {
  private static final String UNMAPPED =
      "the altimeter is not used where the receiver has no map of the ground. A vehicle on the terrain gets one with vehicle = \"lander\", and that for live poses is centred on latitude_deg and longitude_deg";

  /** A beam that meets the ground at a smaller sine than this is left out. */
  private static final double GRAZING = 0.2;

  /** The longest time for which an error in the map's slope counts as the same, in seconds. */
  private static final double LONGEST_ON_A_SLOPE = 300;

  /** The correlation time of the errors that the model leaves out, in seconds. */
  private static final double LASTING = 100;

  /** The least sigma of a height, in metres. */
  private static final double FLOOR = 0.01;

  private final SensorSuite.Altimeter sheet;
  private final HeightConstraint ground = new HeightConstraint();
  private final double[] beam = new double[3];
  private final double[] spot = new double[3];
  private double lastTime = Double.NEGATIVE_INFINITY;

  AltimeterAid(StateEstimate state, Mechanisation inertial, SensorSuite.Altimeter sheet) {
    super(Sensor.ALTIMETER, state, inertial, sheet.sigma());
    this.sheet = sheet;
    state.reset(InertialStates.GROUND, 0, 1);
  }

  @Override
  void measure(Measurements in, Samples samples, int sample) {
    if (!inertial.isAttitudeCurrent() || !inertial.placed) {
      return;
    }
    double range = samples.value(sample, 0);
    for (int i = 0; i < 3; i++) {
      beam[i] = inertial.strapdown.attitude.matrix[3 * i + 2];
      spot[i] = state.mean[i] + range * beam[i];
    }
    HeightMap map = in.groundMap;
    ground.linearise(map, sheet.groundHeight(), 0, spot);
    double incidence = -LocalAxes.dot(ground.normal, beam);
    if (Double.isNaN(ground.residual)) {
      note = UNMAPPED;
      return;
    }
    if (incidence < GRAZING) {
      return;
    }
    double kept = map == null ? 0 : mapErrorKept(map, range, samples.time(sample));
    double repeats =
        map == null
            ? 1
            : Math.min(
                LONGEST_ON_A_SLOPE / sheet.interval(),
                (1 + kept) / (1 - kept) / inertial.travel.sureShare());
    state.decay(InertialStates.GROUND, kept, 1 - kept * kept);

    double expected = range - ground.residual / incidence;
    double vague = Math.sqrt(heightVariance()) / incidence;
    // Noise in the partial derivatives would seem to tell a tilt from a height. So they have the
    // expected range, and only if that stands out from its own error.
    double lever = expected > 3 * vague ? expected : 0;
    update.begin(1);
    for (int i = 0; i < 3; i++) {
      update.partial(i, ground.normal[i]);
      update.partial(
          InertialStates.ATTITUDE + i, lever * Orientation.cross(beam, ground.normal, i));
    }
    update.partial(InertialStates.GROUND, Math.sqrt(ground.variance));
    double noise = FLOOR + incidence * (sheet.sigma() + sheet.relativeSigma() * Math.abs(range));
    double whole = InertialStates.attitudeVariance(state);
    double tilt =
        Math.max(0, whole - InertialStates.attitudeVariance(state, beam[0], beam[1], beam[2]));
    double aside = Dynamics.positionVariance(state) + expected * expected * tilt;
    double slopes = repeats * ground.slopeError * ground.slopeError * aside;
    // These are the products of errors that the linear model leaves out, and the Moon's curvature.
    double lasting =
        Math.sqrt(tilt) * (lever * Math.sqrt(whole) + vague + Math.abs(expected - lever))
            + aside / Measurements.MOON_RADIUS;
    take(
        0,
        ground.residual,
        noise * noise + slopes + LASTING / sheet.interval() * lasting * lasting);
    if (isAdmitted()) {
      apply();
    }
  }

  /** The variance of the position along the ground's normal, in m². */
  private double heightVariance() {
    double variance = 0;
    for (int i = 0; i < 3; i++) {
      variance += ground.normal[i] * LocalAxes.dot(state.covariance[i], ground.normal);
    }
    return Math.max(0, variance);
  }

  /** The correlation of the map's errors at this spot and the last, by the speed of the spot. */
  private double mapErrorKept(HeightMap map, double range, double time) {
    double[] rate = inertial.strapdown.angularRate;
    double squared = range * range * (rate[0] * rate[0] + rate[1] * rate[1]);
    double climb = 0;
    for (int i = 0, v = Dynamics.VELOCITY; i < 3; i++, v++) {
      squared += state.mean[v] * state.mean[v];
      climb += state.mean[v] * beam[i];
    }
    double moved = Math.sqrt(Math.max(1e-12, squared - climb * climb)) * (time - lastTime);
    lastTime = time;
    return SatelliteStates.kept(moved / map.spacing());
  }
}
