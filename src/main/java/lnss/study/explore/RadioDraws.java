package lnss.study.explore;

import java.util.List;
import lnss.scenario.Outline;
import lnss.world.Fault;

/** Draws the flaws of radio samples, at sizes that a bench may meet. */
final class RadioDraws {
  /**
   * A cold start takes up to 25 s, and what is drawn should mostly strike a receiver with a fix.
   */
  static final String DURATION = "40s";

  /** The IF, in hertz, fits every sample rate. */
  private static final double WIDEST_IF = 700e3;

  private RadioDraws() {}

  static void tuning(Draft draft) {
    Dice dice = draft.dice;
    draft
        .maybe(0.6, "front_end.if_hz", Math.rint(dice.sign() * dice.scaled(10e3, WIDEST_IF)))
        .maybe(0.6, "front_end.tuning_error_hz", Math.rint(dice.sign() * dice.scaled(1, 10e3)));
  }

  static void oscillator(Draft draft) {
    Dice dice = draft.dice;
    draft.maybe(0.7, "front_end.oscillator_ppm", dice.sign() * dice.scaled(0.1, 25));
    if (dice.chance(0.5)) {
      draft
          .set("front_end.phase_noise_deg", dice.scaled(0.5, 25))
          .set("front_end.phase_noise_hz", dice.scaled(0.1, 2000));
    }
  }

  static void filter(Draft draft) {
    draft.set("front_end.bandwidth_hz", 1e5 * Math.rint(draft.dice.scaled(15, 120)));
  }

  static void branches(Draft draft) {
    Dice dice = draft.dice;
    draft
        .maybe(0.5, "front_end.dc_i", dice.sign() * dice.scaled(0.01, 2))
        .maybe(0.5, "front_end.dc_q", dice.sign() * dice.scaled(0.01, 2))
        .maybe(0.5, "front_end.gain_imbalance_db", dice.uniform(-3, 3))
        .maybe(0.5, "front_end.phase_imbalance_deg", dice.uniform(-15, 15));
    if (dice.chance(0.25)) {
      draft.set("front_end.mirrored", "true");
    }
  }

  static void gain(Draft draft) {
    Dice dice = draft.dice;
    draft.maybe(0.6, "front_end.gain_db", Math.rint(dice.edged(-25, 20)));
    if (dice.chance(0.6)) {
      draft.set("front_end.agc_time", Draft.span(dice.scaled(0.001, 1)));
    }
  }

  static void drops(Draft draft) {
    Dice dice = draft.dice;
    for (int left = dice.whole(1, 2); left > 0; left--) {
      // Whole code periods are the hardest to notice.
      long nanos =
          dice.chance(0.35)
              ? 2_000_000L * dice.whole(1, 20)
              : 250 * Math.round(dice.scaled(1, 400_000));
      draft.add(
          "fault",
          FaultDraws.kind(Fault.Kind.DROPPED_SAMPLES)
              .with("at", Draft.span(dice.uniform(0.05, 0.95) * draft.duration()))
              .with("duration", Draft.brief(nanos / 1e3) + "us"));
    }
  }

  static void interference(Draft draft) {
    Dice dice = draft.dice;
    Fault.Kind kind =
        dice.oneOf(List.of(Fault.Kind.TONE, Fault.Kind.CHIRP, Fault.Kind.PULSED, Fault.Kind.NOISE));
    Outline fault = FaultDraws.sized(kind, Math.rint(dice.edged(45, 90)));
    for (Fault.Quantity detail : kind.details) {
      double value =
          detail == Fault.Quantity.OFFSET
              ? Math.rint(dice.sign() * dice.scaled(100, 1.5e6))
              : detail == Fault.Quantity.BANDWIDTH
                  ? Math.rint(dice.scaled(1e3, 4e6))
                  : detail == Fault.Quantity.REPETITION
                      ? dice.scaled(1, 1e5)
                      : dice.scaled(0.01, 0.9);
      fault = fault.with(detail.key, Draft.brief(value));
    }
    FaultDraws.addTimed(draft, fault);
  }

  static void echoes(Draft draft) {
    Dice dice = draft.dice;
    FaultDraws.addTimed(
        draft,
        FaultDraws.onASatellite(
            draft,
            FaultDraws.sized(Fault.Kind.ECHO, Math.rint(dice.scaled(Exclusion.SHORTEST_ECHO, 1e5)))
                .with("drop_db", Draft.brief(Math.rint(dice.edged(6, 20))))
                .with("phase_deg", Draft.brief(dice.whole(-180, 180)))
                .with("fading_hz", Draft.brief(dice.sign() * dice.scaled(0.01, 100)))));
  }
}
