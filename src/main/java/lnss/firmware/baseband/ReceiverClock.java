package lnss.firmware.baseband;

import lnss.firmware.afs.Afs;
import lnss.firmware.afs.FrameDecoder;

/**
 * The receiver's clock, which counts samples. Its state is its reading at the first sample, in
 * nanoseconds since week 0.
 *
 * <pre>{@code
 * receiver time = origin + elapsed time
 * flight time   = receiver time − transmit time, wrapped into ±6 s (a frame is 12 s)
 * }</pre>
 *
 * <p>It is set in two steps, and again after a long loss of samples. If the first synchronised
 * pilot gives a flight time beyond ±0.3 s, the origin moves so that the flight time is about 20 ms.
 * The first decoded frame number then moves it by whole frames. The error that remains is the clock
 * bias of the navigation solution.
 *
 * <p>The procedure is this project's own.
 */
final class ReceiverClock {
  /** A flight time that no lunar satellite's signal reaches, in seconds. */
  private static final double IMPLAUSIBLE = 0.3;

  /** A typical flight time, in seconds. */
  private static final double USUAL = 0.02;

  private static final long SECOND = 1_000_000_000;

  /** The clock's reading at the first sample, in nanoseconds since week 0. */
  long origin;

  private boolean aligned;
  private boolean dated;
  private boolean assumed;
  private boolean lost;

  /** A frame number that has contradicted the clock: by how many frames, and from which PRN. */
  private long dispute;

  private int disputant;

  ReceiverClock(long origin) {
    this.origin = origin;
  }

  /**
   * Receiver time minus transmit time, in seconds. {@code elapsed} is in nanoseconds from the first
   * sample, and {@code intoFrame} is the transmit time in seconds from the start of a frame.
   */
  double flight(long elapsed, double intoFrame) {
    return Math.IEEEremainder(
        1e-9 * (double) Math.floorMod(origin + elapsed, Afs.FRAME_NANOS) - intoFrame,
        Afs.FRAME_SECONDS);
  }

  void align(long elapsed, double intoFrame) {
    double flight = flight(elapsed, intoFrame);
    if (!aligned && Math.abs(flight) > IMPLAUSIBLE) {
      long guess = origin - 1_000_000 * Math.round(1000 * (flight - USUAL));
      // Simulated samples, unlike recorded ones, usually begin on a whole second.
      long whole = Math.floorDiv(guess + SECOND / 2, SECOND) * SECOND;
      origin = Math.abs(whole - guess) < 2e9 * USUAL ? whole : guess;
    }
    aligned = true;
  }

  /** The clock is wrong by an unknown time. */
  void lose() {
    aligned = false;
    dated = false;
    assumed = false;
    lost = true;
  }

  /** Whether it has been right, and has yet to be set again. */
  boolean isLost() {
    return lost;
  }

  /**
   * Checks the number of a frame that begins now against the clock; the first known number sets the
   * date, and so does the same contradiction from two satellites. Returns false if the date is
   * still unknown, or if the number contradicts it.
   */
  boolean agrees(long elapsed, long frame, int prn) {
    long own = Math.floorDiv(origin + elapsed + Afs.FRAME_NANOS / 2, Afs.FRAME_NANOS);
    if (frame != FrameDecoder.UNKNOWN) {
      boolean outvoted = frame != own && frame - own == dispute && prn != disputant;
      dispute = dated && !outvoted ? frame - own : 0;
      disputant = prn;
      if (!dated || outvoted) {
        origin += (frame - own) * Afs.FRAME_NANOS;
        dated = true;
        lost = false;
        return true;
      }
    }
    return dated && (frame == FrameDecoder.UNKNOWN || frame == own);
  }

  /**
   * Moves it on by whole frames, as a hot start has found. A decoded frame may still correct it.
   */
  void assume(int frames) {
    origin += frames * Afs.FRAME_NANOS;
    assumed = true;
  }

  boolean isDated() {
    return dated || assumed;
  }
}
