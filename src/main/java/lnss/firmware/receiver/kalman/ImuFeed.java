package lnss.firmware.receiver.kalman;

import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.firmware.wire.SensorData;

/**
 * Cuts the IMU's samples into increments that end at the times which the filter asks for, and
 * leaves out those that are stuck or saturated. An epoch may fall within a sample that has yet to
 * come. The last sample then stands in for it, and the real one later makes up the difference.
 */
final class ImuFeed {
  /** An axis counts as saturated from this share of its range. */
  private static final double FULL_SCALE = 0.999;

  /** The last increments of angle and velocity that {@link #next} gave. */
  final double[] increment = new double[6];

  /** The time that the increments have reached, in seconds of the run. */
  double time = Double.NaN;

  /** Whether a sample has been left out since {@link #begin}. */
  boolean rejected;

  /** Whether a gyro has saturated since this was last cleared. */
  boolean spinning;

  /** The seconds for which an accelerometer has been saturated since this was last cleared. */
  double overloaded;

  private final SensorSuite.Imu sheet;
  private final StuckDetector stuck;
  private Samples samples = new Samples(Sensor.IMU);
  private int index;

  /** The sample in hand, the time at which it ends, and what is left of it. */
  final double[] sample = new double[6];

  private double end = Double.NEGATIVE_INFINITY;
  private final double[] left = new double[6];
  private boolean sound;

  /** Whether the sample in hand stands in for one that has yet to come. */
  private boolean borrowed;

  ImuFeed(SensorSuite.Imu sheet) {
    this.sheet = sheet;
    double angle = sheet.gyro().randomWalk() * Math.sqrt(sheet.interval());
    double velocity = sheet.accelerometer().randomWalk() * Math.sqrt(sheet.interval());
    stuck = new StuckDetector(angle, angle, angle, velocity, velocity, velocity);
  }

  /** Takes an epoch's samples. */
  void begin(Samples fresh) {
    samples = fresh;
    index = 0;
    rejected = false;
    if (borrowed && fresh.count() > 0) {
      boolean awaited = Math.abs(fresh.time(0) - end) < SensorData.TOLERANCE;
      for (int i = 0; i < 6 && awaited; i++) {
        left[i] += fresh.value(0, i) - sample[i];
      }
      sound = awaited && load();
      borrowed = false;
    }
  }

  /**
   * Moves on to that time or to the end of the current sample, whichever is first.
   *
   * @return whether the {@link #increment} covers that span; false for a gap in the sound samples
   */
  boolean next(double until) {
    while (end < time + SensorData.TOLERANCE) {
      double start =
          index < samples.count()
              ? samples.time(index) - sheet.interval()
              : Double.POSITIVE_INFINITY;
      if (start < time + SensorData.TOLERANCE) {
        sound = load();
        borrowed = false;
      } else if (sound && !borrowed && until < end + sheet.interval() - SensorData.TOLERANCE) {
        end += sheet.interval();
        borrowed = true;
      } else {
        sound = false;
        borrowed = false;
        time = Math.min(start, until);
        return false;
      }
      double ahead = end - time;
      double share = ahead > sheet.interval() - SensorData.TOLERANCE ? 1 : ahead / sheet.interval();
      for (int i = 0; i < 6; i++) {
        left[i] = share * sample[i];
      }
    }
    boolean whole = end < until + SensorData.TOLERANCE;
    double share = whole ? 1 : (until - time) / (end - time);
    for (int i = 0; i < 6; i++) {
      increment[i] = share * left[i];
      left[i] -= increment[i];
    }
    time = whole ? end : until;
    return sound;
  }

  /** Takes the next sample in hand, and returns whether it is sound. */
  private boolean load() {
    boolean good = !stuck.isStuck(samples, index);
    boolean jolted = false;
    for (int i = 0; i < 6; i++) {
      SensorSuite.Triad triad = i < 3 ? sheet.gyro() : sheet.accelerometer();
      sample[i] = samples.value(index, i);
      boolean saturated =
          Math.abs(sample[i]) >= FULL_SCALE * triad.range() * sheet.interval() - triad.quantum();
      spinning |= saturated && i < 3;
      jolted |= saturated && i >= 3;
      good &= !saturated;
    }
    overloaded += jolted ? sheet.interval() : 0;
    end = samples.time(index++);
    rejected |= !good;
    return good;
  }

  /** Whether the sample in hand can be used. */
  boolean isSound() {
    return sound;
  }

  /** The seconds for which the last sample has stood in for the next. */
  double borrowedSpan() {
    return borrowed ? time - (end - sheet.interval()) : 0;
  }
}
