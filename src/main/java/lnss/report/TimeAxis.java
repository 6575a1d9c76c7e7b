package lnss.report;

/** The unit in which a span reads best. */
public record TimeAxis(double seconds, String label) {
  public static TimeAxis of(double span) {
    return span > 800 * 86_400.0
        ? new TimeAxis(31_557_600, "years")
        : span > 3 * 86_400
            ? new TimeAxis(86_400, "days")
            : span > 7200
                ? new TimeAxis(3600, "hours")
                : span > 300 ? new TimeAxis(60, "minutes") : new TimeAxis(1, "seconds");
  }
}
