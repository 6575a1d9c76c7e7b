package lnss.board.nmea;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lnss.api.Solution;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.TimeScales;
import lnss.world.moon.Site;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NmeaTest {
  private final List<String> epochs = new ArrayList<>();
  private final Nmea nmea = new Nmea(epochs::add);
  private final Fix fix = new Fix();

  /** The run starts 10 s before the new year, and the fix is of its second epoch. */
  @BeforeEach
  void begin() {
    nmea.begin(
        new Announcement(
            1,
            0,
            TimeScales.fromUtc(Instant.parse("2026-12-31T23:59:50Z")),
            12_500_000_000L,
            37,
            255,
            5,
            0,
            0,
            1,
            new double[3],
            "",
            Map.of(),
            null));
    fix.solution.status = Solution.Status.FIX;
    fix.used = 5;
    System.arraycopy(new double[] {1.26, 2.5, 2.8}, 0, fix.dop, 0, 3);
    place(new Site(-55.5, -7.25, 123.456));
  }

  private void place(Site site) {
    System.arraycopy(site.position(), 0, fix.solution.position, 0, 3);
  }

  private double[] local(double east, double north, double up) {
    double[] axes = Site.of(fix.solution.position).axes();
    return IntStream.range(0, 3)
        .mapToDouble(i -> east * axes[i] + north * axes[3 + i] + up * axes[6 + i])
        .toArray();
  }

  private void list(int prn, Fix.Use use, int azimuth, int elevation) {
    fix.prn[fix.tracked] = prn;
    fix.use[fix.tracked] = use;
    fix.azimuth[fix.tracked] = azimuth;
    fix.elevation[fix.tracked++] = elevation;
  }

  private void report() {
    fix.write(new Packet()).sendTo((type, id, bytes, length) -> nmea.report(bytes, length));
  }

  /** The fields of the next epoch's sentences of that type. */
  private List<String> next(String type) {
    fix.epoch++;
    report();
    return epochs
        .get(epochs.size() - 1)
        .lines()
        .filter(line -> line.startsWith("$GP" + type))
        .map(line -> line.substring(7, line.indexOf('*')))
        .toList();
  }

  @Test
  void everySentenceHasItsChecksumAndEndsInCrLf() {
    report();
    assertThat(epochs.get(0)).matches("(\\$GP[A-Z]{3},[^*$\r\n]*\\*[0-9A-F]{2}\r\n){6}");
    assertThat(epochs.get(0).lines())
        .allSatisfy(
            line -> {
              int sum = Integer.parseInt(line.substring(line.length() - 2), 16);
              for (byte each : line.substring(1, line.length() - 3).getBytes(US_ASCII)) {
                sum ^= each;
              }
              assertThat(sum).isZero();
            });
  }

  @Test
  void speedIsInKnotsAndTheCourseIsClockwiseFromNorth() {
    System.arraycopy(local(-1.852, 1.852, 9), 0, fix.solution.velocity, 0, 3);
    assertThat(next("RMC"))
        .containsExactly("000002.500,A,5530.00000,S,00715.00000,W,5.09,315.0,010127,,,A");
  }

  @Test
  void heightIsAboveTheLunarSphereAndTheDateIsUtc() {
    assertThat(next("GGA"))
        .containsExactly("000002.500,5530.00000,S,00715.00000,W,1,05,1.3,123.46,M,0,M,,");
    assertThat(next("ZDA")).containsExactly("000015.000,01,01,2027,00,00");
  }

  /** A clock that is 0.4 ms fast reads the epoch early, and at 1500 m/s that is 0.6 m. */
  @Test
  void thePositionIsMovedToTheInstantOfItsTime() {
    fix.solution.position[3] = 0.0004 * 299_792_458;
    System.arraycopy(local(0, 0, 1500), 0, fix.solution.velocity, 0, 3);
    assertThat(next("GGA").get(0)).startsWith("000002.500,").contains(",124.06,M");
  }

  @Test
  void withoutAVelocityTheTimeIsCorrectedToTheMicrosecond() {
    fix.solution.position[3] = 0.000432 * 299_792_458;
    assertThat(next("GGA").get(0)).startsWith("000002.499568,").contains(",123.46,M");
  }

  @Test
  void aLargeBiasCorrectsTheTimeAndItsDateEvenOnceTheFixIsLost() {
    fix.solution.position[3] = 3.0 * 299_792_458;
    System.arraycopy(local(0, 0, 1500), 0, fix.solution.velocity, 0, 3);
    assertThat(next("ZDA")).containsExactly("235959.500,31,12,2026,00,00");
    fix.solution.status = Solution.Status.TOO_FEW_SATELLITES;
    assertThat(next("ZDA")).containsExactly("000012.000,01,01,2027,00,00");
  }

  @Test
  void minutesNeverReadSixty() {
    place(new Site(9.99999999, 119.99999999, 0));
    assertThat(next("GGA").get(0)).contains(",1000.00000,N,12000.00000,E,");
  }

  @ParameterizedTest
  @CsvSource({"5,true,false,2,D", "5,true,true,5,F", "0,false,false,6,E"})
  void differentialFloatAndCoastedFixesAreToldApart(
      int used, boolean differential, boolean converged, String quality, String mode) {
    fix.used = used;
    fix.differential = differential;
    fix.solution.converged = converged;
    assertThat(next("GGA").get(0).split(",", -1)[5]).isEqualTo(quality);
    assertThat(next("RMC").get(0)).endsWith("," + mode);
  }

  @Test
  void aFixWithAnAlertGivesNoPosition() {
    fix.solution.integrity = Solution.Integrity.ALERT;
    assertThat(next("RMC")).containsExactly("000002.500,V,,,,,,,010127,,,N");
    assertThat(next("GGA").get(0)).startsWith("000015.000,,,,,0,");
    assertThat(next("GST")).containsExactly("000027.500,,,,,,,");
    assertThat(next("GSA").get(0)).startsWith("A,1,");
  }

  @Test
  void aValueThatDoesNotExistIsAnEmptyFieldAndNeverNaN() {
    assertThat(next("RMC").get(0)).contains(",W,,,010127");
    assertThat(epochs.get(0)).doesNotContain("NaN", "none");
  }

  @Test
  void satellitesComeFourToASentenceWithTheirStrength() {
    var observation = new Observation();
    observation.count = 1;
    observation.prn[0] = 7;
    observation.cn0[0] = 41.6;
    observation.rangeSigma[0] = 1;
    observation.dopplerSigma[0] = 1;
    observation
        .write(new Packet())
        .sendTo((type, id, bytes, length) -> nmea.observe(bytes, length));
    list(7, Fix.Use.USED, 35_960, 4549);
    list(8, Fix.Use.MASKED, 900, -160);
    list(9, Fix.Use.NO_EPHEMERIS, 0, 0);
    list(10, Fix.Use.USED, 12_000, 900);
    list(120, Fix.Use.USED, 27_000, 9000);
    fix.used = 3;
    assertThat(next("GSV"))
        .containsExactly(
            "2,1,05,07,45,000,42,08,-02,009,00,09,,,00,10,09,120,00", "2,2,05,120,90,270,00");
    assertThat(next("GSA")).containsExactly("A,2,07,10,120,,,,,,,,,,2.80,1.26,2.50");
  }

  @Test
  void aCrowdedSkyStillFitsTheFormat() {
    IntStream.rangeClosed(1, 50).forEach(prn -> list(prn, Fix.Use.USED, 100, 100));
    assertThat(next("GSV")).hasSize(9).allMatch(fields -> fields.matches("9,\\d,36,.*"));
    assertThat(next("GSA").get(0).split(",", -1)).hasSize(2 + 12 + 3);
  }

  /** At 60° E, north is 60° clockwise from that of the announced meridian of 0°. */
  @ParameterizedTest
  @CsvSource({"-89.98,040", "-89.999,100", "-89.9,100"})
  void nearThePoleAzimuthsGoWithTheLongitudeThatIsSent(double latitude, String azimuth) {
    place(new Site(latitude, 60, 0));
    list(1, Fix.Use.USED, 10_000, 3000);
    assertThat(next("GSV")).containsExactly("1,1,01,01,30," + azimuth + ",00");
  }

  @Test
  void theErrorEllipseHasItsAxesAndBearing() {
    double sin = 0.5;
    double cos = Math.sqrt(0.75);
    List<double[]> axes =
        List.of(local(4 * sin, 4 * cos, 0), local(2 * cos, -2 * sin, 0), local(0, 0, 7));
    Arrays.setAll(
        fix.solution.covariance,
        k ->
            k / 4 == 3 || k % 4 == 3
                ? 0
                : axes.stream().mapToDouble(axis -> axis[k / 4] * axis[k % 4]).sum());
    // The variances in north and east are 13 and 7 m².
    assertThat(next("GST")).containsExactly("000002.500,,4.00,2.00,30.0,3.61,2.65,7.00");
  }

  @Test
  void aRepeatedOldOrSpoiltFixIsNotSent() {
    fix.epoch = 3;
    report();
    report();
    fix.epoch = 2;
    report();
    nmea.report(new byte[300], 300);
    assertThat(epochs).hasSize(1);
    begin();
    report();
    assertThat(epochs).as("in a new run").hasSize(2);
  }
}
