package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.Afs;
import lnss.firmware.wire.Ephemeris;

/**
 * Notices that samples have been dropped, by comparing each signal that is locked again with where
 * it was expected. A drop of τ seconds advances the time of transmission of a signal with Doppler f
 * by τ (1 + f / carrier frequency).
 *
 * <p>The overlay code gives that time only modulo a frame of 12 s. If a drop holds whole frames,
 * the signals therefore seem to have jumped by different τ, and the receiver no longer knows the
 * date. A jump while another signal holds its lock is a fault of a satellite, which is left to the
 * navigation firmware.
 *
 * <p>The tests are this project's own.
 */
final class Continuity {
  /** What a signal that is locked again says of the receiver's clock. */
  enum Finding {
    NOTHING,
    /** A second signal has shown the same short jump, which the clock bias will take up. */
    JUMP,
    /** The clock must be set again. */
    LOST
  }

  /** A prediction may be off by this many metres, and by this acceleration in m/s². */
  private static final double METRES = 60;

  private static final double ACCELERATION = 6;

  /** After this many seconds a signal is not predicted, and a jump belongs to the past. */
  private static final double MEMORY = 60;

  /** The seconds of the longest jump that the clock bias takes up. */
  private static final double SHORT = 0.25;

  /** The τ of the last {@link Finding#JUMP}. */
  double seconds;

  /** When the signal of the last finding was lost, in seconds from the first sample. */
  double time;

  private final Channel[] channels;

  /** For each PRN: the τ of its last jump, its tolerance, and the time of the loss before it. */
  private final double[] jumps = new double[Afs.MAX_PRN + 1];

  private final double[] tolerances = new double[Afs.MAX_PRN + 1];
  private final double[] lostAt = new double[Afs.MAX_PRN + 1];

  Continuity(Channel[] channels) {
    this.channels = channels;
    Arrays.fill(lostAt, Double.NaN);
  }

  /** Call it when a channel has gained frame sync. */
  Finding compare(Channel channel) {
    int prn = channel.prn;
    Channel.Mark last = channel.trusted;
    double span = channel.nco.time() - last.time;
    double carrier = channel.nco.tuning.carrier();
    double expected =
        last.intoFrame + span * (1 + (last.frequency + last.trend * span / 2) / carrier);
    jumps[prn] =
        Math.IEEEremainder(channel.place * Afs.PERIOD - expected, Afs.FRAME_SECONDS)
            / (1 + channel.nco.frequency / carrier);
    tolerances[prn] = (METRES + ACCELERATION * span * span / 2) / Ephemeris.LIGHT_SPEED;
    boolean jumped = span < MEMORY && Math.abs(jumps[prn]) > tolerances[prn];
    lostAt[prn] = jumped && !hasAnyHeldSince(last.time) ? last.time : Double.NaN;
    time = last.time;
    int agreeing = 0;
    for (Channel other : channels) {
      // Signals that one drop has struck were lost together.
      if (other.prn != prn && Math.abs(lostAt[other.prn] - lostAt[prn]) < 1) {
        if (Math.abs(jumps[other.prn] - jumps[prn]) > tolerances[other.prn] + tolerances[prn]) {
          return forgetAll();
        }
        agreeing++;
      }
    }
    seconds = jumps[prn];
    return agreeing == 0
        ? Finding.NOTHING
        : Math.abs(seconds) > SHORT ? forgetAll() : agreeing == 1 ? Finding.JUMP : Finding.NOTHING;
  }

  private boolean hasAnyHeldSince(double time) {
    for (Channel channel : channels) {
      if (channel.isLocked() && channel.lockedAt < time) {
        return true;
      }
    }
    return false;
  }

  /** The signals that have yet to come back have nothing more to tell. */
  private Finding forgetAll() {
    Arrays.fill(lostAt, Double.NaN);
    for (Channel channel : channels) {
      channel.trusted.time = Double.NaN;
    }
    return Finding.LOST;
  }
}
