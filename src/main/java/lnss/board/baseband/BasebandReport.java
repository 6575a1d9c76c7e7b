package lnss.board.baseband;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Detection;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.report.Chart;
import lnss.report.Page;

/** The software receiver's part of a report. */
public final class BasebandReport {
  /** More would only hide each other. */
  private static final int MOST_SHOWN = 12;

  private BasebandReport() {}

  public static Page addTo(Page page, BasebandLog log) {
    BasebandLog.Summary summary = log.summary();
    List<SatelliteLog.Summary> rows = summary.satellites();
    long locked = rows.stream().filter(row -> !Double.isNaN(row.lockedS())).count();
    int decoded = rows.stream().mapToInt(SatelliteLog.Summary::decoded).sum();
    page.fact(
            "PRNs searched / found / locked",
            log.tuning.prns().size() + " / " + rows.size() + " / " + locked)
        .fact(
            "Frames decoded",
            decoded + " of " + rows.stream().mapToInt(SatelliteLog.Summary::frames).sum())
        .fact(
            "Losses of lock",
            String.valueOf(rows.stream().mapToInt(SatelliteLog.Summary::losses).sum()));
    double hotStart = summary.hotStartS();
    if (!Double.isNaN(hotStart)) {
      page.fact("Hot start", "confirmed at " + Numbers.plain(Numbers.round(hotStart, 6)) + " s");
    }
    if (!Double.isNaN(log.overruled)) {
      page.alert(
          "STORED EPHEMERIS CONTRADICTED at "
              + Numbers.fixed(log.overruled, 1)
              + " s, so the fixes before that may be wrong. Check where the hot start came from");
    }
    log.flaws.addTo(page);
    if (rows.isEmpty()) {
      return page.alert(
          "NO SIGNAL: the search found nothing. Check the rate, the format, --if and --prn");
    }
    if (decoded == 0 && Double.isNaN(hotStart)) {
      page.alert(
          locked == 0
              ? "NO LOCK: it takes a second of signal, with its pilot. A mirrored spectrum or a wrong IF takes three signals and 20 s"
              : "NO EPHEMERIS: it takes up to 24 s of lock, and a known layout of subframe 2");
    }
    List<SatelliteLog> shown = log.satellites().stream().limit(MOST_SHOWN).toList();
    page.panel("heading", "Baseband").put("text", "From the samples alone");
    page.table("Satellites", Json.rows(rows));
    lines(
        page,
        "Search peak, by delay",
        "chips of the data code",
        "power over the mean",
        shown,
        satellite ->
            centred(satellite.peak.byDelay(), Detection.CELL * Afs.DATA_CHIPS / Afs.PERIOD));
    lines(
        page,
        "Search peak, by Doppler",
        "kHz",
        "power over the mean",
        shown,
        satellite -> centred(satellite.peak.byDoppler(), Detection.BIN / 1000));
    if (locked > 0) {
      Chart prompts =
          page.chart("Prompt of the data, the last 0.6 s of lock", "I, in sigmas", "Q").square();
      shown.forEach(satellite -> prompts.dots("PRN " + satellite.prn, satellite.prompts()));
      lines(
          page,
          "C/N0 of data and pilot together",
          "s",
          "dB-Hz",
          shown,
          satellite -> satellite.strength.points(1));
    }
    if (rows.stream().anyMatch(row -> row.slips() != null)) {
      lines(page, "Code error", "s", "m", shown, satellite -> satellite.codeError.points(1));
      lines(
          page,
          "Carrier error, less whole cycles",
          "s",
          "mm",
          shown,
          satellite -> satellite.carrierError.points(1));
    }
    return page;
  }

  private static void lines(
      Page page,
      String title,
      String x,
      String y,
      List<SatelliteLog> shown,
      Function<SatelliteLog, List<double[]>> points) {
    Chart chart = page.chart(title, x, y);
    shown.forEach(satellite -> chart.line("PRN " + satellite.prn, points.apply(satellite)));
  }

  private static List<double[]> centred(float[] values, double spacing) {
    return IntStream.range(0, values.length)
        .mapToObj(
            k ->
                new double[] {
                  Numbers.round((k - (values.length - 1) / 2.0) * spacing, 5),
                  Numbers.round(values[k], 3)
                })
        .toList();
  }
}
