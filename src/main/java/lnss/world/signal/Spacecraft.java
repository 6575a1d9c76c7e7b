package lnss.world.signal;

import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Upload;
import lnss.io.Durations;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.Faults;
import lnss.world.Noise;
import lnss.world.moon.Attitude;
import lnss.world.moon.Sky;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Orbit;
import org.jspecify.annotations.Nullable;

/** One satellite as it truly is, and the predictions that the ground segment makes of it. */
public final class Spacecraft {
  /** An arc starts this many seconds early, to cover signals already on their way. */
  private static final int LEAD = 5;

  private static final int NONE = -1;

  /** What the broadcast's field holds, in metres. */
  private static final double LARGEST_ACCURACY = 655;

  /** MCI, at the current epoch. */
  final double[] state = new double[6];

  final double[] acceleration = new double[3];
  private final Orbit orbit;
  private final Sky sky;
  private final ErrorBudget errors;
  private final Faults faults;
  final DriftingClock clock;

  private final PredictionErrors prediction;
  private @Nullable Ephemeris onAir;

  private final int firstIssue;
  private double now;
  private int uploaded = NONE;
  private int uploadedHealth;
  private int broadcast = NONE;
  private double validUntil;

  public Spacecraft(
      Orbit orbit,
      Environment environment,
      ErrorBudget errors,
      Faults faults,
      long seed,
      int firstIssue) {
    this.firstIssue = firstIssue;
    this.orbit = orbit;
    sky = environment.sky();
    this.errors = errors;
    this.faults = faults;
    clock =
        new DriftingClock(
            errors.satelliteClock(),
            new Noise(seed, errors.enabled(), "satellite clock", prn()),
            1e-4,
            1e-11);
    prediction = PredictionErrors.of(orbit, environment, errors, seed);
  }

  public int prn() {
    return orbit.prn();
  }

  public Orbit orbit() {
    return orbit;
  }

  public void advanceTo(double t) {
    orbit.requireAloft(t);
    orbit.state(t, state);
    orbit.acceleration(t, acceleration);
    clock.advanceTo(t);
    now = t;
  }

  /** In metres, some seconds after the epoch, without the relativistic term. */
  double clockBias(double after) {
    return clock.bias + clock.drift * after + clockJump();
  }

  double clockJump() {
    return faults.size(Fault.Kind.CLOCK_JUMP, prn());
  }

  double clockDrift() {
    return clock.drift;
  }

  /** The issue of data on the air. */
  int issue() {
    return broadcast;
  }

  /**
   * The broadcast less the truth now: ME position and clock, then their rates. False unless a
   * receiver may use it.
   */
  boolean broadcastError(Attitude attitude, double[] out) {
    Ephemeris ephemeris = onAir;
    double t = ephemeris == null ? 0 : ephemeris.fromMiddle(sky.start() + Math.round(now * 1e9));
    if (ephemeris == null || ephemeris.health != Ephemeris.HEALTHY || !ephemeris.covers(t)) {
      return false;
    }
    double[] told = new double[6];
    double[] truth = new double[6];
    ephemeris.state(t, told);
    attitude.toMeanEarth(state, truth);
    for (int i = 0; i < 3; i++) {
      out[i] = told[i] - truth[i];
      out[i + 4] = told[i + 3] - truth[i + 3];
    }
    out[3] = ephemeris.clock(t) - clockBias(0);
    out[7] = ephemeris.clockDrift - clock.drift;
    return true;
  }

  /** The ephemeris that it broadcasts; null before the first. */
  public @Nullable Ephemeris onAir() {
    return onAir;
  }

  public boolean isBroadcastingLatest() {
    return broadcast == uploaded;
  }

  /**
   * Takes note of a broadcast. False unless it is the answer to the last upload, heard for the
   * first time.
   */
  public boolean hear(Ephemeris ephemeris) {
    if (isBroadcastingLatest() || ephemeris.issue != uploaded) {
      return false;
    }
    broadcast = uploaded;
    onAir = ephemeris;
    validUntil = ephemeris.length / 2.0 - ephemeris.fromMiddle(sky.start());
    return true;
  }

  private int health() {
    if (faults.size(Fault.Kind.UNFIT, prn()) > 0) {
      return Ephemeris.UNFIT;
    }
    return faults.size(Fault.Kind.UNHEALTHY, prn()) > 0 ? Ephemeris.UNHEALTHY : Ephemeris.HEALTHY;
  }

  /**
   * The handover comes a step and a minute before expiry, so that a late broadcast does no harm.
   */
  public boolean needsUpload(double step) {
    return uploaded == NONE
        || (isBroadcastingLatest()
            && faults.size(Fault.Kind.STALE_EPHEMERIS, prn()) == 0
            && (now + Math.min(step, 600) + 60 > validUntil || health() != uploadedHealth));
  }

  public Upload upload(int run) {
    long start = Math.floorDiv(sky.start() + Math.round(now * 1e9), Durations.SECOND) - LEAD;
    double first = (start * Durations.SECOND - sky.start()) / 1e9;
    clock.steer(1);

    var attitude = new Attitude(sky);
    double[] inertial = new double[6];
    double[][] samples = new double[Upload.SAMPLES][Upload.CLOCK + 1];
    for (int k = 0; k < samples.length; k++) {
      double t = first + k * Upload.SPACING;
      orbit.state(t, inertial);
      attitude.at(t).toMeanEarth(inertial, samples[k]);
      samples[k][Upload.CLOCK] = clockBias(t - now);
    }
    double variance = prediction.addTo(first, samples) + clock.variance(1800);
    uploaded = uploaded == NONE ? firstIssue : (uploaded + 1) & 0xFFFF;
    uploadedHealth = health();
    return new Upload(
        run,
        prn(),
        uploaded,
        uploadedHealth,
        start,
        errors.enabled()
            ? Math.min(LARGEST_ACCURACY, errors.accuracyFactor() * Math.sqrt(variance))
            : 0,
        samples);
  }
}
