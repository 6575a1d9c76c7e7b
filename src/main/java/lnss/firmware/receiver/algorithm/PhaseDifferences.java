package lnss.firmware.receiver.algorithm;

import java.util.Arrays;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;

/**
 * Time-differenced carrier phase, and cycle slip detection. The changes in phase since the last
 * epoch give the user's displacement to millimetres, so a phase that does not fit the others has
 * slipped.
 */
public final class PhaseDifferences {
  public static final String SLIP = "found a cycle slip";
  private static final double FALSE_ALARMS = 1e-4;

  /** Random walk of a satellite's clock, in m/√s. */
  private static final double CLOCK_NOISE = 0.003;

  /** Sigma of the multipath in a phase difference, in metres. */
  private static final double FLOOR = 0.002;

  /** The time in which a broadcast error may change by its own size, in seconds. */
  private static final double AGEING = 3000;

  private static final int NONE = -1;

  /** One satellite's measurements and geometry at the last epoch. */
  private static final class Track {
    double time = Double.NaN;
    double phase;
    double sigma;
    double distance;
    double codeLessPhase;
    double codeVariance;
    final double[] direction = new double[3];
  }

  private final Track[] tracks = Stream.generate(Track::new).limit(256).toArray(Track[]::new);
  private final boolean[] unbroken = new boolean[256];
  private final boolean[] differenced = new boolean[256];
  private final double[] thresholds = new double[Measurements.MAX_SIGNALS];
  private final NormalEquations equations = new NormalEquations();
  private final double[] from = new double[3];
  private final double[] to = new double[3];
  private final double[] step = new double[4];
  private final double[] direction = new double[3];
  private double time = Double.NaN;

  /** Half the trace of the last fix's position covariance, in m²; NaN if there was no fix. */
  private double positionVariance = Double.NaN;

  /**
   * The displacement in x, y and z and the change of clock bias since the last epoch, in metres.
   */
  final double[] move = new double[4];

  /** The 4×4 covariance of {@link #move}, row by row. */
  final double[] covariance = new double[16];

  /** The time since the last epoch, in seconds. */
  double span;

  /** Whether {@link #move} is valid at this epoch. */
  boolean moved;

  /** Whether a signal's phase has the same ambiguity as at the last epoch. */
  public boolean isUnbroken(int prn) {
    return unbroken[prn];
  }

  /**
   * Tests the phases for cycle slips; call it before solving an epoch. Returns whether it found a
   * slip that the lock times did not show.
   */
  public boolean detectSlips(Measurements in) {
    span = in.time - time;
    moved = false;
    int count = 0;
    boolean slipped = false;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      Track track = tracks[signal.prn];
      double gap = signal.range - signal.phase - track.codeLessPhase;
      boolean locked =
          signal.used && track.time == time && signal.lockTime >= span - 1e-3 && !Double.isNaN(gap);
      // Code minus carrier reveals a slip of some metres, whatever the geometry.
      unbroken[signal.prn] =
          locked && gap * gap < 36 * (track.codeVariance + signal.noiseSigma * signal.noiseSigma);
      slipped |= locked && !unbroken[signal.prn];
      differenced[signal.prn] =
          unbroken[signal.prn] && !Double.isNaN(signal.ephemerisJump + positionVariance);
      count += differenced[signal.prn] ? 1 : 0;
    }
    double misfit = count < 4 ? Double.NaN : fit(in, NONE);
    moved = !Double.isNaN(misfit);
    if (count < 5 || !(misfit > threshold(count - 4))) {
      return slipped;
    }
    // A phase is treated as slipped if the others pass the test without it. If there is no such
    // phase, all are treated as slipped.
    int suspects = 0;
    for (int i = 0; i < in.count && count > 5; i++) {
      int prn = in.signals[i].prn;
      if (differenced[prn] && !(fit(in, prn) > threshold(count - 5))) {
        unbroken[prn] = false;
        suspects++;
      }
    }
    for (int i = 0; i < in.count; i++) {
      int prn = in.signals[i].prn;
      unbroken[prn] &= suspects > 0;
      differenced[prn] &= unbroken[prn];
    }
    moved = suspects > 0 && count - suspects >= 4 && !Double.isNaN(fit(in, NONE));
    return true;
  }

  private double threshold(int spare) {
    if (thresholds[spare] == 0) {
      thresholds[spare] = ChiSquare.threshold(spare, FALSE_ALARMS);
    }
    return thresholds[spare];
  }

  /**
   * Solves for the displacement without one PRN, and returns the χ² of the residuals. Returns NaN
   * if there is no solution.
   */
  private double fit(Measurements in, int without) {
    Arrays.fill(move, 0);
    for (int pass = 0; pass < 8; pass++) {
      equations.clear();
      for (int i = 0; i < 3; i++) {
        to[i] = from[i] + move[i];
      }
      for (int i = 0; i < in.count; i++) {
        if (differenced[in.signals[i].prn] && in.signals[i].prn != without) {
          add(in.signals[i]);
        }
      }
      if (!equations.solve(step)) {
        break;
      }
      for (int i = 0; i < 4; i++) {
        move[i] += step[i];
      }
      if (LocalAxes.dot(step, step) + step[3] * step[3] < 400) {
        equations.covariance(covariance);
        return equations.misfit();
      }
    }
    return Double.NaN;
  }

  private void add(Signal signal) {
    Track track = tracks[signal.prn];
    double distance = signal.lineOfSight(to, direction);
    double turned = LocalAxes.distance(direction, track.direction);
    double aged = signal.biasSigma * span / AGEING;
    double variance =
        signal.phaseSigma * signal.phaseSigma
            + track.sigma * track.sigma
            + FLOOR * FLOOR
            + (signal.corrected ? 0 : CLOCK_NOISE * CLOCK_NOISE * span)
            + aged * aged
            + turned * turned * positionVariance;
    equations.add(
        direction,
        1,
        signal.phase - track.phase - signal.ephemerisJump - (distance - track.distance) - move[3],
        1 / variance);
  }

  /** Stores this epoch for the next difference. Call it with each epoch's solution. */
  public void remember(Measurements in, Solution out) {
    time = in.time;
    boolean fixed = out.status == Solution.Status.FIX;
    positionVariance =
        fixed ? (out.covariance[0] + out.covariance[5] + out.covariance[10]) / 2 : Double.NaN;
    System.arraycopy(fixed ? out.position : in.approximatePosition, 0, from, 0, 3);
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      Track track = tracks[signal.prn];
      track.time = time;
      track.phase = signal.phase;
      track.sigma = signal.phaseSigma;
      track.distance = signal.lineOfSight(from, track.direction);
      track.codeLessPhase = signal.range - signal.phase;
      track.codeVariance = signal.noiseSigma * signal.noiseSigma;
    }
  }
}
