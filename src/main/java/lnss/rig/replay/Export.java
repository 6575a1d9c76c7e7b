package lnss.rig.replay;

import java.nio.ByteBuffer;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.board.host.ObservationTable;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.io.CsvWriter;
import lnss.io.OutputFolder;
import lnss.link.recording.Recorder;
import lnss.link.recording.Recording;
import lnss.link.recording.RecordingEntry;
import lnss.world.Truth;

/**
 * One receiver's share of a recording, as tables for MATLAB or Python, and as a small recording of
 * its inputs.
 */
public final class Export implements Algorithm {
  private final CsvWriter measurements;
  private final LeastSquares solver = new LeastSquares();

  private final SensorTables sensors;

  private Export(CsvWriter measurements, SensorTables sensors) {
    this.sensors = sensors;
    this.measurements = measurements;
  }

  public static void write(Recording recording, int station, long step, OutputFolder folder) {
    try (var raw = new CsvWriter(folder.file("observations.csv"), ObservationTable.HEADER);
        var corrected =
            new CsvWriter(
                folder.file("measurements.csv"),
                "elapsed_s,prn,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,range_m,range_rate_mps,noise_sigma_m,bias_sigma_m,rate_sigma_mps,azimuth_deg,elevation_deg,phase_m,phase_sigma_m,lock_time_s,ephemeris_age_s,ephemeris_jump_m");
        var truths =
            new CsvWriter(
                folder.file("truth.csv"),
                "elapsed_s,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,clock_bias_m");
        var sensors = new SensorTables(folder);
        var inputs = new Recorder(folder.file("inputs.lnssrec"), recording.scenario(), true)) {
      var receiver =
          new Receiver(
              station, announced -> new Export(corrected, sensors), Port.NONE, Stage::ignore);
      var truth = new Truth();
      var observation = new Observation();
      var in = new Packet();
      int written = -1;
      int run = 0;
      for (RecordingEntry item = recording.next(); item != null; item = recording.next()) {
        boolean own = item.id() == station;
        if (run == 0
            && item.isMessage(MessageType.ANNOUNCEMENT)
            && in.open(item.type(), item.bytes(), item.bytes().length) == null) {
          run = in.run();
        }
        if (item.isMessage(MessageType.EPHEMERIS)
            || item.isMessage(MessageType.CORRECTION)
            || (own
                && (item.isMessage(MessageType.ANNOUNCEMENT)
                    || item.isMessage(MessageType.SENSORS)
                    || item.isMessage(MessageType.OBSERVATION)))) {
          inputs.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
          receiver.accept(item.type(), item.id(), item.bytes(), item.bytes().length);
        }
        if (own
            && item.isMessage(MessageType.OBSERVATION)
            && in.open(item.type(), item.bytes(), item.bytes().length) == null
            && observation.read(in)
            && observation.run == run
            && observation.epoch > written) {
          written = observation.epoch;
          ObservationTable.write(observation, written * step, raw);
        } else if (own && item.kind() == RecordingEntry.Kind.TRUTH) {
          truth.read(ByteBuffer.wrap(item.bytes()));
          truths.seconds(truth.epoch * step);
          for (double value : truth.state) {
            truths.fixed(truth.skipped ? Double.NaN : value, 5);
          }
          // The state holds when the receiver's clock reads the epoch, so its time needs this bias.
          truths.fixed(truth.skipped ? Double.NaN : truth.clock[0], 5).endRow();
          sensors.add(truth.epoch * step, truth);
        } else if (item.kind() == RecordingEntry.Kind.END) {
          inputs.text(item.kind(), item.text());
        }
      }
    }
  }

  /** Sees just what any other algorithm would. */
  @Override
  public void solve(Measurements in, Solution out) {
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      measurements.seconds(Math.round(in.time * 1e6) * 1000).integer(signal.prn);
      for (double value : signal.position) {
        measurements.fixed(value, 4);
      }
      for (double value : signal.velocity) {
        measurements.fixed(value, 6);
      }
      measurements
          .fixed(signal.range, 4)
          .fixed(signal.rangeRate, 6)
          .fixed(signal.noiseSigma, 5)
          .fixed(signal.biasSigma, 5)
          .fixed(signal.rateSigma, 6)
          .fixed(Math.toDegrees(signal.azimuth), 4)
          .fixed(Math.toDegrees(signal.elevation), 4);
      ObservationTable.writePhase(signal.phase, signal.phaseSigma, signal.lockTime, measurements);
      measurements.fixed(signal.ephemerisAge, 3).fixed(signal.ephemerisJump, 4).endRow();
    }
    sensors.add(in);
    solver.solve(in, out);
  }
}
