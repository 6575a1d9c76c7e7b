package lnss.study.explore;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import lnss.api.BuiltIn;
import lnss.firmware.wire.MessageType;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import lnss.scenario.Check;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.world.Fault;

/** Makes valid trials: new ones, and variants of one that came near to failing. */
final class Generator {
  /** Draws that the envelope does not admit are made again, up to so many times. */
  private static final int ATTEMPTS = 100;

  /** The drawn keys that a variant may scale. The others are counts, angles or names. */
  private static final Pattern SIZE =
      Pattern.compile(".*(bias_m|rate_mps|drop_db|sigma_m|speed_mps|mask_deg|cn0_dbhz)");

  private final Envelope envelope;

  /** The keys that every trial starts from. */
  private final Outline common;

  /** The checks are the optional ones that the device has shown itself to support. */
  Generator(Envelope envelope, Set<Check> supported) {
    this.envelope = envelope;
    var draft = new Draft(new Dice(0, 0), envelope, Outline.EMPTY);
    // A trim takes longer than a trial, and matters only over months.
    draft
        .set("duration", "10min")
        .set("constellation.trim", "false")
        .set("receiver.algorithm", Spelling.of(BuiltIn.RAIM));
    if (envelope.samples) {
      draft.set("duration", RadioDraws.DURATION).set("step", "1s");
    } else if (!envelope.given.get("checks.enabled", "true").equals("false")) {
      draft.set("checks.consistency", "true");
      if (!supported.isEmpty()) {
        draft.set("checks.require", Check.list(supported));
      }
    }
    common =
        envelope.given.mentions("constellation.almanac")
                || envelope.given.mentions("constellation.trim_window")
            ? draft.drawn().without("constellation")
            : draft.drawn();
  }

  /** The trial with no feature. */
  Trial plain() {
    Outline whole = envelope.complete(common);
    return envelope.admit(common).orElseGet(() -> new Trial(common, whole, envelope.read(whole)));
  }

  Trial fresh(Dice dice) {
    // Some trials have few features, in which a small error stands out, and some have many.
    double density = dice.oneOf(List.of(0.5, 1.0, 1.0, 1.4));
    String algorithm =
        envelope.variesAlgorithm()
            ? dice.oneOf(
                AlgorithmSpec.BUILT_IN, name -> name.equals(Spelling.of(BuiltIn.RAIM)) ? 2 : 1)
            : Spelling.of(BuiltIn.RAIM);
    return first(
        dice,
        common,
        draft -> {
          draft.set("receiver.algorithm", algorithm).set("seed", dice.whole(1, 9999));
          if (!envelope.samples) {
            TimeDraws.duration(draft);
          }
          for (Feature feature : envelope.features) {
            if (dice.chance(share(feature, draft, density))) {
              draw(feature, draft);
            }
          }
        });
  }

  private static double share(Feature feature, Draft draft, double density) {
    boolean monitors =
        !AlgorithmSpec.BUILT_IN.contains(draft.text("receiver.algorithm", ""))
            || draft.text("receiver.algorithm", "").equals(Spelling.of(BuiltIn.RAIM));
    boolean needed =
        (feature == Feature.CONSTELLATION && SignalDraws.needsGlobalCover(draft))
            || (feature == Feature.CORRECTIONS
                && draft.text("receiver.algorithm", "").equals(Spelling.of(BuiltIn.RTK)));
    if (SensorDraws.isInertial(draft)
        && List.of(Feature.ANTENNA, Feature.IMU, Feature.AIDING).contains(feature)) {
      return feature == Feature.ANTENNA ? 0.35 : feature == Feature.IMU ? 1 : 0.6;
    }
    return needed
        ? 0.9
        : feature == Feature.RANGE_FAULTS && !monitors ? 0 : density * feature.share;
  }

  /**
   * Makes one or two changes: a size, a fault's satellite, the seed, or a feature that is drawn
   * anew or dropped.
   *
   * @param reseeded whether it always gets a new seed, so that a search climbs on a weakness and
   *     not on luck
   */
  Trial variant(Outline parent, boolean reseeded, Dice dice) {
    return first(
        dice,
        parent,
        draft -> {
          draft.maybe(reseeded ? 1 : 0, "seed", dice.whole(1, 9999));
          for (int left = dice.whole(1, 2); left > 0; left--) {
            change(draft);
          }
        });
  }

  private void change(Draft draft) {
    Dice dice = draft.dice;
    Map<String, String> values = draft.drawn().values();
    List<String> sizes = values.keySet().stream().filter(SIZE.asMatchPredicate()).toList();
    List<String> prns =
        values.keySet().stream().filter(key -> key.matches("fault\\.\\d+\\.prn")).toList();
    if (!sizes.isEmpty() && dice.chance(0.3)) {
      String key = dice.oneOf(sizes);
      draft.set(
          key,
          Double.parseDouble(requireNonNull(values.get(key)))
              * (key.startsWith("fault") ? dice.scaled(0.4, 2.5) : dice.uniform(0.7, 1)));
    } else if (!prns.isEmpty() && dice.chance(0.3)) {
      draft.set(dice.oneOf(prns), dice.oneOf(draft.prns()));
    } else if (envelope.features.isEmpty() || dice.chance(0.15)) {
      draft.set("seed", dice.whole(1, 9999));
    } else {
      Feature feature = dice.oneOf(envelope.features, each -> each.share);
      boolean drop = feature.isIn(draft.drawn()) && dice.chance(0.3);
      draft.remove(feature);
      if (!drop) {
        draw(feature, draft);
      }
      if (feature == Feature.STEP && drop) {
        TimeDraws.duration(draft);
      }
    }
  }

  private Trial first(Dice dice, Outline from, Consumer<Draft> drawing) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      var draft = new Draft(dice, envelope, from);
      drawing.accept(draft);
      Optional<Trial> trial = envelope.admit(draft.drawn()).filter(this::isAffordable);
      if (trial.isPresent()) {
        return trial.get();
      }
    }
    return plain();
  }

  /**
   * A step and a constellation that were drawn apart, or a step for the user's duration, can make a
   * trial very long.
   */
  private boolean isAffordable(Trial trial) {
    Scenario scenario = trial.scenario();
    long lost =
        scenario.faults().stream()
            .filter(
                fault ->
                    fault.kind() == Fault.Kind.MESSAGE_LOSS
                        && fault.message() == MessageType.OBSERVATION
                        && fault.size() == 1
                        && fault.duration() != Fault.FOR_GOOD)
            .mapToLong(fault -> fault.duration() / scenario.step())
            .max()
            .orElse(0);
    if (!envelope.given.mentions("duration")
        && SensorDraws.samples(scenario) > 1.25 * SensorDraws.MOST_SAMPLES) {
      return false;
    }
    double satellites = Math.max(8, scenario.space().constellation().prns().size());
    boolean own =
        envelope.given.mentions("duration")
            && !trial.drawn().mentions("step")
            && !Feature.CONSTELLATION.isIn(trial.drawn());
    double limit = envelope.given.mentions("duration") ? 100_000 : 12_000;
    return own
        || ((double) (scenario.epochs() - lost) * satellites <= limit
            && satellites * Math.min(scenario.epochs(), scenario.seconds() / 3600) <= limit / 8
            && satellites * scenario.seconds() / 3600 <= limit);
  }

  private static void draw(Feature feature, Draft draft) {
    Consumer<Draft> drawing =
        switch (feature) {
          case STEP -> TimeDraws::step;
          case DATE -> TimeDraws::date;
          case SITE -> UserDraws::site;
          case TERRAIN -> UserDraws::terrain;
          case PLACE -> UserDraws::place;
          case ORBITER -> UserDraws::orbiter;
          case LANDER -> UserDraws::lander;
          case MOTION -> UserDraws::motion;
          case HEIGHT -> UserDraws::height;
          case MASK -> UserDraws::mask;
          case CONSTELLATION -> SignalDraws::constellation;
          case FORCES -> SignalDraws::forces;
          case CHANNELS -> SignalDraws::channels;
          case NO_ERRORS -> own -> own.set("errors.enabled", "false");
          case BROADCAST_ERRORS -> SignalDraws::broadcast;
          case SIGNAL_LEVEL -> SignalDraws::level;
          case CLOCK_NOISE -> SignalDraws::clocks;
          case MULTIPATH -> SignalDraws::multipath;
          case NO_PHASE -> own -> own.set("receiver.measure_phase", "false");
          case MAP_HEIGHT ->
              own -> own.set("receiver.map_height_sigma_m", own.dice.scaled(0.1, 10_000));
          case ISSUE_OF_DATA -> SignalDraws::issue;
          case AS_BASE -> UserDraws::asBase;
          case CORRECTIONS -> UserDraws::corrections;
          case SETTINGS -> SignalDraws::settings;
          case ANTENNA -> SensorDraws::antenna;
          case IMU -> SensorDraws::imu;
          case AIDING -> SensorDraws::aiding;
          case SENSOR_FAULTS -> FaultDraws::sensors;
          case OUTAGES -> FaultDraws::outages;
          case HEALTH -> FaultDraws::health;
          case CLOCK_OFFSETS -> FaultDraws::clockOffsets;
          case RANGE_FAULTS -> FaultDraws::rangeFaults;
          case CYCLE_SLIPS -> FaultDraws::slips;
          case MESSAGE_FAULTS -> FaultDraws::messages;
          case DISCONNECTS -> FaultDraws::disconnect;
          case TUNING -> RadioDraws::tuning;
          case OSCILLATOR -> RadioDraws::oscillator;
          case FILTER -> RadioDraws::filter;
          case BRANCHES -> RadioDraws::branches;
          case GAIN -> RadioDraws::gain;
          case DROPPED_SAMPLES -> RadioDraws::drops;
          case INTERFERENCE -> RadioDraws::interference;
          case ECHOES -> RadioDraws::echoes;
        };
    drawing.accept(draft);
  }
}
