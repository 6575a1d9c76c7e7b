package lnss.rig.score;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import lnss.io.Markup;
import lnss.io.Spelling;
import lnss.rig.judge.CheckResult;
import lnss.scenario.Station;

/** Verdicts in the form that CI servers read. */
public final class JunitXml {
  public enum Kind {
    PASS,
    FAILURE,
    ERROR,
    SKIPPED
  }

  /** The command is one that repeats the test; empty if there is none to give. */
  public record Case(String group, String name, Kind kind, String reason, String command) {}

  public record Suite(String name, Map<String, String> properties, List<Case> cases) {
    /** A run that did not finish is an error. */
    public static Suite of(String name, RunSummary run, String command) {
      List<Case> cases = new ArrayList<>();
      cases.add(
          new Case(
              name,
              "finished",
              run.partial() ? Kind.ERROR : Kind.PASS,
              Objects.toString(run.stoppedBy(), ""),
              command));
      for (LimitCheck limit : run.limits()) {
        cases.add(
            new Case(
                name + "." + limit.station(),
                limit.limit(),
                limit.passed() ? Kind.PASS : Kind.FAILURE,
                limit.sentence(),
                command));
      }
      for (CheckResult check : run.checks()) {
        Kind kind =
            switch (check.outcome()) {
              case FAILED -> Kind.FAILURE;
              case NOT_CHECKED -> Kind.SKIPPED;
              case PASSED -> Kind.PASS;
            };
        cases.add(
            new Case(
                name + "." + Station.MAIN,
                Spelling.of(check.check()),
                kind,
                check.sentence(),
                command));
      }
      return new Suite(name, Map.of(), cases);
    }

    private long count(Kind kind) {
      return cases.stream().filter(each -> each.kind == kind).count();
    }
  }

  private JunitXml() {}

  public static String of(List<Suite> suites) {
    var xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    for (Suite suite : suites) {
      xml.append(
          String.format(
              Locale.ROOT,
              "  <testsuite name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n",
              Markup.escape(suite.name),
              suite.cases.size(),
              suite.count(Kind.FAILURE),
              suite.count(Kind.ERROR),
              suite.count(Kind.SKIPPED)));
      if (!suite.properties.isEmpty()) {
        xml.append("    <properties>\n");
        suite.properties.forEach(
            (name, value) ->
                xml.append(
                    "      <property name=\""
                        + Markup.escape(name)
                        + "\" value=\""
                        + Markup.escape(value)
                        + "\"/>\n"));
        xml.append("    </properties>\n");
      }
      suite.cases.forEach(each -> xml.append(element(each)));
      xml.append("  </testsuite>\n");
    }
    return xml + "</testsuites>\n";
  }

  private static String element(Case test) {
    String reason = Markup.escape(test.reason);
    String tag = Spelling.of(test.kind);
    String repeat =
        test.command.isEmpty() || test.kind == Kind.SKIPPED
            ? ""
            : "\nTo repeat: " + Markup.escape(test.command);
    return "    <testcase classname=\""
        + Markup.escape(test.group)
        + "\" name=\""
        + Markup.escape(test.name)
        + "\">"
        + (test.kind == Kind.PASS
            ? ""
            : "<" + tag + " message=\"" + reason + "\">" + reason + repeat + "</" + tag + ">")
        + "</testcase>\n";
  }
}
