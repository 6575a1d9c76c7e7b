package lnss.command;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Tuning;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.radio.Sampling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of the software receiver. */
public final class TrackingOptions {
  public static final List<String> NAMES =
      List.of(
          "--prn",
          "--pll-bandwidth",
          "--dll-bandwidth",
          "--spacing",
          "--integration",
          "--max-doppler",
          "--search-rate");

  /** The standard's interim assignment. */
  public static final List<Integer> USUAL_PRNS = IntStream.rangeClosed(1, 12).boxed().toList();

  /**
   * Of bandwidth times integration time. Past it the loop is far noisier than it says, and soon
   * unstable.
   */
  private static final double MOST_GAIN = 0.16;

  @Option(
      names = "--prn",
      paramLabel = "LIST",
      description =
          "What to search for, such as 1-8,20. Default: the whole constellation of lnss's own samples, else 1-12.")
  private @Nullable String prns;

  @Option(
      names = "--pll-bandwidth",
      paramLabel = "HZ",
      description = "Of the third-order carrier loop.")
  private double pllBandwidth = 15;

  @Option(
      names = "--dll-bandwidth",
      paramLabel = "HZ",
      description = "Of the carrier-aided code loop.")
  private double dllBandwidth = 0.5;

  @Option(
      names = "--spacing",
      paramLabel = "CHIPS",
      description = "From the early to the late correlator, on the pilot.")
  private double spacing = 0.5;

  @Option(
      names = "--integration",
      paramLabel = "SPAN",
      description = "Coherent, on the pilot: a multiple of 2ms.")
  private String integration = "4ms";

  @Option(
      names = "--max-doppler",
      paramLabel = "HZ",
      description = "How far to search to either side.")
  private double maxDoppler = 30_000;

  @Option(
      names = "--search-rate",
      paramLabel = "N",
      description = "FFTs that the search may take for each second of signal.")
  private int searchRate = 4000;

  public Tuning tuning(Sampling sampling, List<Integer> usual, boolean stillMoon) {
    Action.requireRange("--pll-bandwidth", pllBandwidth, 1, 80);
    Action.requireRange("--dll-bandwidth", dllBandwidth, 0.01, 5);
    Action.requireRange("--spacing", spacing, 0.1, 1);
    Action.requireRange("--max-doppler", maxDoppler, 500, 50_000);
    Action.requireRange("--search-rate", searchRate, 100, 1e6);
    long span = Durations.parse(integration);
    if (span % Afs.PERIOD_NANOS != 0 || span == 0 || span > 10 * Afs.PERIOD_NANOS) {
      throw new BadInput(
          "--integration is "
              + BadInput.quote(integration)
              + ". Give a multiple of 2ms, up to 20ms.");
    }
    if (pllBandwidth * span / 1e9 > MOST_GAIN) {
      throw new BadInput(
          "a carrier loop of "
              + Numbers.plain(pllBandwidth)
              + " Hz rings with "
              + integration
              + " of integration. Lower --pll-bandwidth to "
              + Numbers.plain(Math.floor(MOST_GAIN * 1e9 / (double) span))
              + ", or shorten --integration.");
    }
    return new Tuning(
        sampling.rate(),
        sampling.carrier(),
        sampling.intermediate(),
        !sampling.format().complex(),
        prns == null ? usual : parse(prns),
        pllBandwidth,
        dllBandwidth,
        spacing,
        (int) (span / Afs.PERIOD_NANOS),
        maxDoppler,
        searchRate,
        stillMoon);
  }

  private static List<Integer> parse(String text) {
    Set<Integer> all = new TreeSet<>();
    for (String part : text.split(",", -1)) {
      Matcher range = Pattern.compile("(\\d{1,3})(?:-(\\d{1,3}))?").matcher(part.strip());
      int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
      int last = first == 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 1 || last < first || last > Afs.MAX_PRN) {
        throw new BadInput(
            "--prn is "
                + BadInput.quote(text)
                + ". Give PRNs from 1 to "
                + Afs.MAX_PRN
                + ", such as 1-8,20.");
      }
      IntStream.rangeClosed(first, last).forEach(all::add);
    }
    return List.copyOf(all);
  }
}
