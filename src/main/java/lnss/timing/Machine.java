package lnss.timing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import lnss.io.Json;

/** What the system says about itself. Whatever it does not offer is null. */
public final class Machine {
  private Machine() {}

  public static Json describe() {
    return new Json()
        .put(
            "board",
            read("/proc/device-tree/model")
                .or(() -> field("/proc/cpuinfo", "model name"))
                .orElse(null))
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put(
            "os",
            System.getProperty("os.name")
                + " "
                + System.getProperty("os.version")
                + " "
                + System.getProperty("os.arch"))
        .put(
            "jvm", System.getProperty("java.vm.name") + " " + System.getProperty("java.vm.version"))
        .put(
            "flags",
            String.join(
                " ",
                ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                    .filter(flag -> flag.startsWith("-X"))
                    .toList()))
        .put(
            "governor", read("/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor").orElse(null));
  }

  /**
   * {@code throttled} is the Raspberry Pi firmware's bit field in hexadecimal, as vcgencmd gives
   * it.
   */
  static Json condition() {
    return new Json()
        .put("temperature_c", number(read("/sys/class/thermal/thermal_zone0/temp")) / 1000)
        .put(
            "clock_mhz",
            number(read("/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq")) / 1000)
        .put(
            "throttled", read("/sys/devices/platform/soc/soc:firmware/get_throttled").orElse(null));
  }

  /** The most that has been resident, in megabytes. */
  static double residentPeak() {
    return number(field("/proc/self/status", "VmHWM").map(text -> text.replace(" kB", ""))) / 1024;
  }

  private static double number(Optional<String> text) {
    return text.filter(digits -> digits.matches("-?\\d{1,18}"))
        .map(Double::parseDouble)
        .orElse(Double.NaN);
  }

  private static Optional<String> field(String file, String name) {
    return read(file).stream()
        .flatMap(String::lines)
        .filter(line -> line.startsWith(name))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst();
  }

  private static Optional<String> read(String file) {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      return Optional.of(new String(in.readNBytes(4096), UTF_8).replace("\0", "").strip());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
