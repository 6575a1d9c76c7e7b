package lnss.embed;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import lnss.api.Algorithm;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;

/** An algorithm that a Java caller gives as a factory or as an object, and not by its name. */
final class SuppliedAlgorithm {
  private final Supplier<? extends Algorithm> factory;

  /** Whether the one object has been given to a run; null for a factory. */
  private final @Nullable AtomicBoolean taken;

  private SuppliedAlgorithm(Supplier<? extends Algorithm> factory, @Nullable AtomicBoolean taken) {
    this.factory = factory;
    this.taken = taken;
  }

  static SuppliedAlgorithm from(Supplier<? extends Algorithm> factory) {
    return new SuppliedAlgorithm(requireNonNull(factory, "factory"), null);
  }

  static SuppliedAlgorithm once(Algorithm instance) {
    requireNonNull(instance, "instance");
    return new SuppliedAlgorithm(() -> instance, new AtomicBoolean());
  }

  /** The instance for a run that is about to start. */
  Algorithm take() {
    if (taken != null && taken.getAndSet(true)) {
      throw new IllegalStateException(
          "this algorithm object has already served a run, and may hold its state. For several runs give a factory, as in algorithm(Mine::new).");
    }
    return requireNonNull(factory.get(), "the algorithm's factory returned null");
  }

  /** After a run that was refused before it started. */
  void giveBack() {
    if (taken != null) {
      taken.set(false);
    }
  }

  /**
   * The name in the results. A lambda's class has another name in each process, and a built-in
   * instance has settings that the scenario does not know, so neither is named by its class.
   */
  static String nameOf(Algorithm instance) {
    return instance.getClass().isHidden() || AlgorithmSpec.isBuiltIn(instance)
        ? "supplied"
        : instance.getClass().getName();
  }
}
