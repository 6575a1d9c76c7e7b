package lnss.rig;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * HotSpot's optimising compiler takes a core for tens of milliseconds at a time, for minutes into a
 * run. On a small machine that makes fixes late, and a paced rig has no need of its speed.
 */
public final class QuietCompiler {
  private QuietCompiler() {}

  /** Leaves the rest of this process to the quick compiler, if the JVM allows it. */
  public static void request() {
    try {
      Path directive =
          Files.writeString(
              Files.createTempFile("lnss", ".json"), "[{match: \"*.*\", c2: {Exclude: true}}]");
      try {
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {directive.toString()}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(directive);
      }
    } catch (IOException | JMException unsupported) {
      // The run works without it, only with more jitter.
    }
  }
}
