package lnss.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import lnss.command.Action;
import lnss.command.Console;
import lnss.command.OutputOptions;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.OutputFolder;
import lnss.report.Findings;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Suite;
import lnss.rig.acceptance.SuiteReport;
import lnss.scenario.Check;
import lnss.scenario.Scenario;
import lnss.wiring.RigOptions;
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

  @Mixin private DeviceOptions device = new DeviceOptions();

  @Option(
      names = "--soak",
      description = "Add the long scenarios, which show leaks and timers that overflow.")
  private boolean soak;

  @Option(names = "--fail-fast", description = "Stop at the first scenario that fails.")
  private boolean failFast;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private RigOptions rig = new RigOptions();

  private boolean gaveUp;

  @Override
  protected int run(Console console) {
    Set<Check> required = device.required(rig);
    Scope scope = device.scope();
    var files = new SuiteFiles(places, scope, soak);
    Map<String, Scenario> scenarios = files.readAll(device::apply, rig::read, console);
    scenarios.values().forEach(device::checkPlugin);
    rig.warnOfIdle(this, console);
    rig.warnOfSparedSatellites(scenarios.values(), console);
    files.warnOfUnused(scenarios, rig.keys(), console);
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
        suite.run(scenarios, this::begin, this::tell);
      } catch (RuntimeException e) {
        failure = Breakdown.explained(e);
        if (runs.isEmpty()) {
          throw failure;
        }
      }
    }
    OutputFolder folder = output.folder("accept");
    Findings<SuiteReport.Verdict> findings =
        new SuiteReport(
                runs,
                new SuiteReport.Covers(
                    scope, files.holdTheSuite(), soak, Scope.narrowing(device.overridden())),
                device.named(),
                new RepeatCommand(
                        files.files,
                        givenOptions(
                            "--out", "--force", "--vehicle", "--base", "--soak", "--fail-fast"))
                    ::of)
            .write(
                scenarios.size(),
                failure != null
                    ? failure.getMessage()
                    : gaveUp && runs.size() < scenarios.size()
                        ? "--fail-fast ended the suite at its first failure"
                        : null,
                folder);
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

  /** Prints a scenario's verdict, and returns whether the suite is to go on. */
  private boolean tell(Suite.Run run) {
    print(run.name() + ": " + run.verdict() + "\n");
    gaveUp =
        failFast
            && !run.summary().passed()
            && !Findings.INTERRUPTED.equals(run.summary().stoppedBy());
    return !gaveUp;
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
