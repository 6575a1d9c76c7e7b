package lnss.scenario;

import lnss.radio.FrontEnd;

/** Reads {@code [front_end]}. Without that table the front end is ideal. */
final class FrontEndKeys {
  static final String TABLE = "front_end";

  /** A narrower filter would cut into the data component's main lobe, and needs too many taps. */
  private static final double NARROWEST = 1e6;

  private FrontEndKeys() {}

  static FrontEnd read(Section root) {
    if (!root.has(TABLE)) {
      return FrontEnd.IDEAL;
    }
    Section table = root.table(TABLE);
    return new FrontEnd(
        table.has("if_hz") ? (double) table.whole("if_hz", 0, -50e6, 50e6) : 0,
        table.optional("tuning_error_hz", 0, -1e6, 1e6),
        table.optional("bandwidth_hz", 0, NARROWEST, 100e6),
        table.optional("oscillator_ppm", 0, -100, 100),
        Math.toRadians(table.optional("phase_noise_deg", 0, 0, 180)),
        table.optional("phase_noise_hz", FrontEnd.IDEAL.phaseNoiseCorner(), 0.01, 2000),
        ratio(table.optional("gain_imbalance_db", 0, -20, 20)),
        Math.toRadians(table.optional("phase_imbalance_deg", 0, -45, 45)),
        table.optional("dc_i", 0, -10, 10),
        table.optional("dc_q", 0, -10, 10),
        table.has("mirrored") && table.flag("mirrored", false),
        ratio(table.optional("gain_db", 0, -60, 60)),
        table.has("agc_time") ? table.span("agc_time", null, 1_000_000) / 1e9 : 0);
  }

  private static double ratio(double decibels) {
    return StrictMath.pow(10, decibels / 20);
  }
}
