package lnss.board.baseband;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import lnss.board.host.ObservationTable;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.FrameDecoder;
import lnss.firmware.baseband.Detection;
import lnss.firmware.baseband.Probe;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.io.CsvWriter;
import lnss.io.OutputFolder;
import lnss.radio.TrueSignal;
import org.jspecify.annotations.Nullable;

/** Follows a software receiver: it streams its tables, and keeps what its report shows. */
public final class BasebandLog implements Probe, Port, AutoCloseable {
  /**
   * What a run's baseband.json holds, and the summary of track beside its own figures.
   *
   * @param hotStartS when the pseudoranges bore out a hot start; NaN if they never did
   */
  public record Summary(
      Tuning settings,
      List<SatelliteLog.Summary> satellites,
      SampleFlaws.Summary flaws,
      double hotStartS) {}

  final Tuning tuning;
  final SampleFlaws flaws;

  /** Of those that the search has found. */
  private final Map<Integer, SatelliteLog> satellites = new TreeMap<>();

  /** The same by PRN, since every code period of every channel looks one up. */
  private final @Nullable SatelliteLog[] byPrn = new SatelliteLog[Afs.MAX_PRN + 1];

  private final LongFunction<List<TrueSignal>> truth;
  private final BiConsumer<Long, String> events;
  private final CsvWriter observations;
  private final CsvWriter acquisitions;
  private final CsvWriter frames;
  private final Packet in = new Packet();
  private final Observation observation = new Observation();

  /** When a decoded ephemeris contradicted a stored one, in seconds; NaN if none has. */
  double overruled = Double.NaN;

  private long step;
  private double hotStart = Double.NaN;

  /** The truth, by nanoseconds from the first sample, reaches the report alone. It may be empty. */
  public BasebandLog(
      Tuning tuning,
      OutputFolder folder,
      LongFunction<List<TrueSignal>> truth,
      BiConsumer<Long, String> events) {
    this.tuning = tuning;
    flaws = new SampleFlaws(tuning.intermediate());
    this.truth = truth;
    this.events = events;
    observations = new CsvWriter(folder.file("observations.csv"), ObservationTable.HEADER);
    acquisitions =
        new CsvWriter(
            folder.file("acquisitions.csv"), "elapsed_s,prn,delay_m,doppler_hz,peak_to_mean");
    frames = new CsvWriter(folder.file("frames.csv"), "elapsed_s,prn,whole,bits");
  }

  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    if (in.open(type, bytes, length) != null) {
      return;
    }
    if (type == MessageType.ANNOUNCEMENT) {
      step = requireNonNull(Announcement.read(in)).step();
    } else if (type == MessageType.OBSERVATION && observation.read(in)) {
      observe(observation.epoch * step);
    }
  }

  private void observe(long elapsed) {
    ObservationTable.write(observation, elapsed, observations);
    List<TrueSignal> signals = truth.apply(elapsed);
    for (SatelliteLog satellite : satellites.values()) {
      TrueSignal own =
          signals.stream().filter(signal -> signal.prn() == satellite.prn).findAny().orElse(null);
      IntStream.range(0, observation.count)
          .filter(row -> observation.prn[row] == satellite.prn)
          .findAny()
          .ifPresentOrElse(
              row -> satellite.observe(elapsed / 1e9, observation, row, own, tuning.carrier()),
              () -> satellite.untracked(elapsed / 1e9));
    }
  }

  @Override
  public void found(Detection detection) {
    double time = detection.start() / tuning.sampleRate();
    SatelliteLog satellite =
        satellites.computeIfAbsent(detection.prn(), prn -> new SatelliteLog(detection));
    byPrn[detection.prn()] = satellite;
    if (Double.isNaN(satellite.locked)) {
      satellite.found = time;
      satellite.peak = detection;
    }
    acquisitions
        .fixed(time, 3)
        .integer(detection.prn())
        .fixed(Ephemeris.LIGHT_SPEED * (time - Afs.PERIOD * Math.floor(time / Afs.PERIOD)), 0)
        .fixed(detection.doppler(), 0)
        .fixed(detection.peak(), 2)
        .endRow();
  }

  @Override
  public void locked(int prn, double time) {
    satellite(prn).lock(time);
    tell(prn, time, "locked");
  }

  @Override
  public void lost(int prn, double time) {
    satellite(prn).losses++;
    tell(prn, time, "lost");
  }

  @Override
  public void prompt(int prn, double inPhase, double quadrature) {
    satellite(prn).prompt(inPhase, quadrature);
  }

  @Override
  public void decoded(int prn, double time, FrameDecoder frame) {
    frames.fixed(time, 3).integer(prn).integer(frame.whole ? 1 : 0).word(frame.digits()).endRow();
  }

  @Override
  public void frame(int prn, double time, Outcome outcome) {
    satellite(prn).frames[outcome.ordinal()]++;
    if (outcome != Outcome.WHOLE) {
      tell(
          prn,
          time,
          switch (outcome) {
            case PARTLY -> "subframe 3 or 4 could not be decoded";
            case FOREIGN -> "a frame has another time, or an unknown layout";
            case FAILED -> "a frame could not be decoded";
            case WHOLE -> "a frame was decoded";
          });
    }
  }

  @Override
  public void started(double time) {
    hotStart = time;
    tell(time, "the pseudoranges bear out the stored ephemerides and the date");
  }

  @Override
  public void overruled(int prn, double time) {
    overruled = time;
    tell(prn, time, "its ephemeris differs from the stored one");
  }

  @Override
  public void tone(double time, double hertz, double ratio) {
    tell(time, flaws.tone(time, hertz, ratio));
  }

  @Override
  public void retuned(double time, double intermediate, boolean mirrored) {
    tell(time, flaws.retuned(intermediate, mirrored));
  }

  @Override
  public void narrowed(double time) {
    tell(time, flaws.narrowed());
  }

  @Override
  public void jumped(double time, double seconds) {
    tell(time, flaws.drop(time, seconds));
  }

  private void tell(int prn, double time, String what) {
    tell(time, "PRN " + prn + ": " + what);
  }

  private void tell(double time, String what) {
    if (!what.isEmpty()) {
      events.accept(1_000_000 * Math.round(1000 * time), what);
    }
  }

  private SatelliteLog satellite(int prn) {
    return requireNonNull(byPrn[prn]);
  }

  List<SatelliteLog> satellites() {
    return List.copyOf(satellites.values());
  }

  public Summary summary() {
    return new Summary(
        tuning,
        satellites().stream().map(SatelliteLog::summary).toList(),
        flaws.summary(),
        hotStart);
  }

  @Override
  public void close() {
    try (acquisitions;
        frames) {
      observations.close();
    }
  }
}
