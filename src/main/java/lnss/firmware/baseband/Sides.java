package lnss.firmware.baseband;

/**
 * Chooses the side of zero on which the signals lie. Complex samples hold them at the opposite IF
 * if I and Q are swapped, or if the IF was given with the wrong sign. So each pass of the search is
 * made on both sides, until a signal locks or a pair of passes has found one. The side with the
 * higher peak is then kept, because a strong signal also leaves a weak peak one chip rate away.
 */
final class Sides {
  private final Conditioner conditioner;
  private final CodeRates rates;
  private boolean inDoubt;
  private boolean opposite;
  private double statedPeak;
  private double oppositePeak;

  Sides(Tuning tuning, Conditioner conditioner, CodeRates rates) {
    this.conditioner = conditioner;
    this.rates = rates;
    inDoubt = tuning.intermediate() != 0 && !tuning.real();
  }

  void found(Detection detection) {
    statedPeak = opposite ? statedPeak : Math.max(statedPeak, detection.peak());
    oppositePeak = opposite ? Math.max(oppositePeak, detection.peak()) : oppositePeak;
  }

  /** Whether the search must pause, since a signal that is being pulled in may settle the side. */
  boolean waitsFor(Channel[] channels) {
    for (int k = 0; k < channels.length && inDoubt; k++) {
      if (!channels[k].isWanted()) {
        return true;
      }
    }
    return false;
  }

  /** Keeps the present side. */
  void settle() {
    if (inDoubt && opposite) {
      conditioner.report();
    }
    inDoubt = false;
  }

  /** Call it at the end of each pass. Returns whether the same pass is to be made again. */
  boolean endPass() {
    if (inDoubt && opposite && oppositePeak > statedPeak) {
      settle();
    }
    if (!inDoubt) {
      return false;
    }
    opposite = !opposite;
    conditioner.changeSides();
    rates.forget();
    inDoubt = opposite || statedPeak == 0;
    return opposite;
  }
}
