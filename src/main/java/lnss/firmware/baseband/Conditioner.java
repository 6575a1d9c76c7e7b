package lnss.firmware.baseband;

import java.util.stream.Stream;

/**
 * Brings a front end's samples x to zero IF, without their tones. A DC offset is a tone at 0 Hz.
 *
 * <pre>{@code
 * y[n] = (x[n] − Σ tones) exp(−j 2π IF n / fs)
 * }</pre>
 *
 * <p>A mirrored spectrum is then conjugated. A real x leaves a mirror image at −2 IF, which the
 * correlators ignore as they do any noise. The result is rounded to integers, and each rounding
 * error is carried into the next sample, so that sums of samples stay exact even with two bits.
 * Without an IF or a tone, the samples pass untouched.
 *
 * <p>Its work is scheduled by the sample count, in blocks of {@link Tone#BLOCK}.
 */
final class Conditioner {
  private static final int MOST_TONES = 8;

  private final SampleSums sums;
  private final Probe probe;
  private final double rate;
  private final ToneFinder finder;
  private final Tone[] tones = Stream.generate(Tone::new).limit(MOST_TONES).toArray(Tone[]::new);
  private final double[] real = new double[Tone.BLOCK];
  private final double[] imaginary = new double[Tone.BLOCK];
  private final int[] rounded = new int[2 * Tone.BLOCK];
  private int active;

  /** The mixer's frequency in hertz, and its phase and phase step in 2⁻³² cycle. */
  private double frequency;

  private boolean mirrored;
  private int phase;
  private int step;
  private double realRest;
  private double imaginaryRest;

  Conditioner(Tuning tuning, SampleSums sums, Probe probe) {
    this.sums = sums;
    this.probe = probe;
    rate = tuning.sampleRate();
    finder = new ToneFinder(tuning);
    retune(tuning.intermediate());
  }

  /** Moves every signal down by that many hertz, from the next sample on. */
  void retune(double hertz) {
    frequency += mirrored ? -hertz : hertz;
    step = Phasor.fixed(frequency / rate);
  }

  /** Conjugates the result from the next sample on, or ceases to. */
  void mirror() {
    mirrored = !mirrored;
  }

  /** Looks for the signals at the opposite IF. */
  void changeSides() {
    frequency = -frequency;
    retune(0);
  }

  /** Reports where the signals lie in the samples. */
  void report() {
    probe.retuned((double) sums.count / rate, frequency, mirrored);
  }

  private boolean isIdle() {
    return active == 0 && frequency == 0 && !mirrored;
  }

  /** Adds so many samples to the sums, from the one with index {@code first} on. */
  void add(short[] iq, int first, int samples) {
    for (int done = 0; done < samples; ) {
      boolean watched = finder.watches(sums.count);
      if (isIdle() && !watched) {
        int count = (int) Math.min(samples - done, finder.idleFor(sums.count));
        sums.add(iq, first + done, count);
        done += count;
        continue;
      }
      int count = Math.min(samples - done, Tone.BLOCK - (int) (sums.count % Tone.BLOCK));
      for (int n = 0, at = 2 * (first + done); n < count; n++, at += 2) {
        real[n] = iq[at];
        imaginary[n] = iq[at + 1];
      }
      for (int k = 0; k < active; k++) {
        tones[k].cancel(real, imaginary, count);
      }
      if (watched) {
        finder.add(sums.count, real, imaginary, count);
      }
      if (isIdle()) {
        sums.add(iq, first + done, count);
      } else {
        mix(count);
      }
      done += count;
      if (sums.count % Tone.BLOCK == 0) {
        endBlock();
      }
    }
  }

  private void mix(int count) {
    int sense = mirrored ? -1 : 1;
    for (int n = 0; n < count; n++, phase += step) {
      double cos = Phasor.cos(Phasor.ofFixed(phase));
      double sin = Phasor.sin(Phasor.ofFixed(phase));
      realRest += real[n] * cos + imaginary[n] * sin;
      imaginaryRest += sense * (imaginary[n] * cos - real[n] * sin);
      rounded[2 * n] = (int) realRest;
      rounded[2 * n + 1] = (int) imaginaryRest;
      realRest -= rounded[2 * n];
      imaginaryRest -= rounded[2 * n + 1];
    }
    sums.add(rounded, count);
  }

  private void endBlock() {
    for (int k = active - 1; k >= 0; k--) {
      Tone tone = tones[k];
      tone.adapt();
      if (tone.hasJustSettled()) {
        probe.tone(
            (double) sums.count / rate, rate * tone.cyclesASample(), tone.power() / tone.noise());
      }
      if (tone.hasFaded()) {
        tones[k] = tones[--active];
        tones[active] = tone;
      }
    }
    if (finder.finds(sums.count) && active < MOST_TONES) {
      tones[active++].start(finder.cyclesASample, finder.leastPower);
    }
  }
}
