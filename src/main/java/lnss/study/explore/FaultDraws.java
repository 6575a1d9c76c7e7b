package lnss.study.explore;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lnss.api.Sensor;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Spelling;
import lnss.scenario.Outline;
import lnss.world.Fault;
import lnss.world.moon.Moon;

/** Draws faults: alone, overlapping and in sequence. */
final class FaultDraws {
  private FaultDraws() {}

  static void outages(Draft draft) {
    Dice dice = draft.dice;
    if (dice.chance(0.5)) {
      // A long one, with time left in which to recover.
      double at = epochs(draft, dice.uniform(0.02, 0.3));
      draft.add("fault", during(kind(Fault.Kind.OUTAGE), at, epochs(draft, dice.edged(0.02, 0.6))));
      return;
    }
    for (int left = dice.whole(1, 4); left > 0; left--) {
      Outline fault =
          dice.chance(0.7)
              ? kind(Fault.Kind.OUTAGE)
              : sized(Fault.Kind.CN0_DROP, Math.rint(dice.edged(1, 30)));
      addTimed(draft, dice.chance(0.85) ? onASatellite(draft, fault) : fault);
    }
  }

  static void health(Draft draft) {
    Dice dice = draft.dice;
    for (int left = dice.whole(1, 2); left > 0; left--) {
      Outline fault =
          kind(
              dice.oneOf(
                  List.of(Fault.Kind.UNHEALTHY, Fault.Kind.UNFIT, Fault.Kind.STALE_EPHEMERIS)));
      addTimed(draft, dice.chance(0.85) ? onASatellite(draft, fault) : fault);
    }
  }

  static void clockOffsets(Draft draft) {
    Dice dice = draft.dice;
    Outline jump =
        sized(
            Fault.Kind.CLOCK_JUMP,
            dice.sign()
                * (dice.chance(0.4)
                    ? dice.whole(1, 3) * Moon.LIGHT_SPEED / 1000
                    : dice.scaled(Exclusion.LEAST_CLOCK_STEP, 900_000)));
    if (!draft.flies() && dice.chance(0.6)) {
      addTimed(draft, jump);
    } else {
      draft.add("fault", jump);
    }
    if (dice.chance(0.4) && !draft.prns().isEmpty()) {
      draft.add(
          "fault",
          onASatellite(draft, sized(Fault.Kind.CLOCK_JUMP, dice.uniform(-290_000, 290_000))));
    }
  }

  /**
   * The worst fault for a protection level is the largest that escapes detection. So half of them
   * are ramps that pass slowly through every size near the noise.
   */
  static void rangeFaults(Draft draft) {
    Dice dice = draft.dice;
    double sigma =
        Math.hypot(
            1,
            Math.hypot(
                draft.number("errors.orbit_sigma_m", 1.5),
                draft.number("errors.clock_sigma_m", 1.5)));
    if (dice.chance(0.45)) {
      double at = epochs(draft, dice.uniform(0, 0.3));
      double rate =
          Math.min(
              1000, sigma * dice.scaled(8, 80) / Math.max(draft.step(), draft.duration() - at));
      draft.add(
          "fault",
          onASatellite(draft, sized(Fault.Kind.RANGE_RAMP, dice.sign() * rate))
              .with("at", Draft.span(at)));
      return;
    }
    for (int left = dice.whole(1, 3); left > 0; left--) {
      Outline fault =
          dice.chance(0.15)
              ? sized(Fault.Kind.RANGE_RAMP, dice.sign() * dice.scaled(0.01, 100))
              : sized(
                  dice.chance(0.75) ? Fault.Kind.RANGE_BIAS : Fault.Kind.CLOCK_JUMP,
                  dice.sign()
                      * (dice.chance(0.7)
                          ? sigma * dice.scaled(2, 1000)
                          : dice.scaled(1000, 300_000)));
      addTimed(draft, onASatellite(draft, fault));
    }
  }

  static void slips(Draft draft) {
    Dice dice = draft.dice;
    for (int left = dice.whole(1, 2); left > 0; left--) {
      double cycles =
          dice.chance(0.5)
              ? dice.oneOf(List.of(0.5, 1.0, 2.0))
              : Math.rint(dice.scaled(1, 100_000));
      addTimed(draft, onASatellite(draft, sized(Fault.Kind.CYCLE_SLIP, dice.sign() * cycles)));
    }
  }

  /** One fault of a sensor that the trial has. */
  static void sensors(Draft draft) {
    Dice dice = draft.dice;
    List<Sensor> present =
        Fault.Kind.DROPOUT.sensors().stream()
            .filter(sensor -> draft.has(sensor.name().toLowerCase(Locale.ROOT)))
            .toList();
    if (present.isEmpty()) {
      return;
    }
    Sensor sensor = dice.oneOf(present);
    Fault.Kind kind =
        dice.oneOf(
            Stream.of(Fault.Kind.values())
                .filter(each -> each.sensors().contains(sensor))
                .toList());
    Outline fault =
        switch (kind.quantity) {
          case DRIFT -> sized(kind, dice.sign() * dice.scaled(30, 3000));
          case ACCELERATION -> sized(kind, dice.sign() * dice.scaled(0.02, 1));
          case BIAS -> sized(kind, dice.sign() * dice.scaled(200, 2000));
          case SPEED -> sized(kind, dice.sign() * dice.scaled(1, 10));
          case SLIP -> sized(kind, dice.scaled(0.5, 3));
          case ANGLE -> sized(kind, dice.sign() * dice.scaled(2, 90));
          case NONE,
              RATE,
              DROP,
              CYCLES,
              PROBABILITY,
              DELAY,
              INTERFERENCE,
              OFFSET,
              BANDWIDTH,
              REPETITION,
              DUTY,
              LAG,
              PHASE,
              FADING ->
              kind(kind).with("sensor", Spelling.of(sensor));
        };
    addTimed(draft, fault);
  }

  static void messages(Draft draft) {
    Dice dice = draft.dice;
    boolean quick = draft.step() <= 0.1;
    if ((quick || draft.envelope.features.contains(Feature.STEP))
        && draft.prns().size() <= 12
        && !draft.has("station")
        && !draft.envelope.given.mentions("duration")
        && dice.chance(quick ? 0.4 : 0.12)) {
      longGap(draft);
      return;
    }
    List<Fault.Kind> kinds =
        Stream.of(Fault.Kind.values()).filter(kind -> kind.target == Fault.Target.MESSAGE).toList();
    for (int left = dice.whole(1, 3); left > 0; left--) {
      Fault.Kind kind = dice.oneOf(kinds);
      MessageType message = dice.oneOf(kind.messages());
      Outline fault =
          kind == Fault.Kind.MESSAGE_DELAY
              ? kind(kind)
                  .with("delay", Draft.span(Math.max(0.001, draft.step() * dice.scaled(0.5, 12))))
              : dice.chance(0.6) ? sized(kind, dice.whole(1, 9) / 10.0) : kind(kind);
      fault =
          message == kind.messages().get(0) ? fault : fault.with("message", Spelling.of(message));
      // New ephemerides and first announcements are rare, and a short fault would miss them.
      if (message != MessageType.OBSERVATION && dice.chance(0.6)) {
        draft.add("fault", fault);
      } else {
        addTimed(draft, fault);
      }
    }
  }

  /**
   * The device hears a few epochs, and then the few around the one whose number needs 17 bits. The
   * rest are lost, so the run costs little.
   */
  private static void longGap(Draft draft) {
    if (draft.step() > 0.1) {
      draft.set("step", "10ms");
    }
    int heard = draft.dice.whole(20, 60);
    draft.add(
        "fault",
        during(
            kind(Fault.Kind.MESSAGE_LOSS),
            draft.step() * heard,
            draft.step() * ((1 << 16) - 2 * heard)));
    draft.set("duration", Draft.span(draft.step() * ((1 << 16) + heard)));
  }

  static void disconnect(Draft draft) {
    draft.add(
        "fault",
        kind(Fault.Kind.DISCONNECT)
            .with("at", Draft.span(epochs(draft, draft.dice.uniform(0.1, 0.9)))));
  }

  static Outline kind(Fault.Kind kind) {
    return Outline.EMPTY.with("kind", Spelling.of(kind));
  }

  static Outline sized(Fault.Kind kind, double size) {
    return kind(kind).with(kind.quantity.key, Draft.brief(size));
  }

  static Outline onASatellite(Draft draft, Outline fault) {
    return draft.prns().isEmpty()
        ? fault
        : fault.with("prn", String.valueOf(draft.dice.oneOf(draft.prns())));
  }

  /** That share of the run, in seconds, as a whole number of steps and at least one. */
  private static double epochs(Draft draft, double share) {
    return draft.step() * Math.max(1, Math.rint(share * draft.duration() / draft.step()));
  }

  private static Outline during(Outline fault, double at, double duration) {
    return fault.with("at", Draft.span(at)).with("duration", Draft.span(duration));
  }

  /** It begins with another fault, as one ends, or at a time of its own. */
  static void addTimed(Draft draft, Outline fault) {
    Dice dice = draft.dice;
    List<Outline> others = draft.drawn().tables("fault");
    double at = dice.chance(0.08) ? 0 : epochs(draft, dice.uniform(0, 0.8));
    if (!others.isEmpty() && dice.chance(0.55)) {
      Outline other = dice.oneOf(others);
      at =
          (Durations.parse(other.get("at", "0s"))
                  + (dice.chance(0.3) ? Durations.parse(other.get("duration", "0s")) : 0))
              / 1e9;
    }
    draft.add(
        "fault",
        dice.chance(0.2)
            ? fault.with("at", Draft.span(at))
            : during(fault, at, epochs(draft, dice.scaled(0.01, 0.7))));
  }
}
