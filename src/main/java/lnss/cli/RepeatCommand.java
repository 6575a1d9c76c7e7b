package lnss.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lnss.io.Spelling;
import lnss.io.WorkingFolder;
import lnss.rig.acceptance.Suite;
import lnss.scenario.Check;

/**
 * The command line that makes one run of a suite again.
 *
 * @param files the suite's, by name and in order
 * @param options those that the suite was given, but for its output
 */
record RepeatCommand(Map<String, Path> files, List<String> options) {
  /** What goes wrong at a run's first epoch may need the run before it to show. */
  String of(Suite.Run run) {
    List<String> names = List.copyOf(files.keySet());
    int at = names.indexOf(run.name());
    boolean atStart =
        run.summary().user().fixes() == 0
            || run.summary().checks().stream()
                .anyMatch(
                    check ->
                        check.failure() != null
                            && check.failure().epoch() == 0
                            && Set.of(Check.STATUS, Check.COUNTERS).contains(check.check()));
    List<String> words = new ArrayList<>(List.of("accept"));
    names
        .subList(atStart && at > 0 ? at - 1 : at, at + 1)
        .forEach(name -> words.add(near(requireNonNull(files.get(name)))));
    words.addAll(options);
    String missing =
        run.summary().checks().stream()
            .filter(
                check ->
                    check.failed()
                        && run.required().contains(check.check())
                        && check.failure() != null
                        && check.failure().isAbsence())
            .map(check -> Spelling.of(check.check()))
            .collect(Collectors.joining(","));
    if (!missing.isEmpty() && !options.contains(missing)) {
      words.addAll(List.of("--require", missing));
    }
    return line(words);
  }

  /** The words as one line for a shell, after the name by which lnss is started. */
  static String line(List<String> arguments) {
    List<String> words = new ArrayList<>(arguments);
    Path launcher = Path.of(System.getProperty("lnss.home", "."), "lnss");
    words.add(
        0,
        !Files.isRegularFile(launcher)
            ? "lnss"
            : near(launcher).equals("lnss") ? "./lnss" : near(launcher));
    return words.stream()
        .map(word -> word.matches("[\\w./:,=@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** Relative, if it is below the working folder. */
  static String near(Path file) {
    Path here = WorkingFolder.resolve("").toAbsolutePath();
    Path whole = file.toAbsolutePath().normalize();
    return (whole.startsWith(here) ? here.relativize(whole) : whole).toString();
  }
}
