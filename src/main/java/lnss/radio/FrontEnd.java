package lnss.radio;

/**
 * The flaws of a receiver's radio front end, as a scenario's {@code [front_end]} gives them.
 *
 * @param intermediate the IF that the metadata states, Hz
 * @param tuningError how far the carrier lies above that IF, Hz. The sample clock stays right
 * @param bandwidth between the filter's two −6 dB points, which are centred on the carrier, Hz; 0
 *     for no filter
 * @param oscillatorPpm by how much the oscillator of both the mixer and the sample clock runs fast
 * @param phaseNoise the sigma of the mixer's phase, rad
 * @param phaseNoiseCorner the frequency above which the phase noise falls by 20 dB a decade, Hz
 * @param gainImbalance the gain of Q divided by that of I
 * @param phaseImbalance the angle by which the Q axis is turned from quadrature towards I, rad
 * @param dcI the offset of I, as a share of the converter's nominal RMS level
 * @param dcQ the offset of Q, in the same unit
 * @param mirrored whether I and Q are swapped
 * @param gain the level at the converter divided by its nominal level
 * @param agcTime the time constant of the automatic gain control (AGC), s; 0 for a fixed gain
 */
public record FrontEnd(
    double intermediate,
    double tuningError,
    double bandwidth,
    double oscillatorPpm,
    double phaseNoise,
    double phaseNoiseCorner,
    double gainImbalance,
    double phaseImbalance,
    double dcI,
    double dcQ,
    boolean mirrored,
    double gain,
    double agcTime) {
  public static final FrontEnd IDEAL = new FrontEnd(0, 0, 0, 0, 0, 100, 1, 0, 0, 0, false, 1, 0);

  /** Whether the I and Q branches leave the samples as they are. */
  boolean hasIdealBranches() {
    return gainImbalance == 1
        && phaseImbalance == 0
        && dcI == 0
        && dcQ == 0
        && !mirrored
        && agcTime == 0;
  }
}
