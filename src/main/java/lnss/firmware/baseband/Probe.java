package lnss.firmware.baseband;

/**
 * Receives the software receiver's events, for reports and timing. Times are in seconds from the
 * first sample.
 */
public interface Probe {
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

  default void frame(int prn, double time, Outcome outcome) {}
}
