package lnss.rig.judge;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.scenario.Check;
import lnss.world.moon.Vectors;

/** Whether there is a fix, which satellites it counts, and their DOP. */
final class SatelliteChecks {
  private static final double DOP_TOLERANCE = 0.05;

  /** Past this GDOP a fix is not demanded, and a small shift of place changes the DOP a lot. */
  static final double POOR = 30;

  /** Epochs that a device may take to find a fix that has become possible. */
  private static final int GRACE = 3;

  /** In metres. */
  private static final double ELSEWHERE = 10e3;

  /** A device may withhold a fix whose sigma would be over this many metres. */
  private static final double USELESS = 300;

  private final Rule status;
  private final Rule reason;
  private final Rule counts;
  private final Rule handover;

  /** In the order of {@link Fix#dop}. */
  private final List<Rule> dopRules = new ArrayList<>();

  private final List<DopDiagnosis> dopCauses = new ArrayList<>();
  private final Map<Fix.Use, Rule> exclusions = new EnumMap<>(Fix.Use.class);
  private final int firstIssue;
  private int possibleFor;

  SatelliteChecks(Scorecard card, int firstIssue) {
    this.firstIssue = firstIssue;
    status = card.always(Check.STATUS);
    reason = card.always(Check.STATUS);
    counts = card.always(Check.COUNTS);
    handover = card.always(Check.HANDOVER);
    for (int k = 0; k < DopDiagnosis.NAMES.size(); k++) {
      dopCauses.add(new DopDiagnosis(k));
      dopRules.add(
          card.always(k == Fix.HDOP ? Check.HDOP : Check.OTHER_DOPS)
              .explainedBy(dopCauses.get(k)::cause));
    }
    exclusions.put(Fix.Use.UNHEALTHY, card.always(Check.HEALTH));
    exclusions.put(Fix.Use.NO_EPHEMERIS, card.always(Check.EXPIRY));
    exclusions.put(Fix.Use.MASKED, card.always(Check.MASK));
  }

  /** The suspicion is a cause to offer where there is no better. */
  void score(Evidence evidence, String suspicion) {
    List<TrackedSatellite> visible = evidence.those(TrackedSatellite::isVisible);
    double[] dops = Evidence.dops(visible, false);
    boolean possible = dops[Fix.GDOP] < POOR && !evidence.faulty();
    possibleFor = possible ? possibleFor + 1 : 0;
    double worstSigma =
        visible.stream()
            .mapToDouble(
                each -> Math.hypot(evidence.observation().rangeSigma[each.row()], each.accuracy()))
            .max()
            .orElse(0);
    scoreStatus(evidence, visible.size(), dops[Fix.PDOP] * worstSigma < USELESS, suspicion);
    scoreCounts(evidence, visible, suspicion);
    // A fault can put a device so far away that its sky is another.
    if (evidence.fix().isFix() && Vectors.norm(evidence.position().error()) < ELSEWHERE) {
      boolean aided = evidence.fix().solution.heightAided;
      boolean same = !aided && visible.equals(evidence.used());
      scoreDops(evidence, same ? dops : Evidence.dops(evidence.used(), aided));
    }
  }

  private void scoreStatus(Evidence evidence, int visible, boolean useful, String suspicion) {
    Solution.Status got = evidence.fix().solution.status;
    boolean tooFew = got == Solution.Status.TOO_FEW_SATELLITES;
    if ((possibleFor > GRACE && useful) || (possibleFor > 0 && tooFew)) {
      status.test(
          evidence.epoch(),
          evidence.fix().isFix(),
          () ->
              new Rule.Complaint(
                  "a fix from " + visible + " satellites", Spelling.of(got), suspicion));
    }
    int most = evidence.those(TrackedSatellite::mayBeVisible).size();
    if (most < 3) {
      // A filter may coast, or withhold its fix because its position sigma is too large.
      reason.test(
          evidence.epoch(),
          tooFew
              || got == Solution.Status.FIX
              || got == Solution.Status.NO_CONVERGENCE
              || (most == 2 && got == Solution.Status.AMBIGUOUS),
          () -> new Rule.Complaint("too-few-satellites, with " + most, Spelling.of(got)));
    }
  }

  private void scoreCounts(Evidence evidence, List<TrackedSatellite> visible, String suspicion) {
    Fix fix = evidence.fix();
    int epoch = evidence.epoch();
    int most = evidence.those(TrackedSatellite::mayBeVisible).size();
    int surplus = Math.max(fix.visible, fix.used) - most;
    boolean explained = false;
    for (var entry : exclusions.entrySet()) {
      Fix.Use use = entry.getKey();
      List<TrackedSatellite> barred = evidence.those(each -> each.isOnly(use));
      // Without a position, a device cannot apply the mask.
      if (!barred.isEmpty() && (fix.isFix() || use != Fix.Use.MASKED)) {
        int masked =
            use == Fix.Use.MASKED
                ? 0
                : evidence.those(each -> each.may().contains(Fix.Use.MASKED)).size();
        // A count does not say which satellite is the extra one, so each rule that fits it fails.
        boolean counted =
            fix.isFix() ? surplus >= (use == Fix.Use.MASKED ? 1 : barred.size()) : surplus > masked;
        boolean listed =
            barred.stream().anyMatch(each -> UsedSatellites.isListedAsUsed(fix, each.prn()));
        explained |=
            !entry
                .getValue()
                .test(
                    epoch,
                    !counted && !listed,
                    () ->
                        new Rule.Complaint(
                            most + " satellites, without " + describe(barred.get(0), use),
                            fix.visible + " visible and " + fix.used + " used"));
      }
    }
    if (explained) {
      return;
    }
    boolean renewed = false;
    for (TrackedSatellite each : visible) {
      renewed |= evidence.observation().issue[each.row()] != firstIssue;
    }
    if (renewed) {
      // A device that cannot know where it is cannot know what is above its mask.
      boolean lost =
          fix.visible < visible.size()
              && !suspicion.isEmpty()
              && !evidence.faulty()
              && (fix.isFix() || visible.size() >= 4);
      if (!handover.test(
          epoch,
          !lost,
          () ->
              new Rule.Complaint(
                  visible.size() + " visible", String.valueOf(fix.visible), suspicion))) {
        return;
      }
    }
    if (fix.isFix()) {
      counts.test(
          epoch,
          fix.visible >= visible.size() && fix.visible <= most,
          () ->
              new Rule.Complaint(
                  visible.size() + " visible",
                  String.valueOf(fix.visible),
                  fix.visible < visible.size() ? missed(visible, fix.visible) : "",
                  true));
    }
    counts.test(
        epoch,
        fix.used <= fix.visible && fix.visible <= evidence.sky().size(),
        () ->
            new Rule.Complaint(
                "no more used than visible, nor visible than the "
                    + evidence.sky().size()
                    + " tracked",
                fix.used + " used and " + fix.visible + " visible"));
  }

  private static String describe(TrackedSatellite satellite, Fix.Use use) {
    return "PRN "
        + satellite.prn()
        + switch (use) {
          case UNHEALTHY -> ", whose health is not 0";
          case MASKED ->
              ", which is below the mask at " + Numbers.fixed(satellite.elevationDeg(), 1) + "°";
          case NO_EPHEMERIS -> ", whose ephemeris has expired";
          case USED, LEFT_OUT -> "";
        };
  }

  private static String missed(List<TrackedSatellite> visible, int counted) {
    double lowest =
        visible.stream().mapToDouble(TrackedSatellite::elevationDeg).min().orElseThrow();
    int highest = visible.stream().mapToInt(TrackedSatellite::prn).max().orElseThrow();
    if (lowest < 10 && counted == visible.size() - 1) {
      return "a mask above the announced one; the lowest satellite is at "
          + Numbers.fixed(lowest, 1)
          + "°";
    }
    return highest > 32 || counted >= 8
        ? "a limit on signals or PRNs, which go up to " + highest + " here"
        : "";
  }

  private void scoreDops(Evidence evidence, double[] right) {
    Fix fix = evidence.fix();
    if (fix.used + (fix.solution.heightAided ? 1 : 0) < 4) {
      dopRules
          .get(Fix.HDOP)
          .test(
              evidence.epoch(),
              !(fix.dop[Fix.HDOP] < POOR),
              () ->
                  new Rule.Complaint(
                      "no HDOP from " + fix.used + " satellites",
                      Scorecard.brief(fix.dop[Fix.HDOP])));
      return;
    }
    for (int k = 0; k < right.length && right[Fix.GDOP] < POOR; k++) {
      int which = k;
      Rule rule = dopRules.get(k);
      double excess = fix.dop[k] / right[k] - 1;
      // Where the satellites used cannot be told, fewer of them can only be worse.
      double miss = fix.used < evidence.used().size() ? Math.max(0, -excess) : Math.abs(excess);
      if (rule.has(evidence.epoch(), fix.dop[k])
          && !rule.within(
              evidence.epoch(),
              miss,
              DOP_TOLERANCE,
              () ->
                  new Rule.Complaint(
                      DopDiagnosis.NAMES.get(which)
                          + " "
                          + Scorecard.brief(right[which])
                          + " from the "
                          + fix.used
                          + " used",
                      Scorecard.brief(fix.dop[which])))) {
        dopCauses.get(k).add(fix.dop[k], right);
      }
    }
  }
}
