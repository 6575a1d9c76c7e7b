package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lnss.board.baseband.HotStartFile;
import lnss.firmware.afs.Subframe2;
import lnss.io.CsvWriter;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.link.Transport;
import lnss.radio.SampleSink;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.radio.TrueSignal;
import lnss.report.Chart;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.report.stats.Distribution;
import lnss.report.stats.Envelope;
import lnss.rig.EpochSource;
import lnss.rig.RunContext;
import lnss.rig.score.RunEnd;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/** Writes what a station's antenna receives, and the truth that goes with it. Nothing is scored. */
public final class IqSource implements EpochSource {
  public static final String NAME = "signal";
  private static final String PATH = "path.csv";
  private static final String PATH_HEADER = "elapsed_s,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps";

  /**
   * The summary.json of iq.
   *
   * @param clippedShare of the values
   * @param maxLateS how far a paced stream fell behind
   * @param poseLatencyMs from a live pose's arrival until the first samples that follow it are sent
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
      double maxLateS,
      @Json.UnlessNull Distribution.@Nullable Times poseLatencyMs) {}

  private final RunContext context;
  private final TruthModel world;
  private final Scenario scenario;
  private final Transmission transmission;
  private final Sampling sampling;
  private final SampleSink sink;
  private final CsvWriter table;
  private final Map<Integer, Envelope> strengths = new TreeMap<>();
  private final SampleStream stream;

  /** The path that the user took; null unless it follows live poses. */
  private final @Nullable CsvWriter path;

  /**
   * The outputs must have a folder. The session closes the world, and the caller the sink.
   *
   * @param toFile whether the sink is the data file beside the metadata, and not a stream
   * @param poses the transport of the user's live poses; null if the user has none
   */
  public IqSource(
      RunContext context,
      TruthModel world,
      Transmission transmission,
      SampleSink sink,
      boolean toFile,
      @Nullable Transport poses) {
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
    folder.delete(PATH);
    path = poses == null ? null : new CsvWriter(folder.file(PATH), PATH_HEADER);
    if (path != null) {
      context.onClose(path::close);
    }
    var radio = new RadioWorld(context, world, 1, transmission, poses, this::reached);
    stream = new SampleStream(context, radio, transmission, "iq");
    folder.delete(HotStartFile.NAME);
    if (transmission.layout() == Subframe2.Layout.LNSS) {
      HotStartFile.write(radio.hotStart(0), folder);
    }
  }

  private void reached(int station, Truth truth, List<TrueSignal> signals) {
    if (path != null) {
      double[] state = new double[6];
      requireNonNull(world.station(station).livePose()).state(world.now() / 1e9, state);
      path.seconds(world.now());
      Arrays.stream(state).forEach(value -> path.fixed(value, 4));
      path.endRow();
    }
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
    return stream.next(
        (bytes, samples) -> sink.write(bytes[0], samples * sampling.format().bytes()));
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
    Summary summary =
        summary(
            transmission,
            stream.samples,
            List.copyOf(strengths.keySet()),
            stream.clipped,
            scenario.loop().pace() > 0 ? stream.latest / 1e9 : Double.NaN,
            stream.poseLatency);
    return new Findings<>(
        partial, summary, page(summary).table("Events", Json.rows(context.log.events())));
  }

  /** For a run that was interrupted before its first sample. */
  public static Findings<Summary> interrupted(Scenario scenario, Transmission transmission) {
    return new Findings<>(
        true,
        summary(transmission, 0, List.of(), 0, Double.NaN, new Distribution()),
        new Page("lnss iq", scenario.describe()));
  }

  private static Summary summary(
      Transmission transmission,
      long samples,
      List<Integer> prns,
      long clipped,
      double late,
      Distribution poseLatency) {
    Sampling sampling = transmission.sampling();
    return new Summary(
        samples,
        samples * sampling.format().bytes(),
        sampling.rate(),
        sampling.format().word(),
        sampling.carrier(),
        sampling.intermediate(),
        transmission.layout(),
        transmission.noisy(),
        prns,
        clipped / (2.0 * (double) samples),
        late,
        poseLatency.count() > 0 ? poseLatency.times() : null);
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
    Distribution.Times latency = summary.poseLatencyMs;
    if (latency != null) {
      page.fact(
          "Pose to samples, median / 99 % / max",
          Numbers.slashed(1, latency.p50(), latency.p99(), latency.max()) + " ms");
    }
    Chart chart = page.chart("C/N0 of data and pilot together", "s", "dB-Hz");
    strengths.forEach((prn, strength) -> chart.line("PRN " + prn, strength.points(1)));
    return page;
  }
}
