package lnss.embed;

import java.nio.file.Path;
import java.util.List;
import lnss.io.Progress;
import lnss.rig.view.KeptResults;
import org.jspecify.annotations.Nullable;

/**
 * What a simulation has besides its scenario and algorithm.
 *
 * @param link the options of its {@link Connection}
 * @param host null for a Java caller
 */
record Extras(List<String> link, @Nullable Path recording, @Nullable Host host) {
  static final Extras NONE = new Extras(List.of(), null, null);

  /**
   * The Python package's part in a run, which then follows the command line in its messages and
   * warnings.
   *
   * @param algorithm the name that the user gave, which makes way for itself as --algorithm does
   */
  record Host(Progress progress, KeptResults kept, @Nullable String algorithm) {}
}
