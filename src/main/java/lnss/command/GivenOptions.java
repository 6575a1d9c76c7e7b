package lnss.command;

import java.util.List;
import java.util.stream.Stream;
import lnss.io.Notice;
import lnss.io.Progress;
import lnss.io.Spelling;

/** Which options the user has given, on a command line or to a simulation. */
public interface GivenOptions {
  boolean isGiven(String option);

  /**
   * Warns of those options that were given, if they have no effect in the chosen mode. It is for
   * command lines that a release accepted, which a refusal would break.
   *
   * @param why what follows "has no effect, because": the cause, a full stop, and the cure
   */
  default void warnIf(boolean idle, Progress progress, String why, String... options) {
    List<String> given = Stream.of(options).filter(this::isGiven).toList();
    if (idle && !given.isEmpty()) {
      progress.tell(new Notice(Notice.Kind.UNUSED, Spelling.noEffect(given, why)));
    }
  }
}
