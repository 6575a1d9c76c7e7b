package lnss.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import lnss.api.BuiltIn;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.OutputFolder;
import lnss.io.Spelling;
import lnss.report.Findings;
import lnss.rig.acceptance.Suite;
import lnss.rig.acceptance.SuiteReport;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "accept",
    description =
        "Run a suite of scenarios against one receiver, with one verdict and one junit.xml.")
final class AcceptCommand extends Action {

  @Parameters(
      arity = "0..*",
      paramLabel = "SCENARIO",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Files, or folders of them. Default: firmware-config/acceptance.")
  private List<Path> places = List.of();

  @Option(
      names = "--require",
      paramLabel = "CHECK,...|all",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Fail a device that leaves these out, such as velocity,protection.")
  private List<String> require = List.of();

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private RigOptions rig = new RigOptions();

  private final Map<String, Path> files = new LinkedHashMap<>();

  @Override
  protected int run(Console console) {
    Set<Check> required = Check.parse("--require", String.join(",", require));
    Map<String, Scenario> scenarios = read();
    if (!required.isEmpty()
        && scenarios.values().stream().noneMatch(each -> each.checks().enabled())
        && !required.equals(Set.of(Check.PROTECTION))) {
      throw new BadInput(
          "--require needs the checks, which none of these scenarios has. Add --set checks.enabled=true.");
    }
    output.checkEarly();
    RuntimeException failure = null;
    List<Suite.Run> runs;
    try (RigOptions.Wiring wiring = rig.connect()) {
      var suite = new Suite(wiring.transport(), rig.externalSatellites, required, console.quiet());
      runs = suite.runs();
      try {
        suite.run(scenarios, this::begin);
      } catch (RuntimeException e) {
        failure = Breakdown.explained(e);
        if (runs.isEmpty()) {
          throw failure;
        }
      }
    }
    OutputFolder folder = output.folder("accept");
    Findings<SuiteReport.Verdict> findings =
        new SuiteReport(runs, new RepeatCommand(files, givenOptions("--out", "--force"))::of)
            .write(scenarios.size(), failure == null ? null : failure.getMessage(), folder);
    show(console, findings.page(), folder);
    failure =
        failure != null
            ? failure
            : runs.stream()
                .map(Suite.Run::failure)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    if (failure != null) {
      throw failure;
    }
    return findings.figures().passed() ? 0 : LIMIT_BROKEN;
  }

  private Map<String, Scenario> read() {
    Path shipped = Path.of(System.getProperty("lnss.home", "."), "firmware-config", "acceptance");
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    for (Path file :
        (places.isEmpty() ? List.of(shipped) : places)
            .stream().flatMap(AcceptCommand::files).toList()) {
      String name = RunCommand.name(file);
      if (files.put(name, file) != null) {
        throw new BadInput("two scenarios are called " + name + ". Rename one.");
      }
      scenarios.put(name, readOne(file));
    }
    if (scenarios.isEmpty()) {
      throw new BadInput(places + " holds no .toml file. Name some scenarios.");
    }
    return scenarios;
  }

  /**
   * The built-in filter takes its user to stand still, and one --set cannot suit every scenario.
   */
  private Scenario readOne(Path file) {
    boolean told = section(file).table("receiver").mentions("dynamics");
    Scenario scenario = rig.read(section(file));
    if (told
        || !scenario.checks().enabled()
        || !scenario.user().place().moves()
        || !scenario.user().device().spec().name().equals(Spelling.of(BuiltIn.KALMAN))) {
      return scenario;
    }
    return rig.read(section(file).set("receiver.dynamics=rover"));
  }

  /** What is set for the frozen constellation passes by a scenario that lists its satellites. */
  private Section section(Path file) {
    Section own = TomlFile.read(file);
    boolean listed = own.mentions("satellite") && !own.mentions("constellation");
    return listed ? overrides.apply(own).remove("constellation") : overrides.apply(own);
  }

  /** An earlier verdict must not stand in the folder while this one is being made. */
  private OutputFolder begin(String name) {
    OutputFolder folder = output.folder("accept");
    List.of("report.html", "junit.xml").forEach(folder::delete);
    folder.write("summary.json", Findings.unfinished().put("passed", false).pretty());
    return folder.child(name);
  }

  static Stream<Path> files(Path place) {
    if (!Files.isDirectory(place)) {
      return Stream.of(place);
    }
    try (Stream<Path> all = Files.list(place)) {
      return all.filter(file -> file.toString().endsWith(".toml")).sorted().toList().stream();
    } catch (IOException e) {
      throw BadInput.unreadable(place, e);
    }
  }
}
