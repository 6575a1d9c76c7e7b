package lnss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.io.Digests;
import lnss.io.TextFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Command;

/**
 * Changes one key at a time. The command must refuse the key, or give other results, or warn of it;
 * and if it warns, its results must stay the same. The results are the judge, and not the commands'
 * own lists of keys.
 */
class SilentKeyTest {
  /**
   * Each line is a change, and after a bar the settings under which it can show. A star marks those
   * of the short test. A new key needs a line here.
   */
  private static final String CATALOGUE =
      """
      start=2027-01-01T00:00:01Z
      duration=50min
      step=5min
      *seed=2
      constellation.inclination_deg=56
      constellation.planes=1
      constellation.per_plane=3
      constellation.phase_deg=20
      constellation.perilune_altitude_km=700
      constellation.trim=false|constellation.trim=true constellation.trim_window=1d
      constellation.trim_window=2d|constellation.trim=true constellation.trim_window=1d
      constellation.trim_window=2d
      forces.earth=false
      forces.sun=false|forces.sun=true
      forces.gravity_degree=3
      forces.gravity_order=0|forces.gravity_degree=3
      forces.srp_m2_per_kg=5
      data.terrain=@pit.tif
      user.latitude_deg=-89.9
      user.latitude_deg=-89.9|user.trajectory=@path.csv
      user.longitude_deg=90|user.latitude_deg=-89.9
      *user.height_m=100000
      user.height_m=100000|user.trajectory=@path.csv
      user.height_above_ground_m=3000|data.terrain=@crater.tif
      user.site=shackleton-floor
      user.mask_deg=40
      user.antenna_height_m=9
      user.antenna_height_m=9|errors.multipath=true errors.cn0_dbhz=25.1
      *user.horizon=@wall.csv
      user.trajectory=@path.csv
      user.speed_mps=300
      user.heading_deg=90|user.speed_mps=300
      user.turn_radius_m=9000|user.speed_mps=300
      user.land_after=1h|user.height_m=100000
      user.in_orbit=true|user.height_m=100000
      user.max_signals=3
      user.vehicle=lander
      antenna.cutoff_deg=40
      imu.rate_hz=10|duration=1min step=10s
      altimeter.rate_hz=1|duration=1min step=10s
      odometer.rate_hz=1|duration=1min step=10s
      star_tracker.rate_hz=1|duration=1min step=10s
      errors.enabled=false
      errors.orbit_sigma_m=9
      errors.orbit_sigma_m=9|errors.enabled=false
      errors.clock_sigma_m=9
      errors.correlation_time=1min
      errors.correlation_time=1min|errors.orbit_sigma_m=0 errors.clock_sigma_m=0
      errors.eirp_dbw=-9
      errors.eirp_dbw=-9|errors.cn0_dbhz=45
      errors.noise_temperature_k=9000|errors.eirp_dbw=5
      errors.cn0_dbhz=20
      errors.satellite_clock_white_fm=1e-9
      errors.satellite_clock_walk_fm=1e-12
      errors.receiver_clock_white_fm=1e-7
      errors.receiver_clock_walk_fm=1e-9
      errors.broadcast=flown
      errors.broadcast=flown|errors.enabled=false
      errors.accuracy_factor=9
      errors.multipath=true|errors.cn0_dbhz=25.1
      errors.multipath=true|errors.enabled=false
      front_end.if_hz=100000
      front_end.tuning_error_hz=1000
      front_end.bandwidth_hz=3e6
      front_end.oscillator_ppm=20
      front_end.phase_noise_deg=20
      front_end.phase_noise_hz=1000
      front_end.phase_noise_hz=1000|front_end.phase_noise_deg=20
      front_end.gain_imbalance_db=3
      front_end.phase_imbalance_deg=10
      front_end.dc_i=1
      front_end.dc_q=1
      front_end.mirrored=true
      front_end.gain_db=-6
      front_end.agc_time=1ms|fault.1.kind=tone fault.1.jn0_dbhz=80 fault.1.at=2ms
      test.kind=acquisition-sensitivity|errors.cn0_dbhz=45
      *receiver.algorithm=kalman
      receiver.timeout=1s
      receiver.jar=@none.jar
      receiver.map_height_m=50|receiver.algorithm=height-aided
      receiver.map_height_sigma_m=50|receiver.algorithm=height-aided
      receiver.measure_phase=false|receiver.algorithm=rtk receiver.base=b station.1.name=b
      receiver.base=b|station.1.name=b errors.orbit_sigma_m=50
      station.1.name=other
      station.1.latitude_deg=-89|station.1.name=b receiver.base=b errors.orbit_sigma_m=50
      station.1.limits.max_hdop=0.1|station.1.name=b receiver.base=b
      rig.pace=100000
      rig.start_timeout=1min
      rig.device_timeout=1min
      rig.score_after=10min
      rig.first_issue=7
      checks.enabled=true
      checks.consistency=true|checks.enabled=true
      checks.require=protection|checks.enabled=true
      limits.max_hdop=0.1
      *limits.max_horizontal_m=0
      fault.1.kind=outage
      fault.1.kind=message-loss
      fault.1.kind=tone fault.1.jn0_dbhz=70
      fault.1.kind=dropped-samples fault.1.duration=1ms
      fault.1.kind=echo fault.1.delay_m=900 fault.1.drop_db=3
      fault.1.kind=dropout fault.1.sensor=imu
      """;

  /** The keys of docs/scenario.md that the catalogue does without, and why. */
  private static final Set<String> UNTRIED =
      Set.of(
          // It has one value.
          "format",
          // They wait for another process.
          "live_pose",
          "external",
          // They need files of other people's. Every command that flies orbits reads them.
          "almanac",
          "spk",
          "pck",
          "gravity");

  /** Effects that the files which are compared cannot show: the command, and the keys. */
  private static final Map<String, String> UNSEEN =
      Map.of(
          // The wall clock, and the issue of data in messages.
          "run|iq",
          "rig.pace",
          "run|iq|compare|campaign",
          "rig.first_issue",
          // The mask is drawn on the report's sky plot.
          "horizon",
          "user.mask_deg",
          // It made the samples that the log came from.
          "score",
          "front_end.*",
          // Its table shows only what the algorithm makes of the sensors, and least squares ignores
          // them.
          "campaign",
          "(imu|altimeter|odometer|star_tracker).*",
          // It runs every built-in algorithm anyway.
          "compare",
          "receiver.algorithm",
          // The samples end before an orbit can bend, or an ephemeris be sent.
          "iq",
          "forces.*|errors.(\\w+_sigma_m|broadcast|correlation_time|accuracy_factor|\\w+_fm)",
          // It counts epochs, and in so short a time no count changes.
          "coverage --volume",
          "forces.*|constellation.trim.*");

  /** With the options that make each short. */
  private static final List<String> COMMANDS =
      List.of(
          "run --link memory",
          "score --fixes @log.csv",
          "compare",
          "campaign --seeds 1",
          "dop",
          "propagate",
          "stability",
          "sweep --inclination 55 --phase 0",
          "coverage --cells 1",
          "coverage --region 4 --resolution 2000 --set data.terrain=@crater.tif",
          "coverage --volume sv1 --max-gdop 3",
          "constellations --with firmware-config/missions/jaxa-like.toml",
          "horizon --set data.terrain=@crater.tif",
          "tile --set data.terrain=@crater.tif",
          "iq --rate 4e6 --set duration=4ms --set step=2ms");

  private static final List<String> SLOW_COMMANDS =
      List.of("design", "design --optimize", "stability --forces full --prn 6");

  @TempDir static Path folder;

  private final Map<String, Outcome> unchanged = new HashMap<>();

  private record Outcome(int status, String warnings, Map<String, String> results) {}

  @BeforeAll
  static void writeFiles() {
    Maps.write(folder.resolve("crater.tif"), 60, 500, Maps::crater);
    Maps.write(folder.resolve("pit.tif"), 60, 500, (x, y) -> 3 * Maps.crater(x, y));
    Fixtures.write(folder.resolve("wall.csv"), "azimuth_deg,elevation_deg\n0,40\n180,40\n");
    Fixtures.write(
        folder.resolve("path.csv"), "t,lat,lon,alt\n0,-89.9,0,5000\n9000,-89.8,0,5000\n");
    Fixtures.write(
        folder.resolve("log.csv"), "t,lat,lon,alt\n0,-90,0,0\n600,-90,0,0\n1200,-90,0,0\n");
    Fixtures.write(
        folder.resolve("base.toml"),
        "duration = '90min'\nstep = '10min'\n[constellation]\ntrim = false\n[forces]\ngravity_degree = 2\n");
  }

  static Stream<String> commands() {
    return COMMANDS.stream();
  }

  static Stream<String> allCommands() {
    return Stream.concat(commands(), SLOW_COMMANDS.stream());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void someKeysOfEachTable(String command) {
    assertThat(faults(command, CATALOGUE.lines().filter(line -> line.startsWith("*")))).isEmpty();
  }

  @Tag("evidence")
  @ParameterizedTest
  @MethodSource("allCommands")
  void everyKey(String command) {
    assertThat(faults(command, CATALOGUE.lines())).isEmpty();
  }

  @Test
  void everyScenarioCommandIsTried() {
    // A figure of characterise takes seconds of samples, and few keys move it. The next test has
    // it.
    assertThat(
            Stream.concat(
                allCommands().map(command -> command.split(" ", 2)[0]), Stream.of("characterise")))
        .containsAll(
            Main.COMMANDS.stream()
                .filter(ScenarioAction.class::isAssignableFrom)
                .map(command -> command.getAnnotation(Command.class).name())
                .toList());
  }

  @Test
  void characteriseWarnsOfTheKeysThatItHasNoUseFor() {
    String command = "characterise --trials 1 --rate 4e6";
    String test = "test.kind=cold-start errors.cn0_dbhz=40 duration=4ms front_end.dc_i=1";
    assertThat(run(command, test).warnings).isEmpty();
    assertThat(run(command, test + " limits.max_hdop=1 rig.score_after=1ms").warnings)
        .contains("limits.max_hdop", "rig.score_after");
  }

  /** Satellites, limits, faults, the antenna and each sensor are each used or unused as a whole. */
  @Test
  void everyKeyOfTheManualIsInTheCatalogue() {
    String tables =
        TextFile.read(Path.of("docs/scenario.md"), 100_000)
            .replaceFirst("(?s)## \\[\\[satellite.*?\n## ", "## ")
            .replaceFirst("(?s)## \\[antenna.*?## \\[errors", "")
            .replaceFirst("(?s)## \\[limits.*", "");
    assertThat(
            tables
                .lines()
                .filter(line -> line.startsWith("| `"))
                .flatMap(
                    line -> Pattern.compile("`(\\w+)`").matcher(line.split("\\|", -1)[1]).results())
                .map(match -> match.group(1))
                .filter(key -> !UNTRIED.contains(key)))
        .hasSizeGreaterThan(40)
        .allSatisfy(
            key -> assertThat(CATALOGUE).containsPattern("(?m)^\\*?(\\w+\\.)?" + key + "="));
  }

  private List<String> faults(String command, Stream<String> lines) {
    List<String> faults = new ArrayList<>();
    for (String line : lines.toList()) {
      String[] parts = (line.replace("*", "") + "|").split("\\|", -1);
      String key = parts[0].split("=", 2)[0];
      if (command.contains("--set " + key + "=")) {
        continue;
      }
      Outcome before = unchanged.computeIfAbsent(parts[1], context -> run(command, context));
      Outcome after = run(command, parts[1] + " " + parts[0]);
      assertThat(after.status).as(line).isLessThan(3);
      assertThat(!parts[1].isEmpty() || before.status == 0).as("it runs unchanged").isTrue();
      boolean warned =
          after.warnings.matches(
              "(?s).* "
                  + Pattern.quote(
                      key.replaceFirst(
                          "\\.kind|(?<=^antenna|^imu|^altimeter|^odometer|^star_tracker)\\..*", ""))
                  + "[ ,.].*");
      boolean same = after.status == before.status && after.results.equals(before.results);
      if (after.status != 2 && warned != same && (warned || !isUnseen(command, key))) {
        faults.add(
            command
                + ": "
                + line
                + (warned ? " is warned of, but has an effect" : " is ignored in silence"));
      }
    }
    return faults;
  }

  private static boolean isUnseen(String command, String key) {
    return UNSEEN.entrySet().stream()
        .anyMatch(
            entry ->
                command.matches("(" + entry.getKey() + ")( .*)?") && key.matches(entry.getValue()));
  }

  private static Outcome run(String command, String settings) {
    try {
      Path out = Files.createTempDirectory(folder, "out");
      Stream<String> words =
          Stream.concat(
              Stream.of((command + " @base.toml").split(" ", -1)),
              Stream.of(settings.split(" ", -1))
                  .filter(word -> !word.isEmpty())
                  .map(word -> "--set=" + word));
      // A path is one argument, even if the folder's name has a space.
      Fixtures.Ran ran =
          Fixtures.lnss(
              Stream.concat(
                      words.map(word -> word.replace("@", folder + "/")), Stream.of("--out=" + out))
                  .map(Path::of)
                  .toArray());
      return new Outcome(
          ran.status(),
          ran.err()
              .lines()
              .filter(line -> line.matches("warning: .*(does not use|no effect, because).*"))
              .map(line -> line.replaceFirst("no effect, because.*", ""))
              .collect(Collectors.joining("\n")),
          results(out));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Without the files that echo the scenario, the figures of the wall clock, and rounding errors.
   */
  private static Map<String, String> results(Path out) throws IOException {
    Map<String, String> results = new TreeMap<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.equals("summary.json")) {
          results.put(
              name,
              Files.readString(file)
                  .replaceAll(
                      "(?s)\"latency_ms\" : \\{(\\s*\"\\w+\" : \\{.*?},?)*|\"(step_us|max_late_s)\" : [^,}]*",
                      "")
                  .replaceAll("-?[\\d.]+E-\\d\\d?|(?<=\\.\\d{7})\\d+", ""));
        } else if (name.matches("(?!compare|events).*\\.(csv|map|sigmf-data)|test\\.json")) {
          results.put(name, Digests.of(file));
        }
      }
    }
    return results;
  }
}
