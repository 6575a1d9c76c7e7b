package lnss.firmware.baseband;

import java.util.stream.IntStream;

/**
 * A constant table of cosine and sine for carrier wipe-off, good to 0.2° of phase.
 *
 * <pre>{@code
 * step = floor(1024 · phase in cycles)
 * cos(step) = cos(2π (step + 1/2) / 1024)      sin(step) = cos(step − 256)
 * }</pre>
 */
final class Phasor {
  private static final int STEPS = 1024;
  private static final double[] COS =
      IntStream.range(0, STEPS)
          .mapToDouble(k -> StrictMath.cos(2 * Math.PI * (k + 0.5) / STEPS))
          .toArray();

  /**
   * Whole cycles that are added to make any phase in use positive, so that a cast rounds it down.
   */
  private static final double WHOLE_TURNS = 1 << 20;

  private Phasor() {}

  static int step(double cycles) {
    return (int) ((cycles + WHOLE_TURNS) * STEPS);
  }

  /** A phase in units of 2⁻³² cycle, which wraps around as an int does. */
  static int fixed(double cycles) {
    return (int) Math.round(cycles * 0x1p32);
  }

  /** The step of such a phase. */
  static int ofFixed(int phase) {
    return phase >>> 22;
  }

  static double cos(int step) {
    return COS[step & (STEPS - 1)];
  }

  static double sin(int step) {
    return cos(step - STEPS / 4);
  }
}
