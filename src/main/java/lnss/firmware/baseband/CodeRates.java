package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;

/**
 * Recognises a mirrored spectrum, and a carrier that is too far from its code to be tracked. Each
 * code's own rate implies a Doppler c. A front end relates that to the carrier's Doppler f in the
 * same way for all signals:
 *
 * <pre>{@code
 * f = s c + offset        s = −1 in a mirrored spectrum, and otherwise +1
 * }</pre>
 *
 * <p>A locked signal gives c by the corrections of its DLL, and any other by two sightings some
 * seconds apart. The relation that most signals agree on is taken, if they are at least three and
 * no locked signal contradicts it. The method is this project's own.
 */
final class CodeRates {
  static final int FEWEST = 3;

  /**
   * The tolerance of an offset from two detections, in hertz. A smaller offset does not prevent a
   * lock.
   */
  private static final double COARSE = 400;

  /** The least seconds between two detections, for c to be well within that tolerance. */
  private static final double SHORTEST = 2;

  /** The most seconds, within which a code moves by under half of its period. */
  private static final double LONGEST = 25;

  /** The relation that was found last. The offset is in hertz. */
  boolean mirrored;

  double offset;

  private final Channel[] channels;
  private final Tuning tuning;

  /** For each PRN: the sample and the Doppler of its last detection. */
  private final double[] starts = new double[Afs.MAX_PRN + 1];

  private final double[] dopplers = new double[Afs.MAX_PRN + 1];

  /** For each PRN: its last f and c, and their tolerance, in hertz. */
  private final double[] carriers = new double[Afs.MAX_PRN + 1];

  private final double[] codes = new double[Afs.MAX_PRN + 1];
  private final double[] tolerances = new double[Afs.MAX_PRN + 1];

  CodeRates(Channel[] channels, Tuning tuning) {
    this.channels = channels;
    this.tuning = tuning;
    forget();
  }

  void forget() {
    Arrays.fill(starts, Double.NaN);
    Arrays.fill(codes, Double.NaN);
  }

  /** Every signal has been moved down by that many hertz. */
  void retune(double hertz) {
    for (Channel channel : channels) {
      dopplers[channel.prn] -= hertz;
      carriers[channel.prn] -= hertz;
    }
  }

  /**
   * Takes the sample at which a code period begins, and its Doppler, from a detection or a new
   * lock.
   */
  void sight(int prn, double start, double doppler) {
    double samples = start - starts[prn];
    if (samples < SHORTEST * tuning.sampleRate()) {
      return;
    }
    double whole = tuning.samplesAPeriod() * Math.rint(samples / tuning.samplesAPeriod());
    double code = tuning.carrier() * (whole / samples - 1);
    // A rate that no motion and no oscillator can give shows that samples were dropped meanwhile.
    boolean possible = Math.abs(code) < tuning.maxDoppler() + SearchRange.oscillator(tuning);
    codes[prn] = possible && samples < LONGEST * tuning.sampleRate() ? code : Double.NaN;
    carriers[prn] = (dopplers[prn] + doppler) / 2;
    tolerances[prn] = COARSE;
    starts[prn] = start;
    dopplers[prn] = doppler;
  }

  /** Whether that signal and others show that the carriers disagree with the codes. */
  boolean disagree(int prn) {
    return relate(prn) && (mirrored || Math.abs(offset) > 2 * COARSE);
  }

  /** Takes a locked signal's f − c, and the tolerance of that, in hertz. */
  void follow(Channel channel, double lead, double tolerance) {
    carriers[channel.prn] = channel.nco.frequency;
    codes[channel.prn] = channel.nco.frequency - lead;
    tolerances[channel.prn] = tolerance;
    // Samples may be dropped before it is sighted again.
    starts[channel.prn] = Double.NaN;
  }

  /** Whether the signals that are locked show a mirrored spectrum. */
  boolean areMirrored() {
    for (Channel channel : channels) {
      if (channel.isLocked() && relate(channel.prn) && mirrored) {
        return true;
      }
    }
    return false;
  }

  /**
   * Finds the relation that this signal shares with the most others. Returns whether they are
   * enough.
   */
  private boolean relate(int prn) {
    int upright = votes(1, prn);
    int inverted = votes(-1, prn);
    // Signals that all have one Doppler fit both. Then a mirror must explain them without an
    // offset.
    mirrored =
        inverted > upright
            || (inverted == upright
                && Math.abs(offset(prn, -1)) < tolerances[prn]
                && Math.abs(offset(prn, 1)) > 3 * tolerances[prn]);
    offset = offset(prn, mirrored ? -1 : 1);
    offset = Math.abs(offset) < tolerances[prn] ? 0 : offset;
    return Math.max(upright, inverted) >= FEWEST;
  }

  private double offset(int prn, int sense) {
    return carriers[prn] - sense * codes[prn];
  }

  private int votes(int sense, int prn) {
    int votes = 0;
    for (Channel other : channels) {
      double apart = Math.abs(offset(other.prn, sense) - offset(prn, sense));
      double tolerance = tolerances[prn] + tolerances[other.prn];
      if (other.isLocked() && apart > tolerance) {
        return 0;
      }
      votes += apart <= tolerance ? 1 : 0;
    }
    return votes;
  }
}
