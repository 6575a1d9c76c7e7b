package lnss.radio;

/**
 * Moves the carrier from 0 Hz to the IF f, with the phase noise φ of the block. Between the block's
 * values, φ is linear in time.
 *
 * <pre>{@code
 * y[n] = x[n] exp(j 2π (f t + φ(t)))
 * }</pre>
 */
final class Mixer implements SampleStage {
  private final double frequency;
  private final double rate;

  Mixer(double frequency, double rate) {
    this.frequency = frequency;
    this.rate = rate;
  }

  @Override
  public void apply(Block block, int first, int count, float[] values) {
    double[] phases = block.phases();
    int steps = Math.max(1, phases.length - 1);
    double samplesAStep = (double) block.samples() / steps;
    for (int n = 0; n < count; ) {
      int step = (int) ((long) (first + n) * steps / block.samples());
      int next = (int) -Math.floorDiv(-(step + 1L) * block.samples(), steps);
      int end = Math.min(count, next - first);
      double slope = phases.length == 0 ? 0 : (phases[step + 1] - phases[step]) / samplesAStep;
      double noise =
          phases.length == 0 ? 0 : phases[step] + slope * (first + n - step * samplesAStep);
      long phase =
          Turns.fixed(frequency * block.time())
              + Turns.fixed(frequency * (first + n) / rate + noise);
      rotate(phase, Turns.fixed(frequency / rate + slope), n, end, values);
      n = end;
    }
  }

  private static void rotate(long phase, long step, int from, int to, float[] values) {
    for (int n = from; n < to; n++, phase += step) {
      float real = values[2 * n];
      float imaginary = values[2 * n + 1];
      values[2 * n] = real * Turns.cos(phase) - imaginary * Turns.sin(phase);
      values[2 * n + 1] = real * Turns.sin(phase) + imaginary * Turns.cos(phase);
    }
  }
}
