package lnss.rig;

import lnss.board.nmea.Nmea;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.recording.Recorder;
import lnss.rig.event.RunListener;
import lnss.rig.score.Tables;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's results go while it runs.
 *
 * @param folder for the files that a source writes; null to write none
 * @param tables for the epochs; null to keep none
 * @param recorder the session closes it; null to make no recording
 * @param nmea for the fixes of the user's receiver, if that runs in this process
 */
public record Outputs(
    @Nullable OutputFolder folder,
    @Nullable Tables tables,
    @Nullable Recorder recorder,
    @Nullable Nmea nmea,
    RunListener listener,
    Progress progress) {
  /** With the tables of epochs in the folder. */
  public Outputs(
      @Nullable OutputFolder folder,
      @Nullable Recorder recorder,
      @Nullable Nmea nmea,
      RunListener listener,
      Progress progress) {
    this(folder, Tables.in(folder), recorder, nmea, listener, progress);
  }

  /** With no recording and no NMEA. */
  public Outputs(@Nullable OutputFolder folder, RunListener listener, Progress progress) {
    this(folder, null, null, listener, progress);
  }
}
