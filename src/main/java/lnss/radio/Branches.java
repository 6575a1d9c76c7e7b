package lnss.radio;

/**
 * The amplifiers of I and Q, with the AGC's gain g, a gain ratio ε, a quadrature error ψ and DC
 * offsets. A mirrored front end then swaps the two.
 *
 * <pre>{@code
 * I ← g I + dc_I
 * Q ← g ε (Q cos ψ + I sin ψ) + dc_Q
 * }</pre>
 */
final class Branches implements SampleStage {
  private final float direct;
  private final float leak;
  private final float dcI;
  private final float dcQ;
  private final int placeOfI;

  /** The level is the converter's nominal RMS. */
  Branches(FrontEnd frontEnd, double level) {
    direct = (float) (frontEnd.gainImbalance() * StrictMath.cos(frontEnd.phaseImbalance()));
    leak = (float) (frontEnd.gainImbalance() * StrictMath.sin(frontEnd.phaseImbalance()));
    dcI = (float) (level * frontEnd.dcI());
    dcQ = (float) (level * frontEnd.dcQ());
    placeOfI = frontEnd.mirrored() ? 1 : 0;
  }

  @Override
  public void apply(Block block, int first, int count, float[] values) {
    double slope = (block.gainTo() - block.gainFrom()) / block.samples();
    float start = (float) (block.gainFrom() + slope * first);
    for (int n = 0; n < count; n++) {
      float gain = start + (float) slope * n;
      float inPhase = gain * values[2 * n];
      float quadrature = gain * values[2 * n + 1];
      values[2 * n + placeOfI] = inPhase + dcI;
      values[2 * n + 1 - placeOfI] = direct * quadrature + leak * inPhase + dcQ;
    }
  }
}
