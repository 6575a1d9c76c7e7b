package lnss.plugin;

import lnss.api.Algorithm;

/** An algorithm whose code runs in the Python interpreter that this JVM is embedded in. */
public interface Hosted extends Algorithm {
  /** The name of its class there. */
  String name();

  /**
   * Tries to end a call that has run for too long.
   *
   * @return false if a debugger has paused the call, which should then be waited for
   */
  boolean abandon();
}
