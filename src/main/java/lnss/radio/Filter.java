package lnss.radio;

import java.util.Arrays;
import java.util.List;

/**
 * Runs the head of the chain at a multiple M of the sample rate, filters its samples x with the
 * taps h of a {@link FilterDesign}, and keeps every Mth:
 *
 * <pre>{@code
 * y[n] = Σ h[k] x[M n + k]
 * }</pre>
 *
 * <p>A block's last samples need some x beyond its end. Those have the next block's noise, so the
 * noise has no seam, and no block has to wait for another.
 */
final class Filter implements SampleStage {
  private final List<SampleStage> signals;
  private final List<SampleStage> noises;
  private final int factor;
  private final float[] taps;

  /** The output samples for which the taps reach ahead. */
  private final int ahead;

  /** For each p below M: I and Q of x[M n + p], from the piece's first n on. */
  private final float[][] branches;

  private final float[] piece = new float[2 * PIECE];
  private final float[] shifted = new float[2 * PIECE];

  /** The block's input samples that have been made, and the output sample that they start at. */
  private int made;

  private int origin;

  /** Both lists of stages run at the input rate. The signals come first. */
  Filter(FilterDesign design, List<SampleStage> signals, List<SampleStage> noises) {
    this.signals = signals;
    this.noises = noises;
    factor = design.factor;
    taps = new float[design.taps.length];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = (float) design.taps[k];
    }
    ahead = (taps.length - 1) / factor;
    branches = new float[factor][2 * (2 * PIECE + ahead + 1)];
  }

  @Override
  public void apply(Block block, int first, int count, float[] values) {
    if (first == 0) {
      made = 0;
    } else {
      for (float[] branch : branches) {
        int gone = 2 * (first - origin);
        System.arraycopy(branch, gone, branch, 0, branch.length - gone);
      }
    }
    origin = first;
    while (made < factor * (first + count + ahead)) {
      makeInput(block);
    }
    Arrays.fill(values, 0);
    for (int k = 0; k < taps.length; k++) {
      // The compiler vectorises a loop only if all its arrays have the same index.
      System.arraycopy(branches[k % factor], 2 * (k / factor), shifted, 0, 2 * count);
      accumulate(taps[k], shifted, 2 * count, values);
    }
  }

  private static void accumulate(float tap, float[] input, int count, float[] sums) {
    for (int k = 0; k < count; k++) {
      sums[k] += tap * input[k];
    }
  }

  private void makeInput(Block block) {
    int own = factor * block.samples();
    int count = Math.min(PIECE, (made < own ? own : own + factor * ahead) - made);
    for (SampleStage stage : signals) {
      stage.apply(block, made, count, piece);
    }
    for (SampleStage stage : noises) {
      stage.apply(
          made < own ? block : block.successor(), made < own ? made : made - own, count, piece);
    }
    for (int p = 0; p < factor; p++) {
      float[] branch = branches[(made + p) % factor];
      int at = 2 * ((made + p) / factor - origin);
      for (int n = p; n < count; n += factor, at += 2) {
        branch[at] = piece[2 * n];
        branch[at + 1] = piece[2 * n + 1];
      }
    }
    made += count;
  }
}
