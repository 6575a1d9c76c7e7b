package lnss.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lnss.board.Action;
import lnss.board.Console;
import lnss.board.OutputOptions;
import lnss.config.Scenario;
import lnss.config.TomlFile;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.OutputFolder;
import lnss.link.Network;
import lnss.report.Findings;
import lnss.report.Page;
import lnss.rig.Result;
import lnss.rig.Rig;
import lnss.rig.Verdict;
import lnss.rig.World;
import lnss.view.RunReport;
import lnss.view.Trace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private RigOptions rig = new RigOptions();

  @Override
  protected int run(Console console) {
    Map<String, Scenario> suite = new LinkedHashMap<>();
    for (Path file :
        (places.isEmpty()
                ? List.of(
                    Path.of(System.getProperty("lnss.home", "."), "firmware-config", "acceptance"))
                : places)
            .stream().flatMap(AcceptCommand::files).toList()) {
      if (suite.put(RunCommand.name(file), rig.read(overrides.apply(TomlFile.read(file))))
          != null) {
        throw new BadInput("two scenarios are called " + RunCommand.name(file) + ". Rename one.");
      }
    }
    if (suite.isEmpty()) {
      throw new BadInput(places + " holds no .toml file. Name some scenarios.");
    }
    Map<String, Json> summaries = new LinkedHashMap<>();
    RuntimeException failure = null;
    try (RigOptions.Wiring wiring = rig.connect()) {
      for (var entry : suite.entrySet()) {
        if (console.cancelled() || failure != null) {
          break;
        }
        Result result = runOne(entry.getKey(), entry.getValue(), wiring.network().get(), console);
        summaries.put(entry.getKey(), result.summary());
        failure = result.failure();
      }
    }
    OutputFolder folder = output.folder("accept");
    var page =
        new Page(
            "lnss accept",
            summaries.size()
                + " of "
                + suite.size()
                + " scenarios; each has its own report in a folder of its name");
    List<Json> checks = new ArrayList<>();
    summaries.forEach(
        (name, summary) -> {
          page.fact(
              name,
              summary.flag("partial")
                  ? "STOPPED"
                  : Verdict.broken(summary).isEmpty() ? "passed" : "FAILED");
          Verdict.broken(summary).forEach(sentence -> page.alert(name + ": " + sentence));
          summary
              .objects("limits")
              .forEach(check -> checks.add(new Json().put("scenario", name).putAll(check)));
        });
    boolean partial = failure != null || console.cancelled();
    boolean passed = !partial && checks.stream().allMatch(check -> check.flag("passed"));
    folder.write("junit.xml", Verdict.junit(summaries));
    show(
        console,
        new Findings(
                Findings.header(partial).put("passed", passed).put("limits", checks),
                page.table("Limits", checks))
            .write(folder)
            .page(),
        folder);
    if (failure != null) {
      throw failure;
    }
    return passed ? 0 : LIMIT_BROKEN;
  }

  private Result runOne(String name, Scenario scenario, Network network, Console console) {
    World world = World.of(scenario, console);
    OutputFolder folder = output.folder("accept").child(name);
    var trace = new Trace(scenario, scenario.user().place().skyline());
    RunReport.begin(scenario, folder);
    console.say(name);
    Result result =
        Rig.run(
            world,
            new Rig.Setup(
                network,
                rig.externalSatellites,
                folder,
                null,
                null,
                trace,
                new ArrayDeque<>(),
                console.quiet()));
    RunReport.finish(name, result, RunReport.page(name, scenario, result, trace), folder);
    return result;
  }

  private static Stream<Path> files(Path place) {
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
