package lnss.rig;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import lnss.config.Limit;
import lnss.config.Station;
import lnss.io.Json;
import lnss.io.Markup;
import lnss.io.Numbers;

/** Holds a summary against its limits. */
public final class Verdict {
  private Verdict() {}

  /** A figure that does not exist breaks its limit: silence is not a pass. */
  public static List<Json> check(Station station, Json summary, Predicate<Limit> applies) {
    return station.limits().entrySet().stream()
        .filter(entry -> applies.test(entry.getKey()))
        .map(
            entry -> {
              Limit limit = entry.getKey();
              double value = summary.number(limit.figure);
              return new Json()
                  .put("station", station.name())
                  .put("limit", limit.key())
                  .put("bound", entry.getValue())
                  .put("value", value)
                  .put(
                      "passed",
                      limit.isFloor() ? value >= entry.getValue() : value <= entry.getValue());
            })
        .toList();
  }

  /** One sentence for each broken limit. */
  public static List<String> broken(Json summary) {
    return summary.objects("limits").stream()
        .filter(check -> !check.flag("passed"))
        .map(Verdict::sentence)
        .toList();
  }

  private static String sentence(Json check) {
    double value = check.number("value");
    return (check.text("station").equals(Station.MAIN) ? "" : check.text("station") + ": ")
        + check.text("limit")
        + " is "
        + Numbers.plain(check.number("bound"))
        + ", but the run gave "
        + (Double.isNaN(value) ? "no value" : Numbers.plain(Numbers.round(value, 6)));
  }

  /** JUnit XML with one suite for each named summary. A run that did not finish is an error. */
  public static String junit(Map<String, Json> summaries) {
    var xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    summaries.forEach(
        (name, summary) -> {
          List<Json> checks = summary.objects("limits");
          xml.append(
              String.format(
                  Locale.ROOT,
                  "  <testsuite name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\">\n",
                  Markup.escape(name),
                  checks.size() + 1,
                  broken(summary).size(),
                  summary.flag("partial") ? 1 : 0));
          xml.append(
              testCase(
                  name,
                  "finished",
                  "error",
                  !summary.flag("partial")
                      ? ""
                      : summary.text("stopped_by").isEmpty()
                          ? "interrupted"
                          : summary.text("stopped_by")));
          checks.forEach(
              check ->
                  xml.append(
                      testCase(
                          name + "." + check.text("station"),
                          check.text("limit"),
                          "failure",
                          check.flag("passed") ? "" : sentence(check))));
          xml.append("  </testsuite>\n");
        });
    return xml + "</testsuites>\n";
  }

  private static String testCase(String group, String name, String kind, String complaint) {
    return "    <testcase classname=\""
        + Markup.escape(group)
        + "\" name=\""
        + name
        + "\">"
        + (complaint.isEmpty()
            ? ""
            : "<" + kind + " message=\"" + Markup.escape(complaint) + "\"/>")
        + "</testcase>\n";
  }
}
