package lnss.radio;

import java.util.Objects;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.SpreadingCodes;
import org.jspecify.annotations.Nullable;

/** One satellite's codes and frames, as they stand at any instant of its clock. */
public final class Emitter {
  private static final double LIGHT_SPEED = 299_792_458;
  private static final int PERIODS_A_RAY = 3;

  /** The symbols of the frame with a number since week 0; null for silence. */
  public interface Frames {
    byte @Nullable [] frame(long number);
  }

  private final Sampling sampling;
  private final Frames frames;
  private final byte[] chips = new byte[Afs.PILOT_CHIPS];
  private final byte[] overlay;

  /** The last even frame and the last odd one. */
  private final long[] numbers = {-1, -1};

  private final byte[][] symbols = new byte[2][0];

  public Emitter(int prn, Sampling sampling, Frames frames) {
    this.sampling = sampling;
    this.frames = frames;
    SpreadingCodes codes = SpreadingCodes.of(prn);
    overlay = codes.overlay();
    for (int k = 0; k < chips.length; k++) {
      chips[k] =
          (byte) (codes.data()[k * Afs.DATA_CHIPS / Afs.PILOT_CHIPS] | codes.pilot()[k] << 1);
    }
  }

  /**
   * The ray for up to a period from some seconds after an instant. Null while it is silent.
   *
   * @param reading of the receiver's clock at that instant, in nanoseconds since week 0
   * @param range the code's range at that time, in metres
   * @param carrierRange the carrier's range at that time, in metres
   * @param carrierToNoise of both components together, in hertz
   */
  public @Nullable Ray ray(
      long reading,
      double after,
      double range,
      double carrierRange,
      double rangeRate,
      double carrierToNoise) {
    double periods =
        (1e-9 * (double) (reading % Afs.PERIOD_NANOS)
                + after
                - (range + rangeRate * after) / LIGHT_SPEED)
            / Afs.PERIOD;
    long period = reading / Afs.PERIOD_NANOS + (long) Math.floor(periods);
    if (frame(period) == null) {
      return null;
    }
    int signs = 0;
    for (int k = 0; k < PERIODS_A_RAY; k++) {
      byte[] frame = frame(period + k);
      int place = (int) ((period + k) % Afs.FRAME_SYMBOLS);
      signs |= ((frame == null ? 0 : frame[place]) | overlay[place] << 1) << (2 * k);
    }
    double cyclesAMetre = -sampling.carrier() / LIGHT_SPEED;
    double phase = cyclesAMetre * (carrierRange + rangeRate * after) + tuning(reading, after);
    return new Ray(
        chips,
        Math.sqrt(carrierToNoise / sampling.rate()),
        Afs.PILOT_CHIPS * (periods - Math.floor(periods)),
        Afs.PILOT_CHIPS / Afs.PERIOD * (1 - rangeRate / LIGHT_SPEED) / sampling.rate(),
        phase - Math.floor(phase),
        (cyclesAMetre * rangeRate + sampling.intermediate()) / sampling.rate(),
        signs);
  }

  /** The phase of the IF in cycles. It is a whole number of hertz, so each second starts at 0. */
  private double tuning(long reading, double after) {
    return sampling.intermediate() * (1e-9 * (double) (reading % 1_000_000_000) + after);
  }

  private byte @Nullable [] frame(long period) {
    long number = period / Afs.FRAME_SYMBOLS;
    int slot = (int) (number % 2);
    if (numbers[slot] != number) {
      numbers[slot] = number;
      symbols[slot] = Objects.requireNonNullElse(frames.frame(number), new byte[0]);
    }
    return symbols[slot].length == 0 ? null : symbols[slot];
  }
}
