package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import lnss.Fixtures;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.Detection;
import lnss.firmware.baseband.Probe;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.radio.TrueSignal;
import lnss.report.Page;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BasebandLogTest {
  private final List<String> events = new ArrayList<>();
  @TempDir private Path folder;

  private BasebandLog log() {
    return new BasebandLog(
        new Tuning(
            4e6, Afs.CARRIER, 0, false, List.of(3, 7, 9), 15, 0.5, 0.5, 2, 30_000, 4000, false),
        new OutputFolder(folder),
        elapsed ->
            List.of(
                new TrueSignal(elapsed, 3, 1, 0, 0, 0),
                new TrueSignal(elapsed, 7, 5e6 - elapsed / 1e9, 0, 0, 0)),
        (elapsed, text) -> events.add(elapsed + " " + text));
  }

  private static Detection peak(int prn, double seconds) {
    return new Detection(
        prn, 4e6 * seconds, -1250, 9.5, new float[] {1, 9, 2}, new float[] {1, 9, 2});
  }

  private static Json report(BasebandLog log) {
    return BasebandReport.addTo(new Page("", ""), log).model();
  }

  @Test
  void anAcquisitionGivesItsDelayWithinTheCodePeriodAndALaterOneDoesNotReplaceTheLocked() {
    try (BasebandLog log = log()) {
      log.found(peak(7, 0.1));
      log.found(peak(7, 0.2005));
      log.locked(7, 0.5);
      log.found(peak(7, 3));
      assertThat(log.summary().satellites())
          .extracting(SatelliteLog.Summary::foundS)
          .containsExactly(0.2005);
    }
    assertThat(
            Fixtures.table(folder.resolve("acquisitions.csv"))
                .get(1)
                .numbers("prn", "delay_m", "doppler_hz", "peak_to_mean"))
        .containsExactly(7, 149_896, -1250, 9.5);
  }

  @Test
  void aPartlyDecodedFrameCountsAsDecodedAndOnlyTroubleIsAnEvent() {
    try (BasebandLog log = log()) {
      log.found(peak(7, 0));
      Arrays.stream(Probe.Outcome.values()).forEach(outcome -> log.frame(7, 12, outcome));
      log.lost(7, 13.0004);
      assertThat(log.summary().satellites())
          .extracting(
              SatelliteLog.Summary::frames,
              SatelliteLog.Summary::decoded,
              SatelliteLog.Summary::losses)
          .containsExactly(tuple(4, 2, 1));
    }
    assertThat(events).hasSize(4).endsWith("13000000000 PRN 7: lost");
  }

  @Test
  void anObservationIsHeldToTheTruthOfItsOwnPrnAndTime() {
    try (BasebandLog log = log()) {
      log.found(peak(7, 0));
      log.found(peak(9, 0));
      new Announcement(
              1, 0, 0, 2_000_000_000L, 37, 255, 5, 0, 0, 1, new double[3], "", Map.of(), null)
          .write(new Packet())
          .sendTo(log);
      var observation = new Observation();
      observation.epoch = 3;
      observation.count = 1;
      observation.prn[0] = 7;
      observation.range[0] = 5e6;
      observation.rangeSigma[0] = 1;
      observation.dopplerSigma[0] = 1;
      observation.write(new Packet()).sendTo(log);
      log.accept(MessageType.OBSERVATION, 0, new byte[50], 50);
      assertThat(log.summary().satellites())
          .extracting(SatelliteLog.Summary::codeErrorM)
          .containsExactly(6.0, Double.NaN);
    }
    assertThat(Fixtures.table(folder.resolve("observations.csv")))
        .extracting(row -> row.number("elapsed_s"))
        .containsExactly(6.0);
  }

  @Test
  void theReportNamesTheStageAtWhichTheReceiverGotStuck() {
    try (BasebandLog log = log()) {
      assertThat(report(log).text("alerts")).startsWith("[NO SIGNAL");
      log.found(peak(7, 0));
      log.found(peak(9, 0));
      assertThat(report(log).text("alerts")).startsWith("[NO LOCK");
      log.locked(7, 1);
      log.frame(7, 12, Probe.Outcome.FAILED);
      assertThat(report(log).text("alerts")).startsWith("[NO EPHEMERIS");
      log.frame(7, 24, Probe.Outcome.WHOLE);
      assertThat(report(log).text("alerts")).isEqualTo("[]");
      assertThat(report(log).objects("facts"))
          .extracting(fact -> fact.text("value"))
          .containsExactly("3 / 2 / 1", "1 of 2", "0");
    }
  }

  @Test
  void theSearchIsPlottedWithZeroDopplerInTheMiddle() {
    try (BasebandLog log = log()) {
      log.found(peak(7, 0));
      assertThat(report(log).objects("panels"))
          .filteredOn(panel -> panel.text("title").endsWith("by Doppler"))
          .singleElement()
          .satisfies(
              panel ->
                  assertThat(panel.objects("series").get(0).get("points"))
                      .usingRecursiveComparison()
                      .isEqualTo(
                          List.of(
                              new double[] {-0.25, 1},
                              new double[] {0, 9},
                              new double[] {0.25, 2})));
    }
  }
}
