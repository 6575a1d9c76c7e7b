package lnss.board.baseband;

import static java.util.Objects.requireNonNull;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import lnss.board.timing.Machine;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.AfsFrame;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.baseband.Baseband;
import lnss.firmware.baseband.BasebandStage;
import lnss.firmware.baseband.Probe;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Port;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.radio.Block;
import lnss.radio.Chain;
import lnss.radio.Emitter;
import lnss.radio.Ray;
import lnss.radio.SampleDecoder;
import lnss.radio.Sampling;
import lnss.radio.Synthesiser;
import lnss.report.Findings;
import lnss.report.Page;

/**
 * What each stage of the software receiver costs on this machine, from a cold start on. It makes
 * its own samples, which is not timed.
 */
public final class BasebandTiming implements Probe {
  private static final List<BasebandStage> STAGES = List.of(BasebandStage.values());

  /** 42 dB-Hz. */
  private static final double CARRIER_TO_NOISE = 15_850;

  /** The ranges change at up to this many metres a second, as at the pole. */
  private static final double FASTEST = 500;

  /**
   * One stage, in seconds of processor for each second of signal.
   *
   * @param startLoad until every satellite was locked
   * @param steadyLoad over the last frame
   * @param longestMs the most that it took in one step of 2 ms, over that frame
   */
  public record Row(BasebandStage stage, double startLoad, double steadyLoad, double longestMs) {}

  /**
   * The summary.json of timing --baseband.
   *
   * @param channelsInRealTime on one core, two for each satellite, by the steady cost of each
   */
  public record Summary(
      Machine machine,
      Tuning settings,
      int satellites,
      double allLockedS,
      double startLoad,
      double steadyLoad,
      int channelsInRealTime,
      long steadyAllocatedBytes,
      List<Row> stages) {}

  private final com.sun.management.ThreadMXBean threads =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final Sampling sampling;
  private final Tuning tuning;
  private final List<Emitter> emitters;
  private final SampleDecoder decoder;
  private final Baseband baseband;
  private final byte[] bytes;
  private final Chain chain;
  private final Synthesiser synthesiser;
  private Block next;
  private final long[] step = new long[STAGES.size()];
  private final long[] total = new long[STAGES.size()];
  private final long[] longest = new long[STAGES.size()];
  private long mark;
  private long allocated;
  private long periods;
  private int locked;
  private int decoded;

  public BasebandTiming(Sampling sampling, Tuning tuning, int satellites) {
    this.sampling = sampling;
    this.tuning = tuning;
    chain = new Chain(sampling, true, 1);
    emitters =
        tuning.prns().stream()
            .limit(satellites)
            .map(
                prn ->
                    new Emitter(
                        prn,
                        chain,
                        frame -> AfsFrame.of(frame, Subframe2.of(prn, new byte[Ephemeris.BYTES]))))
            .toList();
    decoder = new SampleDecoder(sampling.format());
    bytes = new byte[(int) (sampling.before(Afs.PERIOD_NANOS) + 1) * sampling.format().bytes()];
    next = block();
    synthesiser = chain.synthesiser();
    baseband =
        new Baseband(
            tuning,
            0,
            start ->
                new Announcement(
                    1,
                    0,
                    start,
                    Durations.SECOND,
                    0,
                    Announcement.NO_BASE,
                    0,
                    0,
                    0,
                    1,
                    new double[3],
                    "",
                    Map.of(),
                    null),
            Port.NONE,
            this);
  }

  public Findings<Summary> run(Progress progress) {
    progress.begin("cold start", emitters.size());
    for (int shown = 0; locked < emitters.size() && !progress.cancelled(); shown = locked) {
      if (periods > 10L * Afs.FRAME_SYMBOLS) {
        throw new BadInput(
            "only "
                + locked
                + " of "
                + emitters.size()
                + " signals are locked after 2 min. Widen the loops, or raise --search-rate.");
      }
      play();
      progress.advance(locked - shown);
    }
    double allLocked = (double) periods * Afs.PERIOD;
    double[] start = loads(allLocked);
    // Two frames let the search settle, and each stage be loaded and compiled.
    progress.begin("three frames", 3L * Afs.FRAME_SYMBOLS);
    for (int k = 0; k < 3 * Afs.FRAME_SYMBOLS && !progress.cancelled(); k++) {
      if (k == 2 * Afs.FRAME_SYMBOLS) {
        Arrays.fill(total, 0);
        Arrays.fill(longest, 0);
        allocated = 0;
        decoded = 0;
      }
      play();
      progress.advance(1);
    }
    if (decoded < emitters.size() && !progress.cancelled()) {
      throw new BadInput(
          "only "
              + decoded
              + " of "
              + emitters.size()
              + " frames were decoded, so this is not the cost of tracking. Change the loops' settings.");
    }
    return findings(allLocked, start, loads(Afs.FRAME_SECONDS), progress.cancelled());
  }

  private double[] loads(double seconds) {
    return Arrays.stream(total).mapToDouble(nanos -> nanos / 1e9 / seconds).toArray();
  }

  private Block block() {
    long now = periods * Afs.PERIOD_NANOS;
    List<Ray> rays = new ArrayList<>();
    for (int k = 0; k < emitters.size(); k++) {
      double rate = FASTEST * ((2 * k + 1.1) / emitters.size() - 1);
      double range = 5e6 + 123_457 * k + rate * now / 1e9;
      rays.add(
          requireNonNull(
              emitters
                  .get(k)
                  .ray(
                      Afs.fromTt(now),
                      sampling.lag(now, sampling.before(now)),
                      range,
                      range,
                      rate,
                      CARRIER_TO_NOISE)));
    }
    long first = sampling.before(now);
    return chain.plan(
        (int) (sampling.before(now + Afs.PERIOD_NANOS) - first),
        (double) first / sampling.rate(),
        rays);
  }

  private void play() {
    Block block = next;
    synthesiser.render(block, bytes, 0);
    Arrays.fill(step, 0);
    long before = threads.getCurrentThreadAllocatedBytes();
    mark = System.nanoTime();
    baseband.accept(decoder.decode(bytes, block.samples()), block.samples());
    allocated += threads.getCurrentThreadAllocatedBytes() - before;
    for (int i = 0; i < step.length; i++) {
      total[i] += step[i];
      longest[i] = Math.max(longest[i], step[i]);
    }
    periods++;
    next = block();
  }

  @Override
  public void finished(BasebandStage stage) {
    long now = System.nanoTime();
    step[stage.ordinal()] += now - mark;
    mark = now;
  }

  @Override
  public void locked(int prn, double time) {
    locked++;
  }

  @Override
  public void lost(int prn, double time) {
    locked--;
  }

  @Override
  public void frame(int prn, double time, Outcome outcome) {
    decoded += outcome == Outcome.WHOLE ? 1 : 0;
  }

  private Findings<Summary> findings(
      double allLocked, double[] start, double[] steady, boolean partial) {
    double load = Arrays.stream(steady).sum();
    double shared = steady[BasebandStage.INTAKE.ordinal()] + steady[BasebandStage.SEARCH.ordinal()];
    var summary =
        new Summary(
            Machine.describe(),
            tuning,
            emitters.size(),
            Numbers.round(allLocked, 5),
            Arrays.stream(start).sum(),
            load,
            partial ? 0 : 2 * (int) Math.max(0, (1 - shared) * emitters.size() / (load - shared)),
            allocated,
            STAGES.stream()
                .map(
                    stage ->
                        new Row(
                            stage,
                            Numbers.round(start[stage.ordinal()], 3),
                            Numbers.round(steady[stage.ordinal()], 3),
                            Numbers.round(longest[stage.ordinal()] / 1e6, 3)))
                .toList());
    var page =
        new Page(
            "lnss timing: baseband",
            sampling.describe()
                + ", "
                + emitters.size()
                + " of "
                + tuning.prns().size()
                + " PRNs in view, on "
                + Objects.toString(summary.machine.board(), summary.machine.os()));
    page.fact("All locked after", Numbers.fixed(allLocked, 1) + " s of signal")
        .fact(
            "Load until then / steady", Numbers.slashed(3, summary.startLoad, load) + " of a core");
    summary.stages.forEach(
        row ->
            page.fact(
                "  " + Spelling.of(row.stage), Numbers.slashed(4, row.startLoad, row.steadyLoad)));
    page.fact(
            "Channels in real time",
            summary.channelsInRealTime + ", at the cost measured for " + 2 * emitters.size())
        .fact("Allocated in a steady frame", allocated + " bytes");
    if (summary.startLoad > 1) {
      page.alert(
          "A COLD START FALLS BEHIND real time here. Lower --search-rate, or buffer the samples");
    }
    return new Findings<>(partial, summary, page.table("Stages", Json.rows(summary.stages)));
  }
}
