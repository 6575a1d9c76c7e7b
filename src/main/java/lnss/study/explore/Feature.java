package lnss.study.explore;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lnss.io.Spelling;
import lnss.scenario.Outline;
import lnss.world.Fault;

/**
 * A part of the envelope that a trial may have or lack. Each trial has its own random set of them,
 * since a bug that one feature provokes can be hidden by another.
 *
 * <p>They are drawn in this order, and each may depend on those before it.
 *
 * <p>Source: Groce, Zhang, Eide, Chen and Regehr (2012), Swarm Testing, Proceedings of ISSTA.
 */
enum Feature {
  STEP(0.5, "steps from 1 ms to 1 d, in runs of up to 55 days", "step"),
  DATE(0.6, "2020 to 2049, mostly across a boundary of time", "start"),
  SITE(0.06, "the named sites, with their horizons", "user.site"),
  TERRAIN(
      0.1,
      "a synthetic map with slopes of up to 25°",
      "data.terrain",
      "user.height_above_ground_m"),
  PLACE(0.55, "every latitude and longitude", "user.latitude_deg", "user.longitude_deg"),
  ORBITER(0.25, "circular orbits from 20 to 500 km", "user.in_orbit"),
  LANDER(0.35, "descents from up to 100 km and 1700 m/s, at up to 3 m/s²", "user.land_after"),
  MOTION(
      0.35,
      "any heading and turn, up to the vehicle's speed",
      "user.speed_mps",
      "user.heading_deg",
      "user.turn_radius_m"),
  HEIGHT(
      0.25, "−10 km to 10 km on the ground, and the vehicle's heights in flight", "user.height_m"),
  MASK(0.3, "−5° to 40°", "user.mask_deg"),
  CONSTELLATION(
      0.45,
      "frozen or listed orbits, with PRNs up to 255, and up to 128 satellites",
      "constellation.inclination_deg",
      "constellation.planes",
      "constellation.per_plane",
      "constellation.phase_deg",
      "constellation.perilune_altitude_km",
      "satellite"),
  FORCES(
      0.08,
      "gravity up to degree 30, with or without the Earth, the Sun and its pressure",
      "forces"),
  CHANNELS(0.12, "only the 4 to 12 highest signals", "user.max_signals"),
  NO_ERRORS(0.12, "exact measurements", "errors.enabled"),
  BROADCAST_ERRORS(
      0.45,
      "0 to 100 m, of both models, with a true or a cautious accuracy",
      "errors.orbit_sigma_m",
      "errors.clock_sigma_m",
      "errors.correlation_time",
      "errors.broadcast",
      "errors.accuracy_factor"),
  SIGNAL_LEVEL(
      0.4,
      "26 to 70 dB-Hz, fixed or by the link budget",
      "errors.cn0_dbhz",
      "errors.eirp_dbw",
      "errors.noise_temperature_k"),
  CLOCK_NOISE(
      0.2,
      "clocks from perfect to the default noise; for a built-in receiver, its own clock up to 30 times that",
      "errors.receiver_clock_white_fm",
      "errors.receiver_clock_walk_fm",
      "errors.satellite_clock_white_fm",
      "errors.satellite_clock_walk_fm"),
  MULTIPATH(
      0.12, "an antenna up to 2 m above the ground", "errors.multipath", "user.antenna_height_m"),
  NO_PHASE(0.12, "observations without carrier phase", "receiver.measure_phase"),
  MAP_HEIGHT(0.15, "a stated sigma from 0.1 m to 10 km", "receiver.map_height_sigma_m"),
  ISSUE_OF_DATA(0.25, "any first issue, mostly just before a wrap", "rig.first_issue"),
  AS_BASE(0.25, "the device as a base for another receiver"),
  CORRECTIONS(0.2, "a base up to 100 km away, with its own mask", "receiver.base"),
  SETTINGS(
      0.5,
      "the built-in algorithm's smoothing, phase velocity, carrier phase, height aiding and dynamics",
      "receiver.smoothing_s",
      "receiver.velocity",
      "receiver.carrier_phase",
      "receiver.height_aiding",
      "receiver.dynamics"),
  ANTENNA(
      0.08,
      "an antenna that turns with the body, on a lever arm of up to 2 m",
      "antenna",
      "user.vehicle"),
  IMU(
      0.05,
      "every grade at 10 to 1000 Hz, with each error changed, and an initial attitude or a whole initial state",
      "imu"),
  AIDING(
      0.05,
      "an altimeter, an odometer and a star tracker, with their rates and errors",
      "altimeter",
      "odometer",
      "star_tracker"),
  OUTAGES(0.35, "signals that are lost or weak, one or all, for an epoch or for most of the run"),
  HEALTH(0.2, "unhealthy and unfit satellites, and expired ephemerides"),
  CLOCK_OFFSETS(
      0.2, "the receiver's clock up to 3 ms off, or jumping; the satellites' up to 1 ms off"),
  RANGE_FAULTS(
      0.4,
      "steps from 2 m to 300 km, slow and fast ramps, and jumps of a satellite's clock, on one or several satellites"),
  CYCLE_SLIPS(0.12, "half a cycle to 100,000 cycles"),
  SENSOR_FAULTS(0.35, "dropouts, stuck values, slipping wheels and gross biases"),
  MESSAGE_FAULTS(
      0.3, "every kind, on every message that it can strike, with gaps of up to 70,000 epochs"),
  DISCONNECTS(0.05, "the broker drops the device"),
  TUNING(
      0.4,
      "an IF of up to 700 kHz, and a carrier up to 10 kHz from it",
      "front_end.if_hz",
      "front_end.tuning_error_hz"),
  OSCILLATOR(
      0.5,
      "up to 25 ppm off, with up to 25° of phase noise",
      "front_end.oscillator_ppm",
      "front_end.phase_noise_deg",
      "front_end.phase_noise_hz"),
  FILTER(0.3, "1.5 to 12 MHz wide", "front_end.bandwidth_hz"),
  BRANCHES(
      0.4,
      "DC of up to twice the RMS, an imbalance of up to 3 dB and 15°, and swapped I and Q",
      "front_end.dc_i",
      "front_end.dc_q",
      "front_end.gain_imbalance_db",
      "front_end.phase_imbalance_deg",
      "front_end.mirrored"),
  GAIN(
      0.4,
      "25 dB too low to 20 dB too high, with or without an AGC",
      "front_end.gain_db",
      "front_end.agc_time"),
  DROPPED_SAMPLES(0.4, "0.25 µs to 100 ms, often of whole code periods"),
  INTERFERENCE(0.5, "tones, chirps, pulses and noise, with a J/N0 of 45 to 90 dB-Hz"),
  ECHOES(0.15, "a second ray from 600 m to 100 km late, and at least 6 dB down");

  /** Those that a search through radio samples draws besides its own. */
  private static final Set<Feature> OF_BOTH =
      EnumSet.of(
          DATE,
          PLACE,
          LANDER,
          MOTION,
          HEIGHT,
          MASK,
          BROADCAST_ERRORS,
          SIGNAL_LEVEL,
          MULTIPATH,
          OUTAGES);

  /** The share of trials that draw it. */
  final double share;

  final String range;

  /** Its keys and whole tables. Faults and stations are told apart by what they hold. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of makes it immutable.
  final List<String> keys;

  Feature(double share, String range, String... keys) {
    this.share = share;
    this.range = range;
    this.keys = List.of(keys);
  }

  /** The feature that a {@code [[fault]]} table belongs to. */
  static Feature of(Outline fault) {
    return switch (Spelling.choose("kind", fault.get("kind", ""), Fault.Kind.values())) {
      case OUTAGE, CN0_DROP -> OUTAGES;
      case UNHEALTHY, UNFIT, STALE_EPHEMERIS -> HEALTH;
      case RANGE_BIAS, RANGE_RAMP -> RANGE_FAULTS;
      // A satellite's first upload tells of an offset that its clock has from start to end.
      case CLOCK_JUMP ->
          fault.mentions("prn") && (fault.mentions("at") || fault.mentions("duration"))
              ? RANGE_FAULTS
              : CLOCK_OFFSETS;
      case CYCLE_SLIP -> CYCLE_SLIPS;
      case DISCONNECT -> DISCONNECTS;
      case DROPPED_SAMPLES -> DROPPED_SAMPLES;
      case TONE, CHIRP, PULSED, NOISE -> INTERFERENCE;
      case ECHO -> ECHOES;
      case DROPOUT,
          STUCK,
          GYRO_BIAS,
          ACCELEROMETER_BIAS,
          ALTIMETER_BIAS,
          ODOMETER_BIAS,
          WHEEL_SLIP,
          STAR_TRACKER_BIAS ->
          SENSOR_FAULTS;
      case MESSAGE_LOSS,
          MESSAGE_DELAY,
          MESSAGE_DUPLICATION,
          MESSAGE_REORDERING,
          BIT_ERRORS,
          MESSAGE_TRUNCATION,
          MESSAGE_EXTENSION,
          OTHER_VERSION,
          OTHER_RUN,
          EMPTY_MESSAGE ->
          MESSAGE_FAULTS;
    };
  }

  /** Whether a search draws it through radio samples, or else over a link. */
  boolean suits(boolean samples) {
    return OF_BOTH.contains(this) || (compareTo(TUNING) >= 0) == samples;
  }

  /** Whether the keys that were drawn for a trial have it. */
  boolean isIn(Outline drawn) {
    return keys.stream().anyMatch(drawn::mentions)
        || (this == AS_BASE && drawn.mentions("station.1.receiver.base"))
        || drawn.tables("fault").stream().anyMatch(fault -> of(fault) == this);
  }

  Outline removeFrom(Outline drawn) {
    Outline rest =
        (this == AS_BASE || this == CORRECTIONS) && isIn(drawn) ? drawn.without("station") : drawn;
    for (String key : keys) {
      rest = rest.without(key);
    }
    return rest.withTables(
        "fault", rest.tables("fault").stream().filter(fault -> of(fault) != this).toList());
  }

  static List<Feature> allIn(Outline drawn) {
    return Stream.of(values()).filter(feature -> feature.isIn(drawn)).toList();
  }
}
