package lnss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command, against plug-ins with planted bugs. */
public class ExploreCommandTest {
  @TempDir Path out;

  /** RAIM, with the bugs that its setting names. */
  public static final class Buggy implements Algorithm {
    private Algorithm raim;
    private String bugs;

    @Override
    public void configure(Settings settings) {
      bugs = settings.text("bugs", "");
      raim = BuiltIn.RAIM.create(settings);
    }

    @Override
    public void solve(Measurements in, Solution solution) {
      raim.solve(in, solution);
      raim.monitor(in, solution);
      solution.position[2] =
          bugs.contains("south") ? -Math.abs(solution.position[2]) : solution.position[2];
      solution.velocity[3] += bugs.contains("strong") && in.signals[0].cn0 > 60 ? 5 : 0;
    }
  }

  private static String with(String bugs) {
    return "--algorithm " + Buggy.class.getName() + ":bugs=" + bugs;
  }

  private Fixtures.Ran explore(String folder, String options) {
    return Fixtures.lnss("explore", options, "--out", out.resolve(folder));
  }

  private Json summary(String folder) {
    return Fixtures.json(out.resolve(folder).resolve("summary.json"));
  }

  @Test
  void twoBugsGiveTwoShortFindingsThatRunAndAcceptRepeat() throws IOException {
    Fixtures.Ran ran =
        explore("a", with("south+strong") + " --without motion --trials 32 --seed 2");
    assertThat(ran.status()).as(ran.err()).isEqualTo(1);
    List<Json> findings = summary("a").objects("findings");
    assertThat(findings)
        .extracting(found -> found.text("check"))
        .containsExactlyInAnyOrder("position", "clock-drift");
    assertThat(summary("a").number("failed")).isGreaterThan(2);
    for (Json found : findings) {
      Path file = out.resolve("a").resolve(found.text("file"));
      assertThat(Files.readAllLines(file)).hasSizeLessThanOrEqualTo(15);
      Fixtures.Ran again =
          Fixtures.lnss("run --link memory --force --out", out.resolve("run"), file);
      assertThat(again.status()).isEqualTo(1);
      assertThat(again.out()).contains(found.text("why"));
      assertThat(out.resolve("a/junit.xml")).content().contains(found.text("file"));
    }
    Path folder = out.resolve("a/findings");
    assertThat(Fixtures.lnss("accept --link memory --out", out.resolve("bad"), folder).out())
        .contains("0 of 2");
    assertThat(
            Fixtures.lnss("accept --link memory --out", out.resolve("mended"), folder, with("none"))
                .status())
        .isZero();
  }

  @Test
  void theSearchIsTheSameOnAnyThreadsAndWhenResumed() throws IOException {
    assertThat(explore("one", "--trials 32 --seed 5 --threads 1").status()).isZero();
    assertThat(explore("two", "--trials 32 --seed 5 --threads 2").status()).isZero();
    assertThat(out.resolve("two/explore.csv"))
        .hasSameTextualContentAs(out.resolve("one/explore.csv"));
    Path journal = out.resolve("two/journal.jsonl");
    Files.write(journal, Files.readAllLines(journal).subList(0, 17));
    assertThat(explore("two", "--trials 32 --seed 5").err()).contains("already holds files");
    assertThat(explore("two", "--trials 32 --seed 6 --resume").err()).contains("other options");
    assertThat(explore("two", "--trials 32 --seed 5 --resume").status()).isZero();
    assertThat(out.resolve("two/explore.csv"))
        .hasSameTextualContentAs(out.resolve("one/explore.csv"));
  }

  @Test
  void mergedShardsHaveEachCauseOnce() {
    for (int k = 1; k <= 2; k++) {
      assertThat(
              explore("s" + k, with("south") + " --without motion --trials 60 --shard " + k + "/2")
                  .status())
          .isEqualTo(1);
    }
    assertThat(Fixtures.lnss("merge", out.resolve("s1"), "--out", out.resolve("half")).err())
        .contains("30 of 60 jobs are in none");
    assertThat(
            Fixtures.lnss(
                    "merge", out.resolve("s1"), out.resolve("s2"), "--out", out.resolve("all"))
                .status())
        .isEqualTo(1);
    assertThat(summary("all").number("trials")).isEqualTo(60);
    assertThat(summary("all").objects("findings"))
        .singleElement()
        .satisfies(found -> assertThat(out.resolve("all").resolve(found.text("file"))).exists());
  }

  @Test
  void maximisingClimbsAndKeepsTheScenarioOfTheLargest() {
    Json steered =
        Fixtures.done(
            out.resolve("a"),
            "explore --algorithm raim --trials 48 --maximise velocity-error --without constellation,step");
    assertThat(
            Fixtures.table(out.resolve("a/explore.csv")).stream()
                .limit(16)
                .mapToDouble(row -> row.number("objective"))
                .filter(Double::isFinite)
                .max()
                .orElseThrow())
        .isLessThan(steered.number("largest.value"));
    assertThat(
            Fixtures.done(out.resolve("b"), "run --link memory", out.resolve("a/largest.toml"))
                .number("velocity_error_mps.max"))
        .isEqualTo(steered.number("largest.value"));
  }

  @Test
  void aPassCoversOnlyWhatWasTried() {
    assertThat(explore("a", "--trials 8 --vehicle orbiter --base --set user.speed_mps=1").status())
        .isZero();
    assertThat(summary("a").text("covers"))
        .isEqualTo(
            "no motion but the scenario's own; up to 128 signals; not as a base; only with the given user.speed_mps");
  }

  @Test
  void aSearchInWhichNothingWasJudgedIsNoPass() {
    Fixtures.Ran ran = explore("a", "--trials 3 --set user.mask_deg=90");
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.out()).contains("position: no trial gave cause");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --trials 0|--trials is 0
      --without range-fault|Did you mean range-faults?
      --maximise eror|Did you mean error?
      --pace realtime|has no part in a search
      --set checks.enabled=false|no trial could fail
      --resume|needs --out with the folder of an earlier search
      --vehicle plane|Choose from rover, lander, orbiter
      """)
  void badInputIsRefusedBeforeAnythingIsWritten(String options, String says) {
    Fixtures.Ran ran = explore("a", options);
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(says);
    assertThat(out.resolve("a")).doesNotExist();
  }
}
