package lnss.api;

import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;

/**
 * The algorithms that ship with the receiver, for a plug-in to build on. Clear {@link Signal#used}
 * to make the algorithm ignore a signal, or change the signal's sigmas to weight it differently.
 */
public enum BuiltIn {
  LEAST_SQUARES,
  HEIGHT_AIDED,
  /**
   * Least squares with RAIM. Its test runs in {@link Algorithm#monitor}, so forward that call too.
   */
  RAIM,
  KALMAN,
  /** Float RTK: positioning by carrier phase, relative to a base. */
  RTK,
  /** Strapdown inertial navigation, tightly coupled with the filter. It needs an IMU. */
  INERTIAL;

  /** The firmware depends on this package, so it is found as a service and not by import. */
  private static final class Providers {
    static final List<ServiceLoader.Provider<Algorithm>> ALL =
        ServiceLoader.load(Algorithm.class, Algorithm.class.getClassLoader()).stream().toList();
  }

  /** Passes its needs on to whichever settings it is configured with. */
  private record Instance(Algorithm firmware) implements Algorithm {
    @Override
    public void configure(Settings settings) {
      firmware.configure(settings);
      settings.inherit(firmware.needs());
    }

    @Override
    public Set<Need> needs() {
      return firmware.needs();
    }

    @Override
    public void solve(Measurements measurements, Solution solution) {
      firmware.solve(measurements, solution);
    }

    @Override
    public void monitor(Measurements measurements, Solution solution) {
      firmware.monitor(measurements, solution);
    }
  }

  /**
   * Returns a new instance, configured. Pass the settings that your own {@code configure} was
   * given: the instance's keys and its {@link Algorithm#needs} then become yours too. In settings
   * that you make yourself, nothing notices a misspelt key.
   */
  public Algorithm create(Settings settings) {
    Algorithm algorithm =
        Providers.ALL.stream()
            .filter(provider -> isProvidedBy(provider.type()))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException(this + " needs an lnss jar to run"))
            .get();
    var instance = new Instance(algorithm);
    instance.configure(settings);
    return instance;
  }

  private boolean isProvidedBy(Class<?> type) {
    return type.getName().startsWith("lnss.firmware.")
        && type.getSimpleName().equalsIgnoreCase(name().replace("_", ""));
  }
}
