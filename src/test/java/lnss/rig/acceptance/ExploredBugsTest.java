package lnss.rig.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.io.Notice;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.link.memory.MemoryTransport;
import lnss.scenario.Outline;
import lnss.scenario.Scenario;
import lnss.study.Journal;
import lnss.study.Shard;
import lnss.study.explore.Envelope;
import lnss.study.explore.Explorer;
import lnss.study.explore.FindingFiles;
import lnss.study.explore.SearchPlan;
import lnss.study.explore.SearchReport;
import lnss.study.explore.TestBench;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The search alone must find each bug that needs no soak. Set -Dseeds=10 for the evidence. */
@Tag("evidence")
class ExploredBugsTest {
  private static final int TRIALS = 300;

  @TempDir Path out;

  static Stream<Bug> bugs() {
    return FieldBugs.all()
        .filter(
            bug ->
                !bug.name().equals(FieldBugs.LEAK)
                    && bug.name().matches(System.getProperty("bugs", ".*")));
  }

  /** Stops the search at its first finding. */
  private static final class UntilShrunk implements Progress {
    private boolean shrunk;

    @Override
    public void tell(Notice notice) {
      shrunk |= notice.text().contains("is kept as");
    }

    @Override
    public boolean cancelled() {
      return shrunk;
    }
  }

  static SearchReport.Summary explore(
      Device device, long seed, int trials, Path path, Progress progress) {
    Outline given =
        Outline.EMPTY.with("receiver.external", "true").with("rig.device_timeout", "600ms");
    OutputFolder folder = OutputFolder.create(path, "", true);
    var envelope =
        new Envelope(
            given,
            new Scope(Vehicle.ORBITER, 128, true),
            List.of(),
            folder.file(FindingFiles.FOLDER));
    var budget = new Explorer.Budget(trials, Long.MAX_VALUE, seed, Shard.WHOLE, 1, null);
    try (var journal =
        new Journal(folder, SearchPlan.of(Fixtures.quick(), envelope, budget, Set.of()), true)) {
      var bench = new TestBench(() -> device.joining(new MemoryTransport()), envelope, progress);
      assertThat(new Explorer(envelope, bench, budget, journal, folder, progress).run()).isNull();
    }
    return new SearchReport(Journal.read(path), folder, Path::toString).write(null).figures();
  }

  @Execution(ExecutionMode.CONCURRENT)
  @ParameterizedTest(name = "{0}")
  @MethodSource("bugs")
  void isFoundAndShrunkOnNineSeedsInTen(Bug bug) throws IOException {
    int seeds = Integer.getInteger("seeds", 1);
    List<String> firsts = new ArrayList<>();
    int good = 0;
    for (int seed = 1; seed <= seeds; seed++) {
      Path path = out.resolve("seed" + seed);
      List<SearchReport.Found> findings =
          explore(bug.plant().apply(new Device()), seed, TRIALS, path, new UntilShrunk())
              .findings();
      if (findings.isEmpty()) {
        firsts.add("none");
        continue;
      }
      Path file = path.resolve(findings.get(0).file());
      int lines = Files.readAllLines(file).size();
      firsts.add((findings.get(0).firstTrial() + 1) + " (" + lines + " lines)");
      good += lines <= 15 ? 1 : 0;
      Scenario scenario = Fixtures.scenario(file, "receiver.external=true");
      assertThat(
              Trial.of(scenario)
                  .over(new Device().joining(new MemoryTransport()))
                  .toEnd()
                  .summary()
                  .failed())
          .as("a sound device on " + Files.readString(file))
          .isEmpty();
    }
    System.out.println(bug.name() + ": trials " + firsts);
    assertThat(good).as(firsts.toString()).isGreaterThanOrEqualTo(seeds - seeds / 10);
  }
}
