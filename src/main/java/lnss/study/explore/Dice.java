package lnss.study.explore;

import java.util.List;
import java.util.function.ToDoubleFunction;
import lnss.world.Noise;

/** Seeded random choices that favour the edges of a range, where bugs gather. */
final class Dice {
  /** The share of draws that land on each end of a range. */
  private static final double EDGE = 0.12;

  private final Noise noise;

  /** Each trial has its own stream, so that a shard draws what the whole search would. */
  Dice(long seed, int trial) {
    noise = new Noise(seed, true, "explore", trial);
  }

  boolean chance(double probability) {
    return noise.uniform() < probability;
  }

  double uniform(double from, double to) {
    return from + (to - from) * noise.uniform();
  }

  /** A whole number from one bound to the other, both included. */
  int whole(int from, int to) {
    return from + (int) ((to - from + 1) * noise.uniform());
  }

  /** Uniform, but for the ends. */
  double edged(double from, double to) {
    return chance(2 * EDGE) ? chance(0.5) ? from : to : uniform(from, to);
  }

  /** Uniform in its logarithm, but for the ends. */
  double scaled(double from, double to) {
    return chance(2 * EDGE)
        ? chance(0.5) ? from : to
        : from * StrictMath.pow(to / from, noise.uniform());
  }

  double sign() {
    return chance(0.5) ? 1 : -1;
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(whole(0, choices.size() - 1));
  }

  <T> T oneOf(List<T> choices, ToDoubleFunction<T> weight) {
    double left = uniform(0, choices.stream().mapToDouble(weight).sum());
    for (T choice : choices) {
      left -= weight.applyAsDouble(choice);
      if (left < 0) {
        return choice;
      }
    }
    return choices.get(choices.size() - 1);
  }
}
