package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Observation;
import lnss.scenario.Check;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Holds a base's corrections to the errors that its measurements truly had. */
final class BaseCheck {
  private static final double SIGMAS = 6;

  /** What the rounding of the broadcast and of a correction may leave, in metres. */
  private static final double FLOOR = 0.02;

  /** A correction and its fix may come in either order, but not this many epochs apart. */
  private static final int REMEMBERED = 64;

  /**
   * One signal's true errors, in metres.
   *
   * @param due whether the base must correct it
   */
  private record Errors(
      double range, double noise, double phase, double lockTime, int issue, boolean due) {}

  private record Epoch(long time, boolean lockstep, Map<Integer, Errors> signals) {}

  private final Rule rule;
  private final Rule values;
  private final double[] surveyed;
  private final TreeMap<Integer, Epoch> expected = new TreeMap<>();
  private final TreeMap<Integer, Correction> early = new TreeMap<>();

  /** By PRN: how far the last phase correction was from the true one, and its issue of data. */
  private Map<Integer, double[]> lastPhases = Map.of();

  private long lastTime;

  BaseCheck(Scorecard card, double[] surveyed) {
    this.surveyed = surveyed;
    rule = card.always(Check.BASE);
    values = card.always(Check.BASE);
  }

  void score(Evidence evidence) {
    Observation observation = evidence.observation();
    Map<Integer, Errors> signals = new HashMap<>();
    for (TrackedSatellite each : evidence.those(TrackedSatellite::mayBeVisible)) {
      int row = each.row();
      Ephemeris ephemeris = requireNonNull(each.ephemeris());
      double error = new RangeTerms(observation, row, ephemeris, evidence.truth()).residual;
      double phase =
          error + Observation.WAVELENGTH * observation.carrier.at(row) - observation.range[row];
      signals.put(
          each.prn(),
          new Errors(
              error,
              observation.rangeSigma[row],
              phase,
              observation.carrier.lockTime[row],
              ephemeris.issue,
              each.isVisible()));
    }
    var epoch = new Epoch(observation.time, observation.lockstep, signals);
    Correction sent = early.remove(evidence.epoch());
    if (sent != null) {
      compare(sent, epoch);
      return;
    }
    expected.put(evidence.epoch(), epoch);
    if (expected.size() > REMEMBERED) {
      missing(expected.pollFirstEntry().getKey());
    }
  }

  /** The check keeps the correction. */
  void heard(Correction sent) {
    Epoch epoch = expected.remove(sent.epoch);
    if (epoch != null) {
      compare(sent, epoch);
      return;
    }
    early.put(sent.epoch, sent);
    if (early.size() > REMEMBERED) {
      early.pollFirstEntry();
    }
  }

  /** The last epoch's correction may still have been on its way. */
  void finish() {
    List<Integer> unanswered = List.copyOf(expected.keySet());
    expected.clear();
    unanswered.stream()
        .limit(Math.max(rule.tried == 0 ? 1 : 0, unanswered.size() - 1))
        .forEach(this::missing);
  }

  private void missing(int epoch) {
    rule.test(epoch, false, () -> new Rule.Complaint("a correction for each epoch", "only a fix"));
  }

  private void compare(Correction sent, Epoch epoch) {
    rule.test(
        sent.epoch,
        sent.time == epoch.time,
        () ->
            new Rule.Complaint("the observation's time, " + epoch.time + " ns", sent.time + " ns"));
    double shift = new Vector3D(sent.position).distance(new Vector3D(surveyed));
    rule.within(
        sent.epoch,
        shift,
        FLOOR,
        () ->
            new Rule.Complaint(
                "the surveyed position", "one " + Scorecard.brief(shift) + " m from it"));
    List<Integer> rows = new ArrayList<>();
    for (int row = 0; row < sent.count; row++) {
      int prn = sent.prn[row];
      int issue = sent.issue[row];
      Errors errors = epoch.signals.get(prn);
      // A base that has a later ephemeris may use it, and outside lockstep it may have only an
      // earlier one.
      if (errors != null && errors.issue == issue) {
        rows.add(row);
      } else if (errors != null) {
        rule.test(
            sent.epoch,
            Ephemeris.compareIssues(issue, errors.issue) > 0 || !epoch.lockstep,
            () ->
                new Rule.Complaint(
                    "issue " + errors.issue + " for PRN " + prn, String.valueOf(issue)));
      }
    }
    long due = epoch.signals.values().stream().filter(Errors::due).count();
    rule.test(
        sent.epoch,
        sent.count >= Math.min(4, due),
        () ->
            new Rule.Complaint(
                "corrections for the " + due + " satellites in view",
                "corrections for " + sent.count));
    if (!rows.isEmpty()) {
      compareRanges(sent, epoch, rows);
      comparePhases(sent, epoch, rows);
    }
  }

  /** A base may smooth its errors, so each may differ from the true one by the tracking noise. */
  private void compareRanges(Correction sent, Epoch epoch, List<Integer> rows) {
    List<Errors> truths =
        rows.stream().map(row -> requireNonNull(epoch.signals.get(sent.prn[row]))).toList();
    double[] right = centred(truths.stream().mapToDouble(Errors::range).toArray());
    double[] given = centred(rows.stream().mapToDouble(row -> sent.error[row]).toArray());
    double noise = truths.stream().mapToDouble(Errors::noise).max().orElseThrow();
    double size = Arrays.stream(right).map(Math::abs).max().orElseThrow();
    double bound = SIGMAS * noise + FLOOR + 1e-6 * size;
    boolean negated =
        IntStream.range(0, right.length).allMatch(k -> Math.abs(given[k] + right[k]) <= bound);
    for (int k = 0; k < right.length; k++) {
      int at = k;
      int row = rows.get(k);
      values.within(
          sent.epoch,
          Math.abs(given[k] - right[k]),
          bound,
          () ->
              new Rule.Complaint(
                  "an error of "
                      + Scorecard.brief(right[at])
                      + " ± "
                      + Scorecard.brief(bound)
                      + " m for PRN "
                      + sent.prn[row],
                  Scorecard.brief(given[at]) + " m",
                  negated ? "the corrections are negated; each is the error to subtract" : "",
                  true));
      rule.test(
          sent.epoch,
          sent.sigma[row] > 0 && sent.sigma[row] <= 3 * noise,
          () ->
              new Rule.Complaint(
                  "a noise above 0 and at most "
                      + Scorecard.brief(3 * noise)
                      + " m for PRN "
                      + sent.prn[row],
                  Scorecard.brief(sent.sigma[row]) + " m"));
    }
    double mean = Arrays.stream(sent.error, 0, sent.count).average().orElseThrow();
    rule.within(
        sent.epoch,
        Math.abs(mean),
        bound,
        () ->
            new Rule.Complaint(
                "errors with a mean of 0",
                "a mean of " + Scorecard.brief(mean) + " m",
                "the mean, which holds the base's clock bias, is not subtracted"));
  }

  /** A phase's ambiguity is arbitrary, so only its change while the lock holds can be judged. */
  private void comparePhases(Correction sent, Epoch epoch, List<Integer> rows) {
    Map<Integer, double[]> phases = new HashMap<>();
    DoubleSummaryStatistics changes = new DoubleSummaryStatistics();
    for (int row : rows) {
      Errors errors = requireNonNull(epoch.signals.get(sent.prn[row]));
      double offset = sent.carrier.at(row) - errors.phase;
      double[] last = lastPhases.get(sent.prn[row]);
      if (!Double.isNaN(offset)) {
        phases.put(sent.prn[row], new double[] {offset, errors.issue});
        if (last != null
            && last[1] == errors.issue
            && errors.lockTime > (epoch.time - lastTime) / 1e9) {
          changes.accept(offset - last[0]);
        }
      }
    }
    lastPhases = phases;
    lastTime = epoch.time;
    double spread = changes.getMax() - changes.getMin();
    if (changes.getCount() > 1) {
      rule.within(
          sent.epoch,
          spread,
          Observation.WAVELENGTH / 2,
          () ->
              new Rule.Complaint(
                  "phase corrections that change as the phases' errors do",
                  "changes that differ from those by " + Scorecard.brief(spread) + " m"));
    }
  }

  private static double[] centred(double[] errors) {
    double mean = Arrays.stream(errors).average().orElseThrow();
    return Arrays.stream(errors).map(error -> error - mean).toArray();
  }
}
