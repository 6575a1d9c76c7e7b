package lnss.api;

/** What an algorithm asks of the receiver beyond the usual {@link Measurements}. */
public enum Need {
  /**
   * Every correction from a base is applied, as positioning by carrier phase requires. Without this
   * need, corrections are withheld while they would add more noise to the ranges than they remove.
   */
  ALL_CORRECTIONS
}
