package lnss.firmware.baseband;

import lnss.firmware.afs.FrameDecoder;

/**
 * Receives the software receiver's events, for reports and timing. Times are in seconds from the
 * first sample.
 */
public interface Probe {
  Probe NONE = new Probe() {};

  /** The result of decoding a frame. */
  enum Outcome {
    /** All its subframes were decoded. */
    WHOLE,
    /** Subframe 2, which is all that a fix needs, was decoded, but subframe 3 or 4 was not. */
    PARTLY,
    /** Subframe 2 could not be decoded. */
    FAILED,
    /**
     * The frame was decoded, but its time contradicts the other frames' or its layout is unknown.
     */
    FOREIGN
  }

  default void finished(BasebandStage stage) {}

  default void found(Detection detection) {}

  default void locked(int prn, double time) {}

  default void lost(int prn, double time) {}

  /** The data component's prompt correlation over one symbol, in units of its noise sigma. */
  default void prompt(int prn, double inPhase, double quadrature) {}

  /** A tone is being removed. The ratio is its power over that of all else in the samples. */
  default void tone(double time, double hertz, double ratio) {}

  /** The signals have been found at that IF in hertz, which is not the stated one, or mirrored. */
  default void retuned(double time, double intermediate, boolean mirrored) {}

  /** The band is too narrow for the pilot's code, so the pseudoranges come from the data's. */
  default void narrowed(double time) {}

  /**
   * All signals have jumped ahead by that many seconds, as when samples are dropped. It is NaN if
   * the jump is too long to be measured before the next frame.
   */
  default void jumped(double time, double seconds) {}

  /** The pseudoranges have borne out a {@link HotStart}, whose ephemerides are used from now on. */
  default void started(double time) {}

  /** A decoded ephemeris differs from the stored one of its issue. No stored one is used again. */
  default void overruled(int prn, double time) {}

  /** A frame has ended whose subframe 2 was decoded. The decoder is reused. */
  default void decoded(int prn, double time, FrameDecoder frame) {}

  default void frame(int prn, double time, Outcome outcome) {}
}
