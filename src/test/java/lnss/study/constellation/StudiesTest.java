package lnss.study.constellation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.io.Durations;
import lnss.io.Json;
import lnss.io.Progress;
import lnss.scenario.Scenario;
import lnss.world.moon.Frame;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Elements;
import lnss.world.orbit.Forces;
import lnss.world.orbit.Satellite;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Expected figures are those of an independent model, by RK4 at 1 s. */
class StudiesTest {
  private static final String SHORT_SWEEP =
      "sweep --set duration=3d --inclination 50:55:5 --phase=-15,0,15 --satellites 6,8";

  @TempDir Path out;

  @Test
  void sweepCellsMatchTheIndependentModel() {
    Map<String, Json> cells =
        Fixtures.done(out, "sweep --inclination 50,54,55 --phase=-15,0").objects("cells").stream()
            .collect(
                Collectors.toMap(
                    cell -> cell.text("inclination_deg") + " " + cell.text("phase_deg"),
                    cell -> cell));
    assertThat(
            Stream.of("54 0", "55 0", "55 -15", "54 -15")
                .mapToDouble(key -> cells.get(key).number("rms_hdop"))
                .toArray())
        .containsExactly(new double[] {1.238, 1.231, 1.175, 1.159}, within(0.005));
    assertThat(cells.get("50 0").number("availability")).isCloseTo(0.82, within(0.01));
  }

  @Test
  void oneEpochWithoutAFixCountsAgainstACell() {
    var service = new DopStatistics();
    for (int epoch = 0; epoch < 720_000; epoch++) {
      service.add(6, new double[] {epoch == 5 ? Double.NaN : 1.44, 1});
    }
    assertThat(service.strictRms()).isGreaterThan(1.6);
  }

  @Test
  void shardsAndAResumedSweepGiveTheSameResult() throws IOException {
    Fixtures.done(out.resolve("whole"), SHORT_SWEEP);
    for (int k = 1; k <= 3; k++) {
      assertThat(
              Fixtures.partlyDone(out.resolve("s" + k), SHORT_SWEEP + " --shard " + k + "/3")
                  .flag("partial"))
          .isTrue();
    }
    assertThat(Fixtures.lnss("merge", out.resolve("s1"), out.resolve("s2")).err())
        .contains("4 of 12 jobs are in none");
    Fixtures.done(
        out.resolve("merged"), "merge", out.resolve("s3"), out.resolve("s1"), out.resolve("s2"));
    Path journal = out.resolve("s1/journal.jsonl");
    Files.write(
        journal, Arrays.copyOf(Files.readAllBytes(journal), (int) Files.size(journal) - 40));
    assertThat(Fixtures.lnss(SHORT_SWEEP, "--out", out.resolve("s1")).err())
        .contains("resuming: 3 of 12");
    for (String file : List.of("merged/sweep.csv", "merged/summary.json", "s1/sweep.csv")) {
      assertThat(out.resolve(file))
          .hasSameBinaryContentAs(out.resolve("whole").resolve(Path.of(file).getFileName()));
    }
    assertThat(Fixtures.lnss(SHORT_SWEEP, "--set user.mask_deg=9 --out", out.resolve("s1")).err())
        .contains("made with another scenario");
  }

  @Test
  void fiveYearsMatchTheIndependentModel() {
    Scenario scenario = Fixtures.scenario("duration=5y", "step=60s");
    Rating row =
        Rating.of(
            scenario,
            scenario.environment(Progress.NONE),
            Constellation.Frozen.PAPER,
            scenario.step(),
            Progress.NONE);
    assertThat(row.rmsHdop()).isCloseTo(1.214, within(0.01));
    assertThat(row.maxHdop()).isCloseTo(1.98, within(0.1));
    assertThat(row.minVisible()).isEqualTo(5);
    assertThat(row.minAltitudeKm()).isCloseTo(91, within(2.0));
  }

  @Tag("evidence")
  @Test
  void theShippedDesignKeepsItsPromisesForTenYears() {
    Scenario scenario = Fixtures.scenario(Path.of("firmware-config/ten-years.toml"));
    Rating row =
        Rating.of(
            scenario,
            scenario.environment(Progress.NONE),
            Design.frozen(scenario),
            scenario.step(),
            Progress.NONE);
    assertThat(List.of(scenario.duration(), row.satellites(), scenario.space().forces()))
        .containsExactly(10 * Durations.YEAR, 8, Forces.FULL);
    assertThat(row.rmsHdop()).isLessThan(1.29);
    assertThat(row.maxHdop()).isLessThan(2.44);
    assertThat(row.minAltitudeKm()).isGreaterThan(300);
  }

  @Test
  void twentyYearsOfElementsMatchAndCoarseRk4Crashes() {
    Json found = Fixtures.done(out.resolve("fine"), "stability");
    assertThat(
            Stream.of("earth.e.min", "earth.e.max", "earth-j2.e.min", "earth-j2.e.max")
                .mapToDouble(key -> found.number("forces." + key))
                .toArray())
        .containsExactly(new double[] {0.597, 0.672, 0.601, 0.664}, within(0.002));
    assertThat(
            Stream.of("i_deg.min", "i_deg.max", "argp_deg.min", "argp_deg.max")
                .mapToDouble(key -> found.number("forces.earth." + key))
                .toArray())
        .containsExactly(new double[] {52.6, 54.6, 86.2, 93.9}, within(0.15));
    assertThat(new double[] {found.number("eof_tilt_deg.min"), found.number("eof_tilt_deg.max")})
        .containsExactly(new double[] {6.51, 6.87}, within(0.01));
    assertThat(
            Fixtures.done(out.resolve("rk4"), "stability --forces earth-j2 --rk4 300s")
                .number("forces.earth-j2.lost_after_years"))
        .isCloseTo(15, within(1.0));
  }

  @Test
  void theSecularRatesFollowANumericalOrbitThatIsNotFrozen() {
    var satellite =
        new Satellite.Keplerian(
            1, Frame.EOF, new Elements(4500e3, 0.4, Math.toRadians(50), 1, Math.toRadians(30), 0));
    assertThat(Design.rates(Fixtures.quick().environment(Progress.NONE), satellite))
        .hasSize(5)
        .allSatisfy(
            rate ->
                assertThat(rate.numerical())
                    .as(rate.element())
                    .isCloseTo(rate.theory(), withinPercentage(10)));
  }

  @Test
  void aDesignIsAScenarioThatRunsLikeTheOriginal() {
    Json design = Fixtures.done(out.resolve("design"), "design");
    assertThat(design.number("eccentricity")).isCloseTo(0.672074, within(1e-6));
    assertThat(design.objects("satellites"))
        .allSatisfy(
            row -> assertThat(row.number("mean_a_after_km")).isCloseTo(6214.817, within(0.01)));
    assertThat(
            Fixtures.done(
                    out.resolve("run"), "run --link memory", out.resolve("design/scenario.toml"))
                .number("hdop.rms"))
        .isCloseTo(1.220, within(0.001));
  }

  @Test
  void theOptimizerWritesAScenarioThatMeetsItsFloor() {
    Json found =
        Fixtures.done(
            out.resolve("best"),
            "design --optimize --floor-km 400 --set duration=20d --set constellation.trim_window=10d");
    Json check = Fixtures.done(out.resolve("dop"), "dop", out.resolve("best/scenario.toml"));
    assertThat(check.number("min_altitude_km")).isGreaterThan(400);
    assertThat(check.number("hdop.rms")).isEqualTo(found.number("best.rms_hdop")).isLessThan(1.22);
  }

  @Test
  void coverageWithOneOutAgreesWithFlyingSeven() {
    String site = " --set duration=1d --set step=5min --set constellation.trim=false";
    Fixtures.done(out.resolve("map"), "coverage --edge=-55 --cells 1" + site);
    Fixtures.Row mapped =
        Fixtures.table(out.resolve("map/coverage.csv")).stream()
            .filter(row -> row.number("longitude_deg") == 90)
            .findFirst()
            .orElseThrow();
    double worst =
        IntStream.rangeClosed(1, 8)
            .mapToDouble(
                prn ->
                    Fixtures.summary(
                            Fixtures.quick(
                                "duration=1d",
                                "step=5min",
                                "user.latitude_deg=-55",
                                "user.longitude_deg=90",
                                "fault.1.kind=outage",
                                "fault.1.prn=" + prn))
                        .number("availability"))
            .min()
            .orElseThrow();
    assertThat(mapped.number("availability_one_out"))
        .isCloseTo(worst, within(0.004))
        .isLessThan(mapped.number("availability"));
  }

  @Test
  void aQuickReproductionHasEveryPartAndFindsTableFivesFlaw() {
    List<Json> values = Fixtures.done(out, "reproduce --quick").objects("values");
    assertThat(values)
        .map(row -> row.text("source"))
        .contains("Table 2", "Table 5", "Fig. 3", "Fig. 7", "Fig. 8", "Fig. 10");
    assertThat(values.get(values.size() - 1).text("computed")).matches("after 2[01]\\.\\d days");
    assertThat(values)
        .allSatisfy(
            row ->
                assertThat(row.text("quantity") + row.text("computed") + row.text("explanation"))
                    .doesNotContain("years", "500 days", "negative"));
    Json best =
        values.stream()
            .filter(row -> row.text("quantity").startsWith("Best of 4 cells, 25 days"))
            .findFirst()
            .orElseThrow();
    assertThat(values)
        .map(row -> row.text("quantity"))
        .contains("25 days of " + best.text("computed").replaceFirst(":.*", ""));
  }

  @Test
  void theSecondOrderTermExplainsTheFrozenOrbitsRateOfPerilune() {
    Design.Rate rate =
        Design.rates(
                Fixtures.quick().environment(Progress.NONE),
                Constellation.Frozen.PAPER.untrimmed().get(0))
            .get(3);
    assertThat(rate.withSecondOrder()).isCloseTo(rate.numerical(), withinPercentage(10));
    assertThat(rate.theory() / rate.numerical()).isGreaterThan(3);
  }

  @Test
  void anAxisThatIsTooFineIsToldTheLimit() {
    assertThat(Fixtures.lnss("sweep --inclination 44:57:0.00001").err())
        .contains("limit of 100000 cells")
        .hasLineCount(1);
  }
}
