package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lnss.firmware.afs.Subframe2;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.radio.SampleSink;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.radio.TrueSignal;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.stats.Envelope;
import lnss.rig.EpochSource;
import lnss.rig.RunContext;
import lnss.rig.score.RunEnd;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.Truth;

/** Writes what a station's antenna receives, and the truth that goes with it. Nothing is scored. */
public final class IqSource implements EpochSource {
  public static final String NAME = "signal";

  /**
   * The summary.json of iq.
   *
   * @param clippedShare of the values
   * @param maxLateS how far a paced stream fell behind
   */
  public record Summary(
      long samples,
      long bytes,
      double sampleRateHz,
      String sampleFormat,
      double carrierHz,
      double ifHz,
      Subframe2.Layout ephemeris,
      boolean noise,
      List<Integer> prns,
      double clippedShare,
      double maxLateS) {}

  private final RunContext context;
  private final TruthModel world;
  private final Scenario scenario;
  private final Transmission transmission;
  private final Sampling sampling;
  private final SampleSink sink;
  private final CsvWriter table;
  private final Map<Integer, Envelope> strengths = new TreeMap<>();
  private final SampleStream stream;

  /**
   * The outputs must have a folder. The session closes the world, and the caller the sink.
   *
   * @param toFile whether the sink is the data file beside the metadata, and not a stream
   */
  public IqSource(
      RunContext context,
      TruthModel world,
      int station,
      Transmission transmission,
      SampleSink sink,
      boolean toFile) {
    context.onClose(world::close);
    this.context = context;
    this.world = world;
    this.transmission = transmission;
    this.sink = sink;
    scenario = context.scenario;
    sampling = transmission.sampling();
    OutputFolder folder = requireNonNull(context.outputs.folder());
    folder.write(
        NAME + Sigmf.META,
        new Sigmf(sampling, scenario.start(), world.prns(), Spelling.of(transmission.layout()))
            .text("Simulated LunaNet AFS, not to be radiated: " + scenario.describe(), toFile));
    table = new CsvWriter(folder.file(TrueSignal.FILE), TrueSignal.HEADER);
    context.onClose(table::close);
    stream =
        new SampleStream(
            context,
            new RadioWorld(world, station, transmission, context.log, this::reached),
            transmission,
            "iq");
  }

  private void reached(Truth truth, List<TrueSignal> signals) {
    for (TrueSignal signal : signals) {
      strengths.computeIfAbsent(signal.prn(), prn -> new Envelope());
      signal.write(table);
    }
    strengths.forEach(
        (prn, strength) ->
            strength.add(
                truth.epoch * scenario.step() / 1e9,
                signals.stream()
                    .filter(signal -> signal.prn() == prn)
                    .mapToDouble(TrueSignal::cn0)
                    .findAny()
                    .orElse(Double.NaN)));
  }

  @Override
  public boolean step() {
    return stream.next((bytes, samples) -> sink.write(bytes, samples * sampling.format().bytes()));
  }

  @Override
  public long elapsed() {
    return stream.elapsed();
  }

  @Override
  public RunEnd end() {
    return world.end();
  }

  /** What was written, once the session has finished. */
  public Findings<Summary> findings(boolean partial) {
    var summary =
        new Summary(
            stream.samples,
            stream.samples * sampling.format().bytes(),
            sampling.rate(),
            sampling.format().word(),
            sampling.carrier(),
            sampling.intermediate(),
            transmission.layout(),
            transmission.noisy(),
            List.copyOf(strengths.keySet()),
            stream.clipped / (2.0 * (double) stream.samples),
            scenario.loop().pace() > 0 ? stream.latest / 1e9 : Double.NaN);
    return new Findings<>(
        partial, summary, page(summary).table("Events", Json.rows(context.log.events())));
  }

  private Page page(Summary summary) {
    var page = new Page("lnss iq", scenario.describe() + ", seed " + scenario.seed());
    page.fact("Samples", summary.samples + ", " + Numbers.bytes(summary.bytes))
        .fact("Sampling", sampling.describe())
        .fact(
            "Ephemeris / noise",
            Spelling.of(summary.ephemeris) + " / " + (summary.noise ? "on" : "off"))
        .fact(
            "PRNs in the signal",
            summary.prns.isEmpty()
                ? "none"
                : summary.prns.stream().map(String::valueOf).collect(Collectors.joining(", ")));
    Chart chart = page.chart("C/N0 of data and pilot together", "s", "dB-Hz");
    strengths.forEach((prn, strength) -> chart.line("PRN " + prn, strength.points(1)));
    return page;
  }
}
