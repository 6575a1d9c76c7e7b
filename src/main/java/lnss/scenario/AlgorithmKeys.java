package lnss.scenario;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lnss.api.BuiltIn;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;

/**
 * Decides what becomes of a scenario's algorithm settings when the user names an algorithm for it.
 */
public final class AlgorithmKeys {
  private AlgorithmKeys() {}

  /**
   * Drops the settings if they belong to another algorithm than the one that is named as
   * --algorithm takes it.
   */
  public static void makeWayFor(String named, Section root) {
    if (belongToAnother(named, root)) {
      root.table("receiver").retain(Station.Device.KEYS);
    }
  }

  /** Whether the keys give the user the built-in algorithm that needs an IMU. */
  public static boolean nameInertial(Section root) {
    return root.mentions("receiver")
        && root.table("receiver").peek("algorithm").equalsIgnoreCase(Spelling.of(BuiltIn.INERTIAL));
  }

  /**
   * They belong to the algorithm that the scenario names. If it names none, they belong to the
   * default one if that takes them. Settings after the name take the place of the scenario's.
   */
  private static boolean belongToAnother(String named, Section root) {
    Section receiver = root.table("receiver");
    String own = receiver.peek("algorithm");
    if (own.isEmpty() && !suitTheDefault(receiver)) {
      return false;
    }
    return !named.equalsIgnoreCase(own.isEmpty() ? StationReader.DEFAULT_ALGORITHM : own);
  }

  private static boolean suitTheDefault(Section receiver) {
    Map<String, String> settings =
        receiver.names().stream()
            .map(name -> name.substring("receiver.".length()))
            .filter(key -> !Station.Device.KEYS.contains(key))
            .collect(Collectors.toMap(key -> key, receiver::peek, (first, same) -> first));
    try {
      new AlgorithmSpec(StationReader.DEFAULT_ALGORITHM, settings, null).checked(List.of());
      return true;
    } catch (BadInput refused) {
      return false;
    }
  }
}
