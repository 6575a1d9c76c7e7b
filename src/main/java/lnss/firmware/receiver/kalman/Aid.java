package lnss.firmware.receiver.kalman;

import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.Solution;

/** A sensor whose samples correct the inertial solution, each at its own time. */
abstract class Aid {
  final Sensor sensor;

  /** What became of this epoch's samples. */
  Solution.SensorUse use = Solution.SensorUse.UNUSED;

  /** Why a sample of this epoch could not be used, if the user can do something about it. */
  String note = "";

  final StateEstimate state;
  final Mechanisation inertial;
  final Update update;

  private final StuckDetector stuck;
  private final Gate gate = new Gate();
  private int index;

  /** The sigmas are those of the noise in each value of a sample. */
  Aid(Sensor sensor, StateEstimate state, Mechanisation inertial, double... sigmas) {
    this.sensor = sensor;
    this.state = state;
    this.inertial = inertial;
    update = new Update(state);
    stuck = new StuckDetector(sigmas);
  }

  /** Corrects the estimate, which is at the sample's time, by {@link #take} and {@link #apply}. */
  abstract void measure(Measurements in, Samples samples, int sample);

  final void begin() {
    index = 0;
    note = "";
    use = Solution.SensorUse.UNUSED;
  }

  /** The time of the next sample; infinite after the epoch's last. */
  final double nextTime(Measurements in) {
    Samples samples = in.samples(sensor);
    return index < samples.count() ? samples.time(index) : Double.POSITIVE_INFINITY;
  }

  final void takeNext(Measurements in) {
    Samples samples = in.samples(sensor);
    if (stuck.isStuck(samples, index)) {
      use = Solution.SensorUse.REJECTED;
    } else if (!stuck.isSuspect()) {
      measure(in, samples, index);
    }
    index++;
  }

  /** Adds one axis of a sample, whose partial derivatives have been set, to the update. */
  final void take(int axis, double residual, double variance) {
    // A repeated sample repeats its noise. With this factor, all repeats together count as one
    // sample.
    double repeated = (1.0 + stuck.repeats) * (1.0 + stuck.repeats);
    gate.add(axis, update.takeResidual(residual, repeated * variance), residual);
  }

  /** Whether the sample whose axes have been taken may be used. */
  final boolean isAdmitted() {
    boolean admitted = gate.admits();
    if (gate.isShut()) {
      use = Solution.SensorUse.REJECTED;
    }
    return admitted;
  }

  final boolean isFaulty() {
    return gate.isShut();
  }

  /** Commits the update. */
  final void apply() {
    update.commit();
    inertial.feedBack();
    noteUse();
  }

  final void noteUse() {
    use = use == Solution.SensorUse.REJECTED ? use : Solution.SensorUse.USED;
  }

  /** The IMU has turned out to be at fault, so this sensor gets another chance. */
  final void pardon() {
    gate.open();
  }
}
