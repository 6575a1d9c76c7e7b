package lnss.board.timing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import lnss.io.Breakdown;
import lnss.io.OutputFolder;

/** The compilers and collectors that a timing matrix compares. */
public enum JvmSetting {
  INTERPRETER("-Xint", "-XX:+UseSerialGC"),
  C1("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
  C2("-XX:+UseSerialGC"),
  C2_G1("-XX:+UseG1GC"),
  C2_EPSILON("-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC");

  private final String flags;

  JvmSetting(String... flags) {
    this.flags = String.join(" ", flags);
  }

  /** Runs {@code lnss timing} in a new JVM with this setting, and returns its result. */
  public TimingResult measure(
      String mainClass, String heap, List<String> arguments, OutputFolder folder) {
    // A plug-in in Python needs its interpreter, which then starts the JVM.
    String python = System.getProperty("lnss.python");
    String options = "-Xmx" + heap + " " + flags;
    List<String> command = new ArrayList<>();
    if (python != null) {
      command.addAll(List.of(python, "-m", "lnss"));
    } else {
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(List.of(options.split(" ", -1)));
      command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    }
    command.addAll(List.of("timing", "--force", "--out", folder.path().toString()));
    command.addAll(arguments);
    Path log = folder.file("output.txt");
    var process = new ProcessBuilder(command);
    process.environment().put("LNSS_JAVA_OPTS", options);
    try {
      if (process.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor() != 0) {
        throw new Breakdown(
            "the run with "
                + flags
                + " failed. See "
                + log
                + "; if it ran out of memory, raise --heap.");
      }
    } catch (IOException e) {
      throw new Breakdown("cannot start " + command.get(0) + ": " + Breakdown.reason(e) + ".");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return TimingReport.read(folder.path());
  }
}
