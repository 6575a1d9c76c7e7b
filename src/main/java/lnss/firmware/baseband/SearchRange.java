package lnss.firmware.baseband;

/**
 * The Doppler bins that a sweep covers. An error of the front end's oscillator moves all signals
 * together, by 2.5 kHz for each ppm, and may take them beyond any true Doppler. So a wide sweep
 * allows for 25 ppm, and the others follow the signals once they are known to lie far from zero.
 */
final class SearchRange {
  private static final double OSCILLATOR = 25e-6;

  /** A user at rest near the pole sees no more Doppler than this, in hertz. */
  private static final double AT_REST = 8000;

  /** The hertz by which a hot start's prediction may be off: 0.8 ppm, or 240 m/s. */
  private static final double PREDICTED = 2000;

  enum Width {
    NARROW,
    FULL,
    /** The same as FULL once a signal has been located. */
    WIDE
  }

  int lowest;
  int highest;

  private final Tuning tuning;

  /** The Doppler about which the signals lie, in hertz; NaN until one has been located. */
  private double centre = Double.NaN;

  SearchRange(Tuning tuning) {
    this.tuning = tuning;
  }

  /** The hertz by which the oscillator may move the signals. */
  static double oscillator(Tuning tuning) {
    return OSCILLATOR * tuning.carrier();
  }

  /** Takes a detection, which counts only where no true Doppler can be. */
  void found(double doppler) {
    if (Double.isNaN(centre) && Math.abs(doppler) > tuning.maxDoppler() + Detection.BIN) {
      centre = doppler;
    }
  }

  /** The signals have been moved down by that many hertz, and then perhaps mirrored. */
  void retuned(double hertz, boolean mirrored) {
    centre = mirrored ? hertz - centre : centre - hertz;
  }

  /** Takes so many bins to each side of one, as far as a full sweep or the last one reaches. */
  void narrowTo(int bin, int reach) {
    int full = Detection.bins(tuning.maxDoppler());
    lowest = Math.max(bin - reach, Math.min(lowest, -full));
    highest = Math.min(bin + reach, Math.max(highest, full));
  }

  /** Takes the bins around a predicted Doppler in hertz. */
  void surround(double doppler) {
    int widest = Detection.bins(tuning.maxDoppler() + oscillator(tuning));
    int middle = Math.max(-widest, Math.min(widest, Detection.bins(doppler)));
    lowest = middle - Detection.bins(PREDICTED);
    highest = middle + Detection.bins(PREDICTED);
  }

  /** Sets the lowest and the highest bin. */
  void choose(Width width, Channel[] channels) {
    double sum = 0;
    int locked = 0;
    for (Channel channel : channels) {
      sum += channel.isLocked() ? channel.nco.frequency : 0;
      locked += channel.isLocked() ? 1 : 0;
    }
    centre = locked > 0 ? sum / locked : centre;
    double most = tuning.maxDoppler();
    int middle = Math.abs(centre) > most / 2 ? Detection.bins(centre) : 0;
    if (width == Width.NARROW) {
      lowest = middle - Detection.bins(Math.min(most, AT_REST));
      highest = 2 * middle - lowest;
    } else {
      boolean wide = width == Width.WIDE && Double.isNaN(centre);
      int reach = Detection.bins(wide ? most + oscillator(tuning) : most);
      lowest = Math.min(0, middle) - reach;
      highest = Math.max(0, middle) + reach;
    }
  }
}
