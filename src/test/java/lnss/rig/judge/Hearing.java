package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.io.Numbers;
import lnss.scenario.Check;
import lnss.world.Truth;
import lnss.world.moon.Site;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Plays the rig and a sound device before a judge, without a run. A test spoils the device's fixes
 * and reads the verdicts. Every range has a sigma of 2 m, and every range rate one of 0.05 m/s.
 */
final class Hearing {
  static final int RUN = 9;
  static final double C = 299_792_458;
  static final double WAVELENGTH = C / 2492.028e6;
  static final String[] WHITE = {"errors.orbit_sigma_m=0", "errors.clock_sigma_m=0"};
  static final String[] EXACT = {"errors.enabled=false"};
  static final String[] ROVER = {
    "station.1.name=base",
    "station.1.latitude_deg=-55",
    "station.1.longitude_deg=40",
    "receiver.base=base"
  };

  final Judge judge;
  final Site site;
  final Truth truth = new Truth();
  final Observation observation = new Observation();
  final List<Ephemeris> broadcasts = new ArrayList<>();
  double roundTripMs = 10;
  int epoch;

  /** The device uses so many satellites, from the first on. */
  int used;

  private final List<double[]> directions = new ArrayList<>();

  /** Six satellites, with PRNs from 1, over a user at 55° S. */
  Hearing(String... settings) {
    this(new Site(-55, 40, 0), 6, settings);
  }

  Hearing(Site site, int count, String... settings) {
    this.site = site;
    judge =
        Judge.of(
            Fixtures.quick(
                Stream.concat(
                        Stream.of("checks.enabled=true", "user.longitude_deg=40"),
                        Stream.of(settings))
                    .toArray(String[]::new)),
            0);
    judge.begin(
        new Announcement(
            RUN,
            0,
            0,
            10_000_000_000L,
            37,
            255,
            5,
            40,
            0,
            2,
            new double[] {Double.NaN, Double.NaN, Double.NaN},
            "",
            Map.of(),
            null));
    System.arraycopy(site.position(), 0, truth.state, 0, 3);
    System.arraycopy(new double[] {1, -2, 3}, 0, truth.state, 3, 3);
    System.arraycopy(site.axes(), 0, truth.axes, 0, 9);
    truth.clock[0] = 1000;
    truth.clock[1] = 2;
    observation.run = RUN;
    observation.lockstep = true;
    double[][] sky = {{20, 75}, {100, 20}, {230, 25}, {340, 15}, {160, 45}, {290, 50}};
    Arrays.stream(sky, 0, count).forEach(each -> add(each[0], each[1]));
    used = count;
  }

  /** From east, north and up to ME. */
  Vector3D fixed(double... local) {
    return new Vector3D(Arrays.copyOf(turn().preMultiply(Arrays.copyOf(local, 4)), 3));
  }

  /** From ME and clock to east, north, up and clock. */
  private RealMatrix turn() {
    RealMatrix turn = MatrixUtils.createRealIdentityMatrix(4);
    IntStream.range(0, 9).forEach(k -> turn.setEntry(k / 3, k % 3, truth.axes[k]));
    return turn;
  }

  /** One more tracked satellite, with exact measurements. The judge keeps the ephemeris itself. */
  Ephemeris add(double azimuthDeg, double elevationDeg) {
    int k = directions.size();
    directions.add(new double[] {azimuthDeg, elevationDeg});
    Vector3D user = new Vector3D(site.position());
    var ephemeris = new Ephemeris();
    ephemeris.prn = k + 1;
    ephemeris.start = -1800;
    ephemeris.length = 3600;
    ephemeris.accuracy = 1.6;
    ephemeris.clockBias = 300 * (k * k % 7);
    ephemeris.setMiddle(
        DoubleStream.concat(
                Arrays.stream(user.add(4e6 + 5e5 * k, fixed(unit(k))).toArray()),
                Arrays.stream(
                    fixed(800 * Math.cos(2 * k), 800 * Math.sin(2 * k), 300 - 70 * k).toArray()))
            .toArray());
    double[] state = new double[6];
    for (int pass = 0; pass < 4; pass++) {
      ephemeris.state(-(observation.range[k] + ephemeris.clockBias) / C, state);
      var r = new Vector3D(state[0], state[1], state[2]);
      var v = new Vector3D(state[3], state[4], state[5]);
      Vector3D line =
          r.subtract(r.distance(user) / C, new Vector3D(0, 0, 2.6616995e-6).crossProduct(r))
              .subtract(user);
      observation.range[k] = line.getNorm() + 1000 - ephemeris.clockBias + 2 * r.dotProduct(v) / C;
      double receding = line.normalize().dotProduct(v);
      double relativity =
          2
              * (v.add(new Vector3D(0, 0, 2.6616995e-6).crossProduct(r)).getNormSq()
                  - 4.90279996708864e12 / r.getNorm())
              / C;
      observation.doppler[k] =
          -(receding * (1 - receding / C)
                  - line.normalize().dotProduct(new Vector3D(1, -2, 3))
                  + 2
                  + relativity)
              / WAVELENGTH;
    }
    observation.prn[k] = ephemeris.prn;
    observation.rangeSigma[k] = 1.2;
    observation.dopplerSigma[k] = 0.05 / WAVELENGTH;
    observation.count = k + 1;
    IntStream.range(0, 3).forEach(i -> truth.sky[4 * k + i] = (float) unit(k)[i]);
    broadcasts.add(ephemeris);
    judge.heard(ephemeris);
    return ephemeris;
  }

  /** A later broadcast of a satellite, which the observations then name. It has no orbit. */
  Ephemeris renew(int prn, int issue) {
    var ephemeris = new Ephemeris();
    ephemeris.prn = prn;
    ephemeris.issue = issue;
    ephemeris.length = 3600;
    ephemeris.accuracy = 1.6;
    observation.issue[prn - 1] = issue;
    judge.heard(ephemeris);
    return ephemeris;
  }

  /** In east, north and up. */
  double[] unit(int row) {
    double azimuth = Math.toRadians(directions.get(row)[0]);
    double elevation = Math.toRadians(directions.get(row)[1]);
    return new double[] {
      Math.cos(elevation) * Math.sin(azimuth),
      Math.cos(elevation) * Math.cos(azimuth),
      Math.sin(elevation)
    };
  }

  /** G of the satellites used, without one row unless that is −1. */
  RealMatrix design(int without) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, used)
            .filter(k -> k != without)
            .mapToObj(k -> new ArrayRealVector(unit(k)).mapMultiply(-1).append(1).toArray())
            .toArray(double[][]::new));
  }

  /** The inverse of GᵀG. */
  RealMatrix cofactors(int without) {
    return MatrixUtils.inverse(design(without).transposeMultiply(design(without)));
  }

  static double dop(RealMatrix q, Axis axis) {
    return Math.sqrt(
        switch (axis) {
          case HORIZONTAL -> q.getEntry(0, 0) + q.getEntry(1, 1);
          case VERTICAL -> q.getEntry(2, 2);
          case CLOCK -> q.getEntry(3, 3);
        });
  }

  double dop(Axis axis) {
    return dop(cofactors(-1), axis);
  }

  /** In metres. A slope squared is the variance that the loss of its satellite adds. */
  double slope(Axis axis) {
    double worst =
        IntStream.range(0, used).mapToDouble(k -> dop(cofactors(k), axis)).max().orElseThrow();
    return 2 * Math.sqrt(worst * worst - dop(axis) * dop(axis));
  }

  /** Adds an error of that size to a position or a velocity. */
  void shift(double[] values, Axis axis, double size) {
    switch (axis) {
      case HORIZONTAL -> shift(values, 0.6 * size, -0.8 * size, 0, 0);
      case VERTICAL -> shift(values, 0, 0, -size, 0);
      case CLOCK -> shift(values, 0, 0, 0, -size);
    }
  }

  void shift(double[] values, double... local) {
    double[] error = turn().preMultiply(local);
    Arrays.setAll(values, i -> values[i] + error[i]);
  }

  /** Sets a covariance in ME from one in east, north, up and clock. */
  void state(double[] covariance, RealMatrix local) {
    RealMatrix p = turn().transposeMultiply(local).multiply(turn());
    Arrays.setAll(covariance, k -> p.getEntry(k / 4, k % 4));
  }

  static void scale(double[] values, double factor) {
    Arrays.setAll(values, i -> factor * values[i]);
  }

  /** What a sound device answers. Under four satellites it has no fix. */
  Fix fix() {
    var fix = new Fix();
    fix.epoch = epoch;
    fix.deviceNanos = 100_000;
    fix.visible = used;
    Arrays.fill(fix.dop, Double.NaN);
    if (used < 4) {
      return fix;
    }
    Solution solution = fix.solution;
    solution.status = Solution.Status.FIX;
    solution.integrity = used > 4 ? Solution.Integrity.PASSED : Solution.Integrity.UNAVAILABLE;
    Arrays.setAll(solution.position, i -> i < 3 ? truth.state[i] : truth.clock[0]);
    Arrays.setAll(solution.velocity, i -> i < 3 ? truth.state[3 + i] : truth.clock[1]);
    RealMatrix q = cofactors(-1);
    state(solution.covariance, q.scalarMultiply(4));
    state(solution.velocityCovariance, q.scalarMultiply(0.0025));
    double h = dop(q, Axis.HORIZONTAL);
    double v = dop(q, Axis.VERTICAL);
    System.arraycopy(
        new double[] {h, v, Math.hypot(h, v), dop(q, Axis.CLOCK), Math.sqrt(q.getTrace())},
        0,
        fix.dop,
        0,
        5);
    solution.horizontalProtection = used > 4 ? 20 * h : Double.NaN;
    solution.verticalProtection = used > 4 ? 20 * v : Double.NaN;
    fix.used = used;
    fix.tracked = used;
    for (int k = 0; k < used; k++) {
      fix.prn[k] = k + 1;
      fix.use[k] = Fix.Use.USED;
      fix.azimuth[k] = (int) Math.round(100 * directions.get(k)[0]);
      fix.elevation[k] = (int) Math.round(100 * directions.get(k)[1]);
    }
    return fix;
  }

  void send(int itsEpoch) {
    observation.epoch = itsEpoch;
    observation
        .write(new Packet())
        .sendTo((type, id, bytes, length) -> judge.sent(type, bytes, length));
  }

  void answer(Consumer<Fix> spoil) {
    Fix fix = fix();
    spoil.accept(fix);
    judge.answered(fix);
    judge.score(fix, truth, roundTripMs);
    judge.settled();
    epoch++;
  }

  Hearing play(int epochs, Consumer<Fix> spoil) {
    for (int k = 0; k < epochs; k++) {
      send(epoch);
      answer(spoil);
    }
    return this;
  }

  Hearing play(int epochs) {
    return play(epochs, fix -> {});
  }

  List<Check> failed() {
    return judge.results().stream().filter(CheckResult::failed).map(CheckResult::check).toList();
  }

  /** Fails the test unless the check was made. */
  CheckResult result(Check check) {
    return judge.results().stream()
        .filter(result -> result.check() == check)
        .findAny()
        .orElseThrow(() -> new AssertionError(check + " was not made"));
  }

  boolean passes(Check check) {
    assertThat(result(check).outcome()).isNotEqualTo(CheckResult.Outcome.NOT_CHECKED);
    return !result(check).failed();
  }

  /** Fails the test unless the check failed. */
  CheckResult.Failure failure(Check check) {
    assertThat(result(check).failure()).as("the failure of %s", check).isNotNull();
    return result(check).failure();
  }

  /** A number as a complaint gives it, to four digits. */
  static String brief(double value) {
    return Numbers.plain(Numbers.round(value, 4));
  }
}
