package lnss.study.explore;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lnss.io.Spelling;
import lnss.scenario.Outline;

/**
 * How well the trials covered the envelope. Only a trial with a fix counts, since the others say
 * little of a device.
 *
 * @param pairs the share of the pairs of features, of those that can go together, that some trial
 *     had
 */
public record SearchCoverage(
    List<FeatureRow> features, double pairs, List<EdgeRow> edges, List<CheckRow> checks) {
  /** At most one feature of each of these sets can be in a trial. */
  private static final List<Set<Feature>> EXCLUSIVE =
      List.of(
          EnumSet.of(Feature.SITE, Feature.TERRAIN, Feature.ORBITER, Feature.LANDER),
          EnumSet.of(Feature.SITE, Feature.PLACE),
          EnumSet.of(Feature.SITE, Feature.TERRAIN, Feature.HEIGHT),
          EnumSet.of(Feature.AS_BASE, Feature.CORRECTIONS),
          EnumSet.of(Feature.AS_BASE, Feature.ORBITER, Feature.LANDER),
          EnumSet.of(Feature.AS_BASE, Feature.MOTION),
          EnumSet.of(Feature.NO_ERRORS, Feature.BROADCAST_ERRORS),
          EnumSet.of(Feature.NO_ERRORS, Feature.CLOCK_NOISE),
          EnumSet.of(Feature.NO_ERRORS, Feature.MULTIPATH));

  public record FeatureRow(String feature, long trials, String range) {}

  public record EdgeRow(String edge, long trials) {}

  /**
   * One check or limit over all the trials that made it.
   *
   * @param trial the one with the smallest margin
   */
  public record CheckRow(
      String check, long trials, long failed, double smallestMargin, int trial) {}

  boolean has(Feature feature) {
    return features.stream()
        .anyMatch(row -> row.feature.equals(Spelling.of(feature)) && row.trials > 0);
  }

  static SearchCoverage of(List<String> names, List<TrialRecord> trials) {
    List<Feature> features =
        Stream.of(Feature.values())
            .filter(feature -> names.contains(Spelling.of(feature)))
            .toList();
    List<TrialRecord> telling = trials.stream().filter(trial -> trial.fixes() > 0).toList();
    long[][] together = new long[Feature.values().length][Feature.values().length];
    for (TrialRecord trial : telling) {
      List<Feature> had = Feature.allIn(new Outline(trial.keys()));
      had.forEach(a -> had.forEach(b -> together[a.ordinal()][b.ordinal()]++));
    }
    double pairs =
        features.stream()
            .flatMapToInt(
                a ->
                    features.stream()
                        .filter(
                            b ->
                                a.compareTo(b) < 0
                                    && EXCLUSIVE.stream()
                                        .noneMatch(set -> set.contains(a) && set.contains(b)))
                        .mapToInt(b -> together[a.ordinal()][b.ordinal()] > 0 ? 1 : 0))
            .average()
            .orElse(Double.NaN);
    return new SearchCoverage(
        features.stream()
            .map(
                each ->
                    new FeatureRow(
                        Spelling.of(each), together[each.ordinal()][each.ordinal()], each.range))
            .toList(),
        pairs,
        Edge.ALL.stream()
            .map(
                edge ->
                    new EdgeRow(
                        edge.name(),
                        telling.stream()
                            .filter(trial -> trial.edges().contains(edge.name()))
                            .count()))
            .toList(),
        checks(trials));
  }

  /** With the smallest margin first. */
  private static List<CheckRow> checks(List<TrialRecord> trials) {
    Map<String, CheckRow> rows = new LinkedHashMap<>();
    for (TrialRecord trial : trials) {
      for (TrialRecord.Margin each : trial.margins()) {
        boolean failed = !trial.causes().isEmpty() && trial.failed().contains(each.check());
        rows.merge(
            each.check(),
            new CheckRow(each.check(), 1, failed ? 1 : 0, each.margin(), trial.trial()),
            (old, one) ->
                new CheckRow(
                    old.check,
                    old.trials + 1,
                    old.failed + one.failed,
                    Math.min(old.smallestMargin, one.smallestMargin),
                    one.smallestMargin < old.smallestMargin ? one.trial : old.trial));
      }
    }
    return rows.values().stream()
        .sorted(Comparator.comparingDouble(CheckRow::smallestMargin))
        .toList();
  }
}
