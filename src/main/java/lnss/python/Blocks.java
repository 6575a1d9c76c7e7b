package lnss.python;

import java.nio.DoubleBuffer;
import java.util.Optional;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.embed.Epoch;

/**
 * The public API's values as blocks of doubles. {@code _measurements.py} and {@code _solution.py}
 * read the same layouts.
 */
public final class Blocks {
  static final int HEADER = 7;
  static final int SIGNAL = 26;
  static final int SOLUTION = 70;

  private static final Solution.Status[] STATUSES = Solution.Status.values();
  private static final Solution.Integrity[] INTEGRITIES = Solution.Integrity.values();

  private static final Solution.SensorUse[] USES = Solution.SensorUse.values();

  private Blocks() {}

  static void write(Measurements in, DoubleBuffer out) {
    out.put(in.time)
        .put(in.count)
        .put(in.approximatePosition)
        .put(in.mapHeight)
        .put(in.mapHeightSigma);
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      out.put(signal.prn)
          .put(signal.position)
          .put(signal.velocity)
          .put(signal.range)
          .put(signal.rangeRate)
          .put(signal.noiseSigma)
          .put(signal.biasSigma)
          .put(signal.uncorrectedSigma)
          .put(signal.baseLineOfSight)
          .put(signal.rateSigma)
          .put(signal.phase)
          .put(signal.phaseSigma)
          .put(signal.lockTime)
          .put(signal.corrected ? 1 : 0)
          .put(signal.ephemerisAge)
          .put(signal.ephemerisJump)
          .put(signal.cn0)
          .put(signal.azimuth)
          .put(signal.elevation)
          .put(signal.used ? 1 : 0);
    }
  }

  static void read(DoubleBuffer in, Measurements out) {
    out.time = in.get();
    out.count = (int) in.get();
    in.get(out.approximatePosition);
    out.mapHeight = in.get();
    out.mapHeightSigma = in.get();
    for (int i = 0; i < out.count; i++) {
      Signal signal = out.signals[i];
      signal.prn = (int) in.get();
      in.get(signal.position).get(signal.velocity);
      signal.range = in.get();
      signal.rangeRate = in.get();
      signal.noiseSigma = in.get();
      signal.biasSigma = in.get();
      signal.uncorrectedSigma = in.get();
      in.get(signal.baseLineOfSight);
      signal.rateSigma = in.get();
      signal.phase = in.get();
      signal.phaseSigma = in.get();
      signal.lockTime = in.get();
      signal.corrected = in.get() != 0;
      signal.ephemerisAge = in.get();
      signal.ephemerisJump = in.get();
      signal.cn0 = in.get();
      signal.azimuth = in.get();
      signal.elevation = in.get();
      signal.used = in.get() != 0;
    }
  }

  /** For each sensor in turn: the number of its samples, and then each one's time and values. */
  static double[] samplesOf(Measurements in) {
    DoubleBuffer out =
        DoubleBuffer.allocate(
            Stream.of(Sensor.values())
                .mapToInt(sensor -> 1 + in.samples(sensor).count() * (1 + sensor.width))
                .sum());
    for (Sensor sensor : Sensor.values()) {
      Samples samples = in.samples(sensor);
      out.put(samples.count());
      for (int i = 0; i < samples.count(); i++) {
        out.put(samples.time(i));
        for (int k = 0; k < sensor.width; k++) {
          out.put(samples.value(i, k));
        }
      }
    }
    return out.array();
  }

  static void readSamples(double[] block, Measurements out) {
    DoubleBuffer in = DoubleBuffer.wrap(block);
    for (Sensor sensor : Sensor.values()) {
      double[] values = new double[sensor.width];
      out.samples(sensor).keep(0, 0);
      for (int left = (int) in.get(); left > 0; left--) {
        double time = in.get();
        in.get(values);
        out.samples(sensor).add(time, values);
      }
    }
  }

  /** The flag is a signal's last number. */
  static boolean isUsed(DoubleBuffer measurements, int signal) {
    return measurements.get(HEADER + SIGNAL * (signal + 1) - 1) != 0;
  }

  static void write(Solution in, DoubleBuffer out) {
    out.put(in.status.ordinal())
        .put(in.integrity.ordinal())
        .put(in.position)
        .put(in.velocity)
        .put(in.covariance)
        .put(in.velocityCovariance)
        .put(in.horizontalProtection)
        .put(in.verticalProtection)
        .put(in.heightAided ? 1 : 0)
        .put(in.converged ? 1 : 0)
        .put(in.attitude)
        .put(in.attitudeSigma)
        .put(in.imuBias)
        .put(in.imuBiasSigma);
    for (Solution.SensorUse use : in.sensorUse) {
      out.put(use.ordinal());
    }
  }

  static void read(DoubleBuffer in, Solution out) {
    out.status = STATUSES[(int) in.get()];
    out.integrity = INTEGRITIES[(int) in.get()];
    in.get(out.position).get(out.velocity).get(out.covariance).get(out.velocityCovariance);
    out.horizontalProtection = in.get();
    out.verticalProtection = in.get();
    out.heightAided = in.get() != 0;
    out.converged = in.get() != 0;
    in.get(out.attitude).get(out.attitudeSigma).get(out.imuBias).get(out.imuBiasSigma);
    for (int i = 0; i < out.sensorUse.length; i++) {
      out.sensorUse[i] = USES[(int) in.get()];
    }
  }

  /**
   * The answer, whose status is NaN if there is none, and then the epoch's own numbers, as {@code
   * _epoch.py} reads them.
   */
  public static double[] of(Epoch epoch) {
    DoubleBuffer out = DoubleBuffer.allocate(SOLUTION + 21);
    Optional<Solution> answer = epoch.answer();
    write(answer.orElseGet(Solution::new), out);
    if (answer.isEmpty()) {
      out.put(0, Double.NaN);
    }
    return out.put(epoch.index())
        .put(epoch.elapsedS())
        .put(epoch.truePosition())
        .put(epoch.trueVelocity())
        .put(epoch.errorEnu())
        .put(epoch.trueAttitude())
        .put(epoch.visible())
        .put(epoch.used())
        .put(epoch.hdop())
        .put(epoch.late().size())
        .array();
  }

  public static String note(Epoch epoch) {
    return epoch.answer().map(answer -> answer.note).orElse("");
  }
}
