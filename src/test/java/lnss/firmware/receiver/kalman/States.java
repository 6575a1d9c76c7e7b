package lnss.firmware.receiver.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import lnss.api.Settings;

/** Makes and reads a filter's state for tests. */
final class States {
  private States() {}

  /** Every state is known to be zero. */
  static StateEstimate zeros(int size) {
    var state = new StateEstimate();
    state.append(size);
    return state;
  }

  static double[] mean(StateEstimate state) {
    return Arrays.copyOf(state.mean, state.size());
  }

  /** The covariance of those states, row by row. */
  static double[] covariance(StateEstimate state, int... chosen) {
    return Arrays.stream(chosen)
        .boxed()
        .flatMapToDouble(i -> Arrays.stream(chosen).mapToDouble(j -> state.covariance[i][j]))
        .toArray();
  }

  /** Keys and values, in turn. */
  static Settings settings(String... words) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < words.length; i += 2) {
      given.put(words[i], words[i + 1]);
    }
    return new Settings(given);
  }

  /** An update by one direct measurement of a state, which is not committed. */
  static Update measured(StateEstimate state, int which, double value, double variance) {
    var update = new Update(state);
    update.begin(1);
    update.partial(which, 1);
    update.take(value, variance);
    return update;
  }
}
