package lnss.embed;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.io.BadInput;
import lnss.plugin.AlgorithmSpec;
import lnss.plugin.Hosted;
import org.jspecify.annotations.Nullable;

/** An instance that a Java caller has given to one run, as an object or through a factory. */
final class SuppliedAlgorithm implements Algorithm {
  /** The instances that have been given to a run. The value tells one from an equal other. */
  private static final Map<Algorithm, WeakReference<Algorithm>> TAKEN = new WeakHashMap<>();

  private final Algorithm instance;
  private @Nullable Error error;

  /** Refuses an instance that may still hold the state of another run. */
  SuppliedAlgorithm(Algorithm instance) {
    this.instance = requireNonNull(instance, "the algorithm's factory returned null");
    if (!hasFields(instance.getClass())) {
      return;
    }
    synchronized (TAKEN) {
      WeakReference<Algorithm> earlier = TAKEN.put(instance, new WeakReference<>(instance));
      if (earlier != null && earlier.refersTo(instance)) {
        throw new IllegalStateException(
            "this algorithm object has already served a run, and may hold its state. For several runs give a factory that makes a new one each time, as in algorithm(Mine::new).");
      }
    }
  }

  /** A lambda that captures nothing has none, and is one object however often it is written out. */
  private static boolean hasFields(@Nullable Class<?> type) {
    return type != null
        && (Arrays.stream(type.getDeclaredFields())
                .anyMatch(field -> !Modifier.isStatic(field.getModifiers()))
            || hasFields(type.getSuperclass()));
  }

  /** After a run that was refused before it started. */
  void giveBack() {
    synchronized (TAKEN) {
      TAKEN.remove(instance);
    }
  }

  private boolean isBuiltIn() {
    return instance.getClass().getEnclosingClass() == BuiltIn.class;
  }

  /**
   * The name in the results. A lambda's class has another name in each process, and a built-in
   * instance has settings that the scenario does not know, so neither is named by its class.
   */
  String name() {
    if (instance instanceof Hosted hosted) {
      return hosted.name();
    }
    return instance.getClass().isHidden() || isBuiltIn()
        ? AlgorithmSpec.SUPPLIED
        : instance.getClass().getName();
  }

  /** The algorithm that the scenario names, with this instance in its place. */
  AlgorithmSpec inPlaceOf(AlgorithmSpec written) {
    if (isBuiltIn() && !written.settings().isEmpty()) {
      throw new BadInput(
          "an instance from BuiltIn.create keeps the settings that it was created with, and cannot take "
              + String.join(", ", written.settings().keySet())
              + " from [receiver]. Give the algorithm by its name.");
    }
    return written.suppliedAs(this);
  }

  /** The first {@link Error} that the instance threw in an epoch, such as a failed assertion. */
  Optional<Error> error() {
    return Optional.ofNullable(error);
  }

  @Override
  public void configure(Settings settings) {
    // To configure a built-in instance again would lose the settings that it was created with.
    if (!isBuiltIn()) {
      instance.configure(settings);
    }
  }

  @Override
  public Set<Need> needs() {
    return instance.needs();
  }

  @Override
  public void solve(Measurements in, Solution out) {
    watch(() -> instance.solve(in, out));
  }

  @Override
  public void monitor(Measurements in, Solution out) {
    watch(() -> instance.monitor(in, out));
  }

  private void watch(Runnable call) {
    try {
      call.run();
    } catch (Error thrown) {
      error = error == null ? thrown : error;
      throw thrown;
    }
  }
}
