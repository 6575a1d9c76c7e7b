package lnss.board.baseband;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lnss.api.Solution;
import lnss.board.host.ReceiverHost;
import lnss.board.nmea.Nmea;
import lnss.firmware.baseband.Baseband;
import lnss.firmware.baseband.HotStart;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.TimeScales;
import lnss.plugin.AlgorithmSpec;
import lnss.radio.Sampling;
import lnss.radio.TrueSignalReader;
import lnss.report.Findings;
import lnss.report.Page;
import org.jspecify.annotations.Nullable;

/** The software receiver and an algorithm on a file of samples. */
public final class TrackRun {
  private static final int MAX_EVENTS = 200;

  /** With more losses of lock than this for each satellite, the samples are to blame. */
  private static final int MANY_LOSSES = 3;

  private static final long PLUG_IN_TIMEOUT = 2 * Durations.SECOND;

  /**
   * What an operator keys in.
   *
   * @param step between fixes, in nanoseconds
   * @param height of the ground, for a start with few satellites and for height aiding
   * @param start the time of the first sample; null to go by the file
   * @param stored null for a cold start
   */
  public record Plan(
      AlgorithmSpec spec,
      long step,
      double maskDeg,
      double height,
      double heightSigma,
      TrackLimits limits,
      @Nullable Instant start,
      @Nullable HotStart stored) {}

  /**
   * The summary.json of track.
   *
   * @param startUtc the clock's reading at the first sample, once a frame has given the date
   * @param latitudeDeg latitude of the last fix, whose longitude and height follow
   * @param oscillatorPpm by how much the receiver's clock ran fast at the last fix
   * @param maxBacklogS how far it fell behind real time; NaN unless it read a pipe
   * @param broken a sentence for each limit that was
   */
  public record Summary(
      double seconds,
      @Nullable String startUtc,
      String algorithm,
      long epochs,
      long fixes,
      double timeToFirstFixS,
      double latitudeDeg,
      double longitudeDeg,
      double heightM,
      double oscillatorPpm,
      double clippedShare,
      double maxBacklogS,
      List<String> broken,
      @Json.Inline BasebandLog.Summary baseband) {}

  private final SampleFile file;
  private final Sampling sampling;
  private final Tuning tuning;
  private final Plan plan;
  private final Progress progress;
  private final List<Json> events = new ArrayList<>();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();
  private final @Nullable Instant stated;
  private @Nullable Baseband baseband;
  private long start;
  private int runs;

  /** The clock's reading at the last fix, and the body of each satellite's last ephemeris. */
  private long lastFix;

  private final Map<Integer, byte[]> ephemerides = new TreeMap<>();

  /** The clock's first true reading at the first sample, and the run that began with it. */
  private @Nullable Instant firstSample;

  private int datedInRun;

  public TrackRun(SampleFile file, Sampling sampling, Tuning tuning, Plan plan, Progress progress) {
    this.file = file;
    this.sampling = sampling;
    this.tuning = tuning;
    this.plan = plan;
    this.progress = progress;
    stated = plan.start != null ? plan.start : file.meta == null ? null : file.meta.start();
  }

  public Findings<Summary> run(OutputFolder folder, @Nullable Nmea nmea) {
    file.truth().ifPresent(table -> progress.note(table + ": the truth, for the report alone"));
    try (TrueSignalReader truth = file.truth().map(TrueSignalReader::new).orElse(null);
        var log =
            new BasebandLog(
                tuning,
                folder,
                elapsed -> truth == null || runs > 1 ? List.of() : truth.at(elapsed),
                this::event);
        var table = new FixTable(folder.file("fixes.csv"))) {
      var navigation =
          new ReceiverHost(
              0,
              run -> plan.spec,
              PLUG_IN_TIMEOUT,
              () -> null,
              nmea,
              (type, id, bytes, length) -> take(bytes, length, table));
      var receiver =
          new Baseband(
              tuning,
              stated != null
                  ? TimeScales.fromUtc(stated)
                  : plan.stored != null ? plan.stored.time() : 0,
              this::announce,
              (type, id, bytes, length) -> {
                if (type == MessageType.EPHEMERIS) {
                  ephemerides.put(id, Ephemeris.body(bytes));
                }
                log.accept(type, id, bytes, length);
                navigation.accept(type, id, bytes, length);
              },
              log);
      baseband = receiver;
      boolean aided = plan.stored != null && aid(receiver, plan.stored);
      var survey = new SampleSurvey(sampling);
      SamplePlayer.Taker both =
          (iq, samples) -> {
            survey.add(iq, samples);
            receiver.accept(iq, samples);
          };
      double seconds = file.play(sampling, both, log::jumped, progress) / sampling.rate();
      receiver.finish();
      noteTheDate();
      store(table, folder);
      if (stated != null && firstSample != null && datedInRun > 1) {
        progress.warn(
            "the signals put the first sample at " + firstSample + ", and not at " + stated);
      }
      var page =
          new Page(
              "lnss track: " + file,
              Numbers.plain(Numbers.round(seconds, 6))
                  + " s at "
                  + sampling.describe()
                  + ", "
                  + plan.spec.name());
      table.addTo(page);
      BasebandLog.Summary found = log.summary();
      if (aided && Double.isNaN(found.hotStartS())) {
        progress.warn(
            "the signals did not bear out the hot start, so the first fix had to wait for decoded frames. It takes four satellites near the stored place, or five elsewhere, and a time that is right to some minutes");
      }
      if (found.satellites().isEmpty()) {
        survey.suspicion().ifPresent(text -> page.alert("ODD SAMPLES: " + text));
      } else if (tuning.prns().size() == 1) {
        page.fact("No fix", "one PRN gives only its frames, in frames.csv");
      } else if (table.fixes == 0
          && (!Double.isNaN(found.hotStartS())
              || found.satellites().stream().anyMatch(row -> row.decoded() > 0))) {
        page.alert("NO FIX: " + whyNoFix(found, table));
      }
      List<String> broken =
          plan.limits.broken(
              table.fixes,
              table.firstFix,
              found.flaws().dropCount(),
              whyUncounted(table.fixes, receiver, log.flaws));
      broken.forEach(sentence -> page.alert("LIMIT BROKEN: " + sentence));
      survey.addTo(page);
      return new Findings<>(
          progress.cancelled(),
          new Summary(
              seconds,
              firstSample == null ? null : firstSample.toString(),
              plan.spec.name(),
              table.epochs,
              table.fixes,
              table.firstFix,
              table.place[0],
              table.place[1],
              table.place[2],
              table.oscillatorPpm,
              survey.clippedShare(),
              file.backlog,
              broken,
              found),
          BasebandReport.addTo(page, log)
              .table(events.size() < MAX_EVENTS ? "Events" : "First events", events));
    }
  }

  /** The likeliest cause, if there were ephemerides. */
  private static String whyNoFix(BasebandLog.Summary found, FixTable table) {
    int losses = found.satellites().stream().mapToInt(SatelliteLog.Summary::losses).sum();
    if (found.flaws().dropCount() > 0) {
      return "samples were dropped before four ephemerides had been decoded. Mend what drops them, or record for longer";
    }
    return losses > MANY_LOSSES * found.satellites().size()
        ? "the signals keep losing lock. Check --carrier and --rate, and look for interference or dropped samples"
        : table.whyNot();
  }

  /** A drop shows only in signals that are tracked before and after it. */
  private static String whyUncounted(long fixes, Baseband receiver, SampleFlaws flaws) {
    if (fixes == 0) {
      return "without a fix";
    }
    if (!receiver.seesDrops()) {
      return "since the samples end with the signals lost,";
    }
    return flaws.hasLostCount() ? "after a drop of unknown length" : "";
  }

  /** Returns false if the hot start is of no use. */
  private boolean aid(Baseband receiver, HotStart stored) {
    int expected = receiver.aid(stored);
    if (expected < 4) {
      progress.warn(
          "only "
              + expected
              + " of the stored ephemerides are of satellites that are searched for and in view at "
              + TimeScales.toUtc(start)
              + ", so this will be a cold start. An ephemeris lasts about an hour. Check --start and --prn");
    }
    return expected >= 4;
  }

  /** Leaves a hot start if there has been a fix. An earlier one stays only if it may be in use. */
  private void store(FixTable table, OutputFolder folder) {
    if (table.fixes > 0) {
      double ppm = Double.isNaN(table.oscillatorPpm) ? 0 : table.oscillatorPpm;
      HotStartFile.write(new HotStart(lastFix, table.state, ppm / 1e6, ephemerides), folder);
    } else if (plan.stored == null) {
      folder.delete(HotStartFile.NAME);
    }
  }

  private Announcement announce(long reading) {
    start = reading;
    return new Announcement(
        ++runs,
        0,
        reading,
        plan.step,
        TimeScales.leapSeconds(TimeScales.toUtc(reading)),
        Announcement.NO_BASE,
        plan.maskDeg,
        0,
        plan.height,
        plan.heightSigma,
        new double[] {Double.NaN, Double.NaN, Double.NaN},
        plan.spec.name(),
        plan.spec.settings(),
        null);
  }

  /** A clock that is set again after a drop no longer tells when the samples began. */
  private void noteTheDate() {
    if (firstSample == null && requireNonNull(baseband).knowsTheTime()) {
      firstSample = TimeScales.toUtc(start);
      datedInRun = runs;
    }
  }

  private void take(byte[] bytes, int length, FixTable table) {
    if (in.open(MessageType.FIX, bytes, length) == null && fix.read(in)) {
      long elapsed = fix.epoch * plan.step;
      lastFix = fix.isFix() ? start + elapsed : lastFix;
      noteTheDate();
      boolean dated = (stated != null && runs == 1) || requireNonNull(baseband).knowsTheTime();
      table.add(dated ? TimeScales.toUtc(start + elapsed) : null, elapsed, fix);
      if (fix.solution.status == Solution.Status.ALGORITHM_FAILED) {
        progress.warn(fix.solution.note.replaceAll("\\p{Cntrl}", " "));
      }
    }
  }

  private void event(long elapsed, String text) {
    if (events.size() < MAX_EVENTS) {
      events.add(new Json().put("elapsed_s", elapsed / 1e9).put("text", text));
    }
  }
}
