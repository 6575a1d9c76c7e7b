package lnss.board.baseband;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.report.Page;

/** What the software receiver has found to be wrong with its samples, in bounded memory. */
public final class SampleFlaws {
  private static final int MOST_KEPT = 100;
  private static final String NARROW = "too narrow for the pilot's code, so the data's is tracked";

  /** Two tones within this many hertz are the same, and one this near to 0 Hz is a DC offset. */
  private static final double SAME_TONE = 300;

  /**
   * A tone that was removed.
   *
   * @param powerDb over that of all else in the samples
   */
  public record Tone(double foundS, double frequencyHz, double powerDb) {}

  /** A jump of all signals. Its length is NaN if the clock had to be set again. */
  public record Drop(double elapsedS, double lengthMs) {}

  /**
   * The member {@code flaws} of a summary.
   *
   * @param drops the first of them
   * @param ifHz the IF at which the carrier agrees with the codes
   * @param narrowBand whether the pseudoranges come from the data's code
   */
  public record Summary(
      List<Tone> tones,
      long dropCount,
      List<Drop> drops,
      double ifHz,
      boolean mirrored,
      boolean narrowBand) {}

  private final List<Tone> tones = new ArrayList<>();
  private final List<Drop> drops = new ArrayList<>();
  private long dropCount;
  private boolean lostCount;

  /** The time of the last drop, if its length was measured; or else NaN. */
  private double lastMeasured = Double.NaN;

  private final double stated;
  private double intermediate;
  private boolean mirrored;
  private boolean narrow;

  /** The IF that the receiver is told, in hertz. */
  SampleFlaws(double stated) {
    this.stated = stated;
    intermediate = stated;
  }

  /** Returns the text of an event; empty if the tone is known already. */
  String tone(double time, double hertz, double ratio) {
    if (tones.size() == MOST_KEPT
        || tones.stream().anyMatch(tone -> Math.abs(tone.frequencyHz - hertz) < SAME_TONE)) {
      return "";
    }
    var tone =
        new Tone(
            Numbers.round(time, 5), Math.rint(hertz), Numbers.round(10 * Math.log10(ratio), 3));
    tones.add(tone);
    return "removing " + describe(tone);
  }

  private static String describe(Tone tone) {
    return (Math.abs(tone.frequencyHz) < SAME_TONE
            ? "a DC offset"
            : "a tone at " + Numbers.fixed(tone.frequencyHz / 1000, 1) + " kHz")
        + ", "
        + Numbers.fixed(Math.abs(tone.powerDb), 0)
        + (tone.powerDb < 0 ? " dB under" : " dB over")
        + " the noise";
  }

  /** Returns the text of an event. */
  String drop(double time, double seconds) {
    var drop = new Drop(Numbers.round(time, 5), Numbers.round(1000 * seconds, 5));
    // A drop of whole frames may pass for a short one until a third signal is back.
    if (Double.isNaN(seconds) && Math.abs(time - lastMeasured) < 1) {
      dropCount--;
      drops.removeIf(earlier -> earlier.elapsedS == Numbers.round(lastMeasured, 5));
    }
    lastMeasured = Double.isNaN(seconds) ? Double.NaN : time;
    lostCount |= Double.isNaN(seconds);
    if (dropCount++ < MOST_KEPT) {
      drops.add(drop);
    }
    return describe(drop);
  }

  /** Whether there has been a jump that could not be measured, which may hide several drops. */
  boolean hasLostCount() {
    return lostCount;
  }

  private static String describe(Drop drop) {
    return Double.isNaN(drop.lengthMs)
        ? "the signals have jumped too far or too often to be followed, so the clock is set again from the next frame"
        : "all signals have jumped "
            + (drop.lengthMs > 0 ? "ahead by " : "back by ")
            + Numbers.plain(Math.abs(drop.lengthMs))
            + " ms";
  }

  /** Returns the text of an event. */
  String retuned(double hertz, boolean nowMirrored) {
    intermediate = Math.rint(10 * hertz) / 10;
    mirrored = nowMirrored;
    return "the carrier lies at "
        + Numbers.plain(intermediate)
        + " Hz in the samples"
        + (mirrored ? ", and the spectrum is mirrored" : "");
  }

  /** Returns the text of an event. */
  String narrowed() {
    narrow = true;
    return "the band is " + NARROW;
  }

  Summary summary() {
    return new Summary(
        List.copyOf(tones), dropCount, List.copyOf(drops), intermediate, mirrored, narrow);
  }

  void addTo(Page page) {
    if (!tones.isEmpty()) {
      page.fact(
          "Removed",
          tones.stream().limit(2).map(SampleFlaws::describe).collect(Collectors.joining("; "))
              + (tones.size() > 2 ? "; and " + (tones.size() - 2) + " more" : ""));
    }
    if (mirrored) {
      page.fact("Spectrum", "mirrored, as when I and Q are swapped");
    }
    if (intermediate != stated) {
      page.fact(
          "IF found / stated", Numbers.plain(intermediate) + " / " + Numbers.plain(stated) + " Hz");
    }
    if (narrow) {
      page.fact("Band", NARROW);
    }
    if (dropCount > 0) {
      page.alert(
          "SAMPLES DROPPED, or the clock has jumped"
              + (dropCount > 1 ? ", " + dropCount + " times. First near " : ". Near ")
              + Numbers.fixed(drops.get(0).elapsedS, 1)
              + " s "
              + describe(drops.get(0)));
    }
    page.table("Tones", Json.rows(tones)).table("Drops", Json.rows(drops));
  }
}
