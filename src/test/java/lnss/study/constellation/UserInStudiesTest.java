package lnss.study.constellation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.Maps;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's path, height and horizon in the studies that have several starts or sites. */
class UserInStudiesTest {
  private static final String WORLD =
      " --set start=2027-02-01T00:00:00Z --set duration=50min --set step=1min --set constellation.trim=false";

  @TempDir Path folder;

  /** The second of these starts a month after the user. */
  private List<Json> along(Path path) {
    return Fixtures.done(
            folder.resolve("out"),
            "constellations --force --with firmware-config/missions/lcrns-3.1.toml" + WORLD,
            "--set",
            Path.of("user.trajectory=" + path))
        .objects("constellations");
  }

  private Path write(String name, String head, IntFunction<String> minute) {
    return Fixtures.write(
        folder.resolve(name),
        IntStream.rangeClosed(0, 50)
            .mapToObj(minute)
            .collect(Collectors.joining("\n", head, "\n")));
  }

  private static String format(String form, Object... values) {
    return String.format(Locale.ROOT, form, values);
  }

  private static void assertAlike(List<Json> rows, List<Json> expected) {
    assertThat(rows).hasSize(2);
    for (int i = 0; i < 2; i++) {
      assertThat(rows.get(i).number("rms_hdop"))
          .isCloseTo(expected.get(i).number("rms_hdop"), within(1e-3));
    }
  }

  /** North along a meridian, by half a degree a minute. */
  @ParameterizedTest
  @ValueSource(strings = {"table", "unix", "nmea", "rtklib"})
  void aDatedPathIsTheSameRouteForEveryConstellation(String layout) {
    Path dated =
        switch (layout) {
          case "table" ->
              write(
                  layout,
                  "time_utc,lat,lon,alt\n",
                  k -> format("2027-02-01T00:%02d:00Z,%.1f,10,900", k, k / 2.0 - 89));
          case "unix" ->
              write(
                  layout,
                  "time,lat,lon,alt\n",
                  k -> format("%d,%.1f,10,900", 1_801_440_000 + 60 * k, k / 2.0 - 89));
          case "nmea" ->
              write(
                  layout,
                  "$GPZDA,000000.00,01,02,2027,00,00\n",
                  k ->
                      format(
                          "$GPGGA,00%02d00.00,%d%02d.0,S,01000.0,E,1,07,1.0,900,M,0,M,,",
                          k, (178 - k) / 2, k % 2 * 30));
          default ->
              write(
                  layout,
                  "% UTC latitude(deg) longitude(deg) height(m)\n",
                  k -> format("2027/02/01 00:%02d:00.000 %.1f 10 900", k, k / 2.0 - 89));
        };
    assertAlike(
        along(dated),
        along(
            write(
                "plain", "t,lat,lon,alt\n", k -> format("%d,%.1f,10,900", 60 * k, k / 2.0 - 89))));
  }

  /** A run's truth gives the orbiter's route over the Moon, without dates. */
  @Test
  void anOemPathKeepsItsGroundTrackForEveryConstellation() {
    Fixtures.done(
        folder.resolve("orbit"),
        "propagate --oem --set start=2027-02-01T00:00:00Z --set duration=1h --set satellite.1.frame=ME"
            + " --set satellite.1.a_km=2100 --set satellite.1.e=0 --set satellite.1.i_deg=90 --set satellite.1.mean_anomaly_deg=215");
    Path oem = folder.resolve("orbit/prn1.oem");
    Fixtures.done(
        folder.resolve("run"),
        "run --link memory" + WORLD,
        "--set",
        Path.of("user.trajectory=" + oem),
        "--record",
        folder.resolve("recording"));
    assertThat(
            Fixtures.lnss("export", folder.resolve("recording"), "--out", folder.resolve("csv"))
                .status())
        .isZero();
    assertAlike(along(oem), along(folder.resolve("csv/truth.csv")));
  }

  @Test
  void theMapsPoleIsWhatDopFindsAtTheUsersHeightAndBehindItsHorizon() {
    Path scenario = Fixtures.CASES.resolve("scenarios/coverage-ignores.toml");
    double dop = Fixtures.done(folder.resolve("dop"), "dop", scenario).number("availability");
    assertThat(dop).isCloseTo(0.609, within(0.0005));
    assertThat(
            Fixtures.done(folder.resolve("map"), "coverage --cells 1", scenario)
                .number("pole.availability"))
        .isEqualTo(dop);
  }

  /** The crater's floor is 1 km down, and its rim hides nothing from 9 km up. */
  @ParameterizedTest
  @ValueSource(
      strings = {"user.height_m=9000", "user.height_m=-500", "user.height_above_ground_m=50"})
  void onTerrainTooTheMapsPoleIsWhatDopFinds(String height) {
    String world =
        " --set duration=12h --set step=10min --set constellation.trim=false --set "
            + height
            + " --set";
    var map =
        Path.of("data.terrain=" + Maps.write(folder.resolve("crater.tif"), 100, 300, Maps::crater));
    assertThat(
            Fixtures.done(folder.resolve("map"), "coverage --cells 1" + world, map)
                .number("pole.max_hdop"))
        .isCloseTo(
            Fixtures.done(folder.resolve("dop"), "dop" + world, map).number("hdop.max"),
            within(1e-6));
  }
}
