package lnss.plugin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Need;
import lnss.api.Settings;
import lnss.io.BadInput;
import lnss.io.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * An algorithm by name, with its settings. A plug-in comes from the jar, or else from the class
 * path, unless a Java caller supplies it.
 *
 * @param needs what the algorithm asks of its receiver; empty until it has been {@link #checked}
 * @param supplied the caller's own instance, which then serves the run in place of a new one
 */
public record AlgorithmSpec(
    String name,
    Map<String, String> settings,
    @Nullable Path jar,
    Set<Need> needs,
    @Nullable Algorithm supplied) {
  /** The name of a supplied instance whose class cannot name it. */
  public static final String SUPPLIED = "supplied";

  public static final List<String> BUILT_IN =
      Arrays.stream(BuiltIn.values()).map(Spelling::of).toList();

  /** A built-in name may have any letter case, unless a plug-in is called just that. */
  public AlgorithmSpec {
    if (!BUILT_IN.contains(name)
        && BUILT_IN.contains(Spelling.fold(name))
        && (jar == null || !Plugins.holds(jar, name))) {
      name = Spelling.fold(name);
    }
  }

  public AlgorithmSpec(String name, Map<String, String> settings, @Nullable Path jar) {
    this(name, settings, jar, Set.of(), null);
  }

  /** A setting that the algorithm refused or never asked for. */
  public static final class BadSetting extends BadInput {
    private static final long serialVersionUID = 1;
    public final String key;

    BadSetting(String key, String message) {
      super(message);
      this.key = key;
    }
  }

  /** From the command line: NAME, or NAME:KEY=VALUE,KEY=VALUE. */
  public static AlgorithmSpec parse(String text, @Nullable Path jar) {
    String[] parts = text.split(":", 2);
    Map<String, String> settings = new LinkedHashMap<>();
    for (String pair : parts.length == 1 ? new String[0] : parts[1].split(",", -1)) {
      String[] halves = pair.split("=", 2);
      if (halves.length < 2) {
        throw new BadInput(
            BadInput.quote(text)
                + " is not an algorithm. Write NAME, or NAME:KEY=VALUE,KEY=VALUE.");
      }
      settings.put(halves[0], halves[1]);
    }
    return new AlgorithmSpec(parts[0], settings, jar);
  }

  public boolean isBuiltIn() {
    return supplied == null && BUILT_IN.contains(name);
  }

  /** Whether it is a built-in filter, which must be told its user's dynamics. */
  public boolean isFilter() {
    return isBuiltIn()
        && Stream.of(BuiltIn.KALMAN, BuiltIn.RTK, BuiltIn.INERTIAL)
            .map(Spelling::of)
            .anyMatch(name::equals);
  }

  /** Whether it is the built-in algorithm that needs an IMU. */
  public boolean isInertial() {
    return isBuiltIn() && name.equals(Spelling.of(BuiltIn.INERTIAL));
  }

  /** Whether it positions by carrier phase relative to a base, as far as its needs tell. */
  public boolean usesCarrierCorrections() {
    return needs.contains(Need.ALL_CORRECTIONS);
  }

  /** The same name and settings, for an instance that has yet to be {@link #checked}. */
  public AlgorithmSpec suppliedAs(Algorithm instance) {
    return new AlgorithmSpec(name, settings, jar, Set.of(), instance);
  }

  /** Changes when a plug-in's code does. */
  public String digest() {
    if (jar != null && !isBuiltIn() && Plugins.isPython(jar)) {
      return Plugins.python(jar).digest(jar.toString());
    }
    var crc = new CRC32();
    try {
      crc.update(jar == null || isBuiltIn() ? new byte[0] : Files.readAllBytes(jar));
    } catch (IOException e) {
      throw BadInput.unreadable(requireNonNull(jar), e);
    }
    return Long.toHexString(crc.getValue());
  }

  /** A configured instance that runs on the caller's thread, however long it takes. */
  public Algorithm build() {
    return supplied == null
        ? build(new Settings(settings), List.of())
        : new Configured(supplied, needs);
  }

  /**
   * A configured instance for a receiver that must answer every epoch. A plug-in that was found by
   * its name runs under a watchdog, and one that cannot be built fails each epoch with the reason.
   *
   * @param timeout for one epoch, in nanoseconds
   */
  public Algorithm guarded(long timeout) {
    if (supplied != null) {
      return new Isolated(build());
    }
    try {
      return isBuiltIn() ? build() : new Watchdog(name, this::build, timeout);
    } catch (BadInput badSettings) {
      // The watchdog meets the same complaint, and puts it in each epoch's answer.
      return new Watchdog(name, this::build, timeout);
    }
  }

  /**
   * Configures an instance, and returns this with its needs and every default filled in. The other
   * keys are offered for a misspelt one.
   */
  public AlgorithmSpec checked(Collection<String> otherKeys) {
    var given = new Settings(settings);
    Supplier<Algorithm> trial = () -> build(given, otherKeys);
    Algorithm built = isBuiltIn() || supplied != null ? trial.get() : Watchdog.start(name, trial);
    return new AlgorithmSpec(name, given.asked(), jar, built.needs(), supplied);
  }

  private Algorithm build(Settings given, Collection<String> otherKeys) {
    Algorithm algorithm =
        supplied != null ? supplied : isBuiltIn() ? null : Plugins.instantiate(name, jar);
    try {
      if (algorithm == null) {
        algorithm = BuiltIn.values()[BUILT_IN.indexOf(name)].create(given);
      } else {
        algorithm = configured(algorithm, given);
      }
    } catch (IllegalArgumentException refused) {
      throw new BadSetting(
          given.asked().keySet().stream().reduce("algorithm", (earlier, later) -> later),
          name + ": " + refused.getMessage());
    } catch (BadInput explained) {
      throw explained;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError thrown) {
      throw new BadInput(
          name + " threw " + thrown + " in configure or needs. Fix the plug-in.", thrown);
    }
    for (String key : settings.keySet()) {
      if (!given.asked().containsKey(key)) {
        List<String> known =
            Stream.concat(given.asked().keySet().stream(), otherKeys.stream()).toList();
        throw new BadSetting(
            key,
            name
                + " takes no setting "
                + BadInput.quote(key)
                + ". "
                + (known.isEmpty() ? "Remove it." : Spelling.suggest(key, known)));
      }
    }
    return algorithm;
  }

  private static Algorithm configured(Algorithm plugin, Settings given) {
    plugin.configure(given);
    return new Configured(
        plugin,
        Stream.concat(
                requireNonNull(plugin.needs(), "needs returned null").stream(),
                given.inheritedNeeds().stream())
            .collect(Collectors.toUnmodifiableSet()));
  }
}
