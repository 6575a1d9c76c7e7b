package lnss.study.explore;

import lnss.scenario.Outline;
import lnss.scenario.Scenario;

/**
 * One scenario that the search may run.
 *
 * @param drawn the keys that the search chose, and may change
 * @param whole those with the user's own, as a finding would hold them
 */
record Trial(Outline drawn, Outline whole, Scenario scenario) {
  /** As a file. Where the device runs is left to the command line, as in the acceptance suite. */
  String file() {
    return whole.without("receiver.external").toml();
  }
}
