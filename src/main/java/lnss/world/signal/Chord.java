package lnss.world.signal;

import lnss.firmware.wire.Upload;
import lnss.world.Noise;

/**
 * One component of the error in an upload, with a mean square of one. A broadcast clock is linear
 * in time, so within an upload the error is the chord between two values of a Gauss–Markov process.
 *
 * <p>Source: Brown and Hwang (2012), Introduction to Random Signals and Applied Kalman Filtering,
 * 4th ed.
 */
final class Chord {
  private final Noise noise;
  private final double correlationTime;

  /** A chord has less variance than its ends. */
  private final double gain;

  private double start = Double.NEGATIVE_INFINITY;
  private double first;
  private double last;

  Chord(Noise noise, double correlationTime) {
    this.noise = noise;
    this.correlationTime = correlationTime;
    gain = Math.sqrt(3 / (2 + correlation(Upload.SPAN)));
  }

  private double correlation(double seconds) {
    return StrictMath.exp(-seconds / correlationTime);
  }

  void beginUpload(double t) {
    double elapsed = t - start;
    if (elapsed >= Upload.SPAN) {
      first = follow(last, elapsed - Upload.SPAN);
    } else {
      // The process at t, given both ends of the last chord.
      double before = correlation(elapsed);
      double after = correlation(Upload.SPAN - elapsed);
      double whole = 1 - before * before * after * after;
      double a = 1 - before * before;
      double b = 1 - after * after;
      first =
          (before * b * first + after * a * last) / whole
              + Math.sqrt(a * b / whole) * noise.gaussian();
    }
    last = follow(first, Upload.SPAN);
    start = t;
  }

  private double follow(double value, double seconds) {
    double kept = correlation(seconds);
    return kept * value + Math.sqrt(1 - kept * kept) * noise.gaussian();
  }

  double at(double t) {
    return gain * first + rate() * (t - start);
  }

  double rate() {
    return gain * (last - first) / Upload.SPAN;
  }
}
