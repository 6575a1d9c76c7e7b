package lnss.firmware.baseband;

/** The stages of the software receiver, which a {@link Probe} can time separately. */
public enum BasebandStage {
  INTAKE,
  SEARCH,
  PULL_IN,
  CORRELATE,
  LOOPS,
  DECODE,
  /** Forming observations, and computing fixes from them. */
  NAVIGATE
}
