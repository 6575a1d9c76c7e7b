package lnss.radio;

import java.util.List;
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

  private final double rate;
  private final double carrier;
  private final Frames frames;
  private final List<Quadrants> quadrants;
  private final byte[] overlay;

  /** The last even frame and the last odd one. */
  private final long[] numbers = {-1, -1};

  private final byte[][] symbols = new byte[2][0];

  /** Its rays are for the head of that chain. */
  public Emitter(int prn, Chain chain, Frames frames) {
    rate = chain.inputRate();
    carrier = chain.sampling.carrier();
    this.frames = frames;
    SpreadingCodes codes = SpreadingCodes.of(prn);
    overlay = codes.overlay();
    quadrants = List.of(new Quadrants(codes, 0), new Quadrants(codes, 1));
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
    double cyclesAMetre = -carrier / LIGHT_SPEED;
    double phase = cyclesAMetre * (carrierRange + rangeRate * after);
    return new Ray(
        quadrants,
        Math.sqrt(carrierToNoise / rate),
        Afs.PILOT_CHIPS * (periods - Math.floor(periods)),
        Afs.PILOT_CHIPS / Afs.PERIOD * (1 - rangeRate / LIGHT_SPEED) / rate,
        phase - Math.floor(phase),
        cyclesAMetre * rangeRate / rate,
        signs);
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
