package lnss.study.explore;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.Dates;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.world.orbit.Constellation;

/**
 * Makes a failing trial as simple as it can while it still fails in the same way. It tries the
 * largest cuts first, and only candidates that the envelope admits.
 *
 * <p>Source: Zeller and Hildebrandt (2002), Simplifying and Isolating Failure-Inducing Input, IEEE
 * Transactions on Software Engineering 28(2).
 */
final class Shrinker {
  private static final int MOST_CANDIDATES = 250;
  private static final int MOST_ROUNDS = 4;

  /** The epochs that are kept after the first bad one, so that a cause can still be told. */
  private static final int EPOCHS_AFTER = 3;

  /** A candidate may have this many epochs, even where the trial had fewer. */
  private static final int FEW_EPOCHS = 400;

  private static final int DEFAULT_SATELLITES = Constellation.Frozen.PAPER.prns().size();
  private static final Set<Feature> GEOMETRY = EnumSet.range(Feature.DATE, Feature.CHANNELS);
  private static final String NO_TRIM = "constellation.trim";
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?");
  private static final Pattern SPAN =
      Pattern.compile("duration|step|.*\\.(at|duration|delay|land_after|correlation_time)");
  private static final Pattern NAME = Pattern.compile("seed|.*\\.(prn|first_issue)");
  private static final Pattern COUNT = Pattern.compile("constellation\\.(planes|per_plane)");

  /** A trial that fails, and how. */
  record Step(Trial trial, Outcome outcome) {}

  private final Envelope envelope;
  private final Function<Scenario, Outcome> bench;
  private final Predicate<Step> confirmed;
  private final String check;
  private final Set<Outline> tried = new HashSet<>();

  /** From the original to the simplest so far. */
  private final List<Step> steps = new ArrayList<>();

  /**
   * Begins with a confirmed failure.
   *
   * @param confirmed whether a failure is more than chance; a cut can leave one that needs luck
   * @param check the name of the failure that must be kept
   */
  Shrinker(
      Envelope envelope,
      Function<Scenario, Outcome> bench,
      Predicate<Step> confirmed,
      String check,
      Step original) {
    this.confirmed = confirmed;
    this.envelope = envelope;
    this.bench = bench;
    this.check = check;
    steps.add(original);
    tried.add(original.trial.whole());
  }

  Step best() {
    return steps.get(steps.size() - 1);
  }

  private Outline keys() {
    return best().trial.drawn();
  }

  /** If the bench throws, the steps so far still stand. */
  void shrink() {
    retarget();
    for (int round = 0, before = 0; round < MOST_ROUNDS && steps.size() > before; round++) {
      before = steps.size();
      shorten();
      Feature.allIn(keys()).forEach(feature -> offer(feature.removeFrom(keys())));
      keys().lists().forEach(this::dropTables);
      advanceFaults();
      for (String key : keys().values().keySet()) {
        dropKey(key);
      }
      for (String key : keys().values().keySet()) {
        simplify(key);
      }
    }
    // This comes last, since the trim would slow down every later candidate.
    offer(keys().without(NO_TRIM));
  }

  /** Runs the candidate, and keeps it if it fails in the same way. */
  private boolean offer(Outline candidate) {
    Trial trial = tried.size() > MOST_CANDIDATES ? null : envelope.admit(candidate).orElse(null);
    if (trial == null
        || trial.scenario().epochs() > Math.max(FEW_EPOCHS, best().trial.scenario().epochs())
        || trial.scenario().epochs() < Math.min(EPOCHS_AFTER + 1, best().trial.scenario().epochs())
        || !tried.add(trial.whole())) {
      return false;
    }
    var step = new Step(trial, bench.apply(trial.scenario()));
    return step.outcome.failure(check).isPresent() && confirmed.test(step) && steps.add(step);
  }

  /**
   * A fault on one satellite means nothing under another sky, so the geometry cannot be dropped key
   * by key. This tries the fault on each satellite of the default sky, in full and with one range
   * to spare.
   */
  private void retarget() {
    Outline plain = keys();
    for (Feature feature : GEOMETRY) {
      plain = feature.removeFrom(plain);
    }
    List<Outline> faults = plain.tables("fault");
    List<Outline> onOne =
        faults.stream().filter(fault -> Feature.of(fault) == Feature.RANGE_FAULTS).toList();
    if (onOne.size() != 1 || plain.equals(keys())) {
      return;
    }
    for (int k = 0; k < 2 * DEFAULT_SATELLITES; k++) {
      Outline sky = k < DEFAULT_SATELLITES ? plain : plain.with("user.max_signals", "5");
      if (offer(
          sky.withTables(
              "fault",
              List.of(onOne.get(0).with("prn", String.valueOf(1 + k % DEFAULT_SATELLITES)))))) {
        return;
      }
    }
  }

  private void shorten() {
    int bad = best().outcome.failure(check).orElseThrow().epoch();
    if (bad < 0 || !lastEpoch(bad + EPOCHS_AFTER)) {
      // A failure of the whole run, or one that needs many bad epochs.
      boolean shorter = true;
      while (shorter) {
        shorter =
            lastEpoch(
                Math.max(bad, 0)
                    + (best().trial.scenario().epochs() - Math.max(bad, 0)) / 2
                    + EPOCHS_AFTER);
      }
    }
  }

  private boolean lastEpoch(int epoch) {
    Scenario scenario = best().trial.scenario();
    return keys().mentions("duration")
        && epoch < scenario.epochs() - 1
        && offer(keys().with("duration", Durations.format(epoch * scenario.step())));
  }

  private void dropTables(String list) {
    for (int k = keys().tables(list).size() - 1; k >= 0; k--) {
      List<Outline> rest = new ArrayList<>(keys().tables(list));
      rest.remove(k);
      offer(keys().withTables(list, rest));
    }
  }

  /** Moves all the faults together to the start, or near it. */
  private void advanceFaults() {
    List<Outline> faults = keys().tables("fault");
    long earliest = faults.stream().mapToLong(Shrinker::start).filter(at -> at > 0).min().orElse(0);
    long shift = earliest - 2 * best().trial.scenario().step();
    if (shift > 0
        && offer(
            keys()
                .withTables(
                    "fault",
                    faults.stream()
                        .map(
                            fault ->
                                start(fault) == 0
                                    ? fault
                                    : fault.with("at", Durations.format(start(fault) - shift)))
                        .toList()))) {
      shorten();
    }
  }

  private static long start(Outline fault) {
    return Durations.parse(fault.get("at", "0s"));
  }

  private void dropKey(String key) {
    Scenario scenario = best().trial.scenario();
    if (key.equals("step")) {
      // With as many epochs as before, or else as long as before.
      if (keys().mentions("duration")
          && offer(
              keys().without(key).with("duration", Draft.span(10.0 * (scenario.epochs() - 1))))) {
        return;
      }
    }
    if (key.equals("checks.require") && !offer(keys().without(key))) {
      offer(keys().with(key, check));
    } else if (!key.equals("duration") && !key.equals(NO_TRIM)) {
      offer(keys().without(key));
    }
  }

  private void simplify(String key) {
    String value = keys().get(key, "");
    if (COUNT.matcher(key).matches()) {
      int count = Integer.parseInt(value);
      for (int cut = count / 2; cut > 0; cut /= 2) {
        count -= count > cut && offer(keys().with(key, String.valueOf(count - cut))) ? cut : 0;
      }
      return;
    }
    for (String simpler : rounder(key, value)) {
      if (simpler.length() < value.length() && offer(keys().with(key, simpler))) {
        return;
      }
    }
  }

  /** Values near that one, with the roundest first. */
  private static List<String> rounder(String key, String value) {
    if (key.equals("start")) {
      return List.of(Dates.parse(value).orElseThrow().truncatedTo(ChronoUnit.SECONDS).toString());
    }
    if (SPAN.matcher(key).matches()) {
      double seconds = Durations.parse(value) / 1e9;
      return Stream.of(
              60 * Math.ceil(seconds / 60), Numbers.round(seconds, 1), Numbers.round(seconds, 2))
          .filter(span -> span < 2 * seconds)
          .map(Draft::span)
          .toList();
    }
    return NUMBER.matcher(value).matches() && !NAME.matcher(key).matches()
        ? IntStream.of(1, 2, 3)
            .mapToObj(digits -> Numbers.plain(Numbers.round(Double.parseDouble(value), digits)))
            .toList()
        : List.of();
  }
}
