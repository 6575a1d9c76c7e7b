package lnss.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import lnss.Cable;
import lnss.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warnings for options and keys without effect. SilentKeyTest looks for missing ones. */
class NoEffectTest {
  private static final String SHORT = " --set constellation.trim=false --set duration=0s";
  private static final String SAMPLES = " --rate 4e6";

  @TempDir Path folder;

  private int runs;

  private List<String> warnings(Object... command) {
    Fixtures.Ran ran = run(command);
    return ran.err().lines().filter(line -> line.startsWith("warning: ")).toList();
  }

  private Fixtures.Ran run(Object... command) {
    Object[] all = Arrays.copyOf(command, command.length + 2);
    all[command.length] = "--out";
    all[command.length + 1] = folder.resolve("out" + ++runs);
    Fixtures.Ran ran = Fixtures.lnss(all);
    assertThat(ran.status()).as(ran.err()).isZero();
    return ran;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      run --link memory --prefix a --username b|--prefix and --username have no effect, because --link memory
      run --link memory --allow-anonymous|--allow-anonymous has no effect
      run --baseband --rate 4e6 --link memory|--link has no effect, because --baseband
      run --baseband --rate 4e6 --set receiver.measure_phase=false|run --baseband does not use receiver.measure_phase.
      iq --rate 4e6 --ephemeris kepler --set errors.clock_sigma_m=2|errors.clock_sigma_m has no effect
      coverage --cells 1 --max-gdop 2|--max-gdop has no effect
      coverage --cells 1 --resolution 10|--resolution has no effect
      coverage --volume sv1 --edge=-80 --cells 2|--edge and --cells have no effect
      coverage --volume sv1 --threads 1|--threads has no effect
      propagate --oem --oem-gmat|--oem has no effect
      compare --plugin pom.xml|--plugin has no effect
      campaign --seeds 1 --algorithm raim --set receiver.algorithm=kalman|receiver.algorithm has no effect
      campaign --seeds 1 --set fault.1.kind=outage --set fault.1.at=1h|fault.1 has no effect, because the run ends
      sweep --inclination 55 --phase 0 --satellites 8 --set constellation.per_plane=3|constellation.per_plane has no effect
      run --link memory --set constellation.trim_window=2d|constellation.trim_window has no effect, because constellation.trim is false
      run --link memory --set errors.enabled=false --set errors.orbit_sigma_m=3|errors.orbit_sigma_m has no effect, because errors.enabled is false
      run --link memory --set errors.cn0_dbhz=40 --set errors.eirp_dbw=3|errors.eirp_dbw has no effect, because errors.cn0_dbhz
      run --link memory --set station.1.name=b --set station.1.antenna_height_m=3|station.1.antenna_height_m has no effect
      run --link memory --set user.trajectory=firmware-config/synthetic/landing.csv --set user.height_m=5|user.height_m has no effect, because user.trajectory
      compare --set limits.max_hdop=0.1|does not use limits.max_hdop. A limit or check that is named here is not evaluated
      dop --set seed=2 --set receiver.algorithm=kalman --set fault.1.kind=outage|lnss dop does not use seed, receiver.algorithm and fault.1. Leave them out
      """)
  void oneWarningNamesWhatHasNoEffect(String command, String warning) {
    assertThat(warnings(command + SHORT)).singleElement().asString().contains(warning);
  }

  @Test
  void aSatelliteThatFollowsAFileIsNotFlownUnderOtherForces() {
    String day = " --set constellation.trim=false --set duration=1h";
    run("propagate --oem" + day);
    assertThat(
            warnings(
                "stability --rk4 10s --set duration=1h --set satellite.1.oem="
                    + folder.resolve("out1/prn1.oem")))
        .singleElement()
        .asString()
        .contains("--rk4 has no effect");
  }

  @Test
  void anExternalSatelliteIsSparedTheFaultsOnEphemerides() throws IOException {
    String fault = " --set fault.1.kind=message-loss --set fault.1.message=ephemeris";
    assertThat(
            Fixtures.lnss(
                    "run --external-satellite 1 --set rig.start_timeout=1s --listen",
                    Cable.freePort(),
                    fault.strip() + SHORT,
                    "--out",
                    folder)
                .err())
        .contains("have no effect on an --external-satellite");
  }

  @Test
  void theOptionsOfASearchAreNamedWithoutOne() {
    assertThat(
            warnings(
                "design --floor-km 400 --threads 1 --set constellation.trim=false --set constellation.per_plane=1 --set forces.gravity_degree=2"))
        .singleElement()
        .asString()
        .contains("--floor-km and --threads have no effect", "Add --optimize.");
  }

  @Test
  void aMeasurementOfSoManyStepsHasNoDuration() {
    assertThat(warnings("timing --rate max --steps 10 --warm-up 0 --no-rate-search --duration 1s"))
        .singleElement()
        .asString()
        .contains("--duration has no effect");
  }

  @Test
  void samplesInTheLnssLayoutNeedNoChoiceOfMoon() {
    assertThat(warnings("iq --set constellation.trim=false --set duration=4ms" + SAMPLES))
        .isEmpty();
    assertThat(warnings("track --moon still", folder.resolve("out1")))
        .anyMatch(line -> line.contains("--moon has no effect"));
  }

  @Test
  void defaultsGetNoWarningHoweverTheyAreSpelt() {
    assertThat(warnings("run --link memory" + SHORT)).isEmpty();
    assertThat(
            warnings(
                "propagate --set errors.correlation_time=120min --set errors.broadcast=Chords --set errors.multipath=false"
                    + " --set receiver.measure_phase=true --set user.mask_deg=5.0 --set checks.enabled=false",
                folder.resolve("out1/scenario.toml")))
        .isEmpty();
  }

  @Test
  void aReplayIsWarnedOnlyOfWhatItsOwnCommandLineSets() {
    Path recording = folder.resolve("recording");
    run(
        "run --link memory --set seed=5 --set errors.orbit_sigma_m=3" + SHORT,
        "--record",
        recording);
    assertThat(warnings("replay --set user.mask_deg=9", recording)).isEmpty();
    assertThat(warnings("replay --set rig.pace=2", recording))
        .singleElement()
        .asString()
        .contains("lnss replay does not use rig.pace.");
  }

  @Test
  void theRestOfAnotherConstellationsFileIsNamed() {
    assertThat(warnings("constellations --with firmware-config/missions/jaxa-like.toml" + SHORT))
        .singleElement()
        .asString()
        .contains("jaxa-like.toml does not use errors.eirp_dbw.");
  }

  @Test
  void theWarningLeavesTheFilesAsTheyWere() {
    assertThat(warnings("dop --set seed=2" + SHORT)).hasSize(1);
    assertThat(folder.resolve("out1/inputs.txt")).doesNotExist();
  }
}
