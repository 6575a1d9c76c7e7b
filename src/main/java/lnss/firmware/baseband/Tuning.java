package lnss.firmware.baseband;

import java.util.List;
import lnss.firmware.afs.Afs;
import lnss.firmware.wire.Ephemeris;

/**
 * The settings of a software receiver.
 *
 * @param sampleRate samples per second
 * @param carrier the carrier frequency, Hz. It differs from the standard's for a signal that was
 *     moved to L band
 * @param intermediate the frequency in the samples at which the carrier lies, Hz
 * @param real whether the samples have no Q
 * @param prns the PRNs to search for
 * @param pllBandwidth noise bandwidth of the PLL, Hz
 * @param dllBandwidth noise bandwidth of the DLL, Hz
 * @param spacing the distance from the early to the late correlator, in chips of the pilot
 * @param periods the number of code periods in one coherent integration
 * @param maxDoppler the Doppler search range to each side, Hz
 * @param searchRate the number of FFTs that the search may use for each second of signal
 * @param stillMoon whether a signal in the {@code kepler} layout assumes a Moon that does not
 *     rotate
 */
public record Tuning(
    double sampleRate,
    double carrier,
    double intermediate,
    boolean real,
    List<Integer> prns,
    double pllBandwidth,
    double dllBandwidth,
    double spacing,
    int periods,
    double maxDoppler,
    int searchRate,
    boolean stillMoon) {

  double samplesAPeriod() {
    return sampleRate * Afs.PERIOD;
  }

  /** The steps in which a DLL may move at this rate, in chips of the pilot. */
  double grain() {
    return Afs.delayResolution(sampleRate) / Ephemeris.LIGHT_SPEED * Afs.PILOT_CHIPS / Afs.PERIOD;
  }

  double samplesAChip() {
    return samplesAPeriod() / Afs.PILOT_CHIPS;
  }
}
