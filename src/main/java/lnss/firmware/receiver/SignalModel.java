package lnss.firmware.receiver;

import java.util.Arrays;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.Observation;

/**
 * Turns a raw observation into corrected measurements. It computes each satellite's state at
 * transmission, corrects for the satellite clock, relativity and the Moon's rotation during the
 * signal's flight, and finds azimuth and elevation. docs/protocol.md gives the equations.
 *
 * <p>Source: Ashby (2003), Relativity in the Global Positioning System, Living Reviews in
 * Relativity 6(1).
 */
final class SignalModel {
  private static final double C = Ephemeris.LIGHT_SPEED;

  /** Two ephemerides this many metres apart describe different orbits, and not one with errors. */
  private static final double OTHER_ORBIT = 5000;

  /** For each PRN, its row in the observation and in the fix. */
  private final int[] rowOf = new int[256];

  /** For each PRN, the issue of data in use. */
  private final int[] issueOf = new int[256];

  private final double[][] local = new double[256][3];
  private final double[] state = new double[6];
  private final double[] earlier = new double[6];

  /**
   * For each PRN, the jump in its broadcast x, y, z and clock at this epoch's ephemeris handover,
   * in metres. It is 0 without a handover, and NaN if the previous ephemeris is not available or
   * describes another orbit.
   */
  private final double[][] handover = new double[256][4];

  private final double[] direction = new double[3];
  private final Dop dop = new Dop();
  private final LocalAxes axes;
  private final double mask;

  /** The number of signals before the mask was applied. The masked ones follow the others. */
  private int placed;

  SignalModel(Announcement run) {
    axes = new LocalAxes(run.poleLongitudeDeg());
    Arrays.fill(issueOf, -1);
    mask = Math.toRadians(run.maskDeg());
  }

  int issue(int prn) {
    return issueOf[prn];
  }

  /**
   * Computes the satellite states at transmission and applies the satellite clock corrections. This
   * needs no receiver position.
   */
  void correct(Observation raw, EphemerisStore store, Measurements out, Fix fix) {
    out.count = 0;
    fix.tracked = raw.count;
    for (int row = 0; row < raw.count; row++) {
      int prn = raw.prn[row];
      Ephemeris ephemeris = store.find(prn, raw.issue[row], raw.time);
      fix.prn[row] = prn;
      fix.azimuth[row] = 0;
      fix.elevation[row] = 0;
      fix.use[row] =
          ephemeris == null
              ? Fix.Use.NO_EPHEMERIS
              : ephemeris.health != Ephemeris.HEALTHY ? Fix.Use.UNHEALTHY : Fix.Use.LEFT_OUT;
      if (ephemeris != null && ephemeris.health == Ephemeris.HEALTHY) {
        rowOf[prn] = row;
        noteHandover(ephemeris, store, raw.time);
        correct(raw, row, ephemeris, out.signals[out.count++]);
      }
    }
  }

  private void noteHandover(Ephemeris now, EphemerisStore store, long time) {
    int last = issueOf[now.prn];
    double[] change = handover[now.prn];
    issueOf[now.prn] = now.issue;
    Ephemeris before = last == now.issue ? now : store.find(now.prn, last, time);
    if (last == now.issue || before == null || before.issue != last) {
      Arrays.fill(change, last == now.issue ? 0 : Double.NaN);
      return;
    }
    now.state(now.fromMiddle(time), state);
    before.state(before.fromMiddle(time), earlier);
    for (int i = 0; i < 3; i++) {
      change[i] = state[i] - earlier[i];
    }
    change[3] = now.clock(now.fromMiddle(time)) - before.clock(before.fromMiddle(time));
    if (LocalAxes.dot(change, change) > OTHER_ORBIT * OTHER_ORBIT) {
      Arrays.fill(change, Double.NaN);
    }
  }

  private void correct(Observation raw, int row, Ephemeris ephemeris, Signal signal) {
    // Receiver time minus pseudorange is the satellite clock's reading at transmission, whatever
    // the receiver clock's bias.
    double reading = ephemeris.fromMiddle(raw.time) - raw.range[row] * (1 / C);
    double clock = ephemeris.clock(reading);
    ephemeris.state(reading - clock * (1 / C), state);
    System.arraycopy(state, 0, signal.position, 0, 3);
    System.arraycopy(state, 3, signal.velocity, 0, 3);
    double vx = state[3] - Ephemeris.SPIN * state[1];
    double vy = state[4] + Ephemeris.SPIN * state[0];
    double relativity = -2 / C * LocalAxes.dot(signal.position, signal.velocity);
    double relativityRate =
        -2
            / C
            * (vx * vx
                + vy * vy
                + state[5] * state[5]
                - Ephemeris.GM / Math.sqrt(LocalAxes.dot(state, state)));
    signal.prn = ephemeris.prn;
    signal.range = raw.range[row] + clock + relativity;
    signal.rangeRate =
        -Observation.WAVELENGTH * raw.doppler[row] + ephemeris.clockDrift + relativityRate;
    signal.noiseSigma = raw.rangeSigma[row];
    signal.biasSigma = ephemeris.accuracy;
    signal.rateSigma = Observation.WAVELENGTH * raw.dopplerSigma[row];
    signal.phase = Observation.WAVELENGTH * raw.carrier.at(row) + clock + relativity;
    signal.phaseSigma = Observation.WAVELENGTH * raw.carrier.sigma[row];
    signal.lockTime = raw.carrier.lockTime[row];
    signal.corrected = false;
    signal.ephemerisAge = ephemeris.fromMiddle(raw.time) + ephemeris.length / 2.0;
    signal.cn0 = raw.cn0[row];
    signal.used = true;
  }

  /**
   * The spread of the pseudorange residuals at the approximate position, in metres. With over four
   * signals it leaves out the lowest or the highest, which may be faulty.
   */
  static double disagreement(Measurements in) {
    double least = Double.POSITIVE_INFINITY;
    double low = least;
    double most = Double.NEGATIVE_INFINITY;
    double high = most;
    for (int i = 0; i < in.count; i++) {
      double clock =
          in.signals[i].range - LocalAxes.distance(in.signals[i].position, in.approximatePosition);
      low = clock < least ? least : clock < low ? clock : low;
      least = clock < least ? clock : least;
      high = clock > most ? most : clock > high ? clock : high;
      most = clock > most ? clock : most;
    }
    return in.count > 4 ? Math.min(most - low, high - least) : most - least;
  }

  /**
   * Corrects for the Moon's rotation during the signal's flight (the Sagnac effect), computes
   * azimuth and elevation, and removes the signals below the elevation mask.
   *
   * @param velocity the user's at the last epoch, or zero
   */
  void place(Measurements in, double[] velocity, Fix fix) {

    axes.moveTo(in.approximatePosition);
    int kept = 0;
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      double turn = Ephemeris.SPIN / C * signal.lineOfSight(in.approximatePosition, direction);
      double x = signal.position[0];
      signal.position[0] += turn * signal.position[1];
      signal.position[1] -= turn * x;
      // The instant of transmission advances more slowly while the range grows.
      double receding =
          LocalAxes.dot(direction, signal.velocity) - LocalAxes.dot(direction, velocity);
      double slowing = 1 - receding * (1 / C);
      for (int k = 0; k < 3; k++) {
        signal.velocity[k] *= slowing;
      }
      signal.ephemerisJump =
          handover[signal.prn][3] - LocalAxes.dot(direction, handover[signal.prn]);
      look(signal, fix);
      if (signal.elevation >= mask) {
        in.signals[i] = in.signals[kept];
        in.signals[kept++] = signal;
      } else {
        fix.use[rowOf[signal.prn]] = Fix.Use.MASKED;
      }
    }
    placed = in.count;
    in.count = kept;
  }

  /** In place of {@link #place}, for an epoch whose signals the algorithm does not get. */
  void forgetSignals() {
    placed = 0;
  }

  /** Recomputes azimuth and elevation from a fix that is far from the approximate position. */
  void lookFrom(double[] position, Measurements in, Fix fix) {
    axes.moveTo(position);
    for (int i = 0; i < placed; i++) {
      in.signals[i].lineOfSight(position, direction);
      look(in.signals[i], fix);
    }
  }

  /**
   * What is left of a handover's jump in a corrected range, since the base saw it from another
   * direction.
   */
  double jumpBeyondBase(Signal signal, double[] position) {
    double[] change = handover[signal.prn];
    signal.lineOfSight(position, direction);
    double jump = LocalAxes.dot(signal.baseLineOfSight, change) - LocalAxes.dot(direction, change);
    return Double.isNaN(jump) ? 0 : jump;
  }

  private void look(Signal signal, Fix fix) {
    double[] enu = local[signal.prn];
    enu[0] = LocalAxes.dot(direction, axes.east);
    enu[1] = LocalAxes.dot(direction, axes.north);
    enu[2] = LocalAxes.dot(direction, axes.up);
    double azimuth = LocalAxes.angle(enu[0], enu[1]);
    signal.azimuth = azimuth < 0 ? azimuth + 2 * Math.PI : azimuth;
    signal.elevation = LocalAxes.angle(enu[2], Math.sqrt(enu[0] * enu[0] + enu[1] * enu[1]));
    fix.azimuth[rowOf[signal.prn]] = (int) Math.rint(signal.azimuth * (18_000 / Math.PI)) % 36_000;
    fix.elevation[rowOf[signal.prn]] = (int) Math.rint(signal.elevation * (18_000 / Math.PI));
  }

  /**
   * Computes the DOPs of the satellites that the algorithm used, and marks those satellites in the
   * fix.
   */
  void rate(Measurements in, Fix fix) {
    dop.clear();
    for (int i = 0; i < in.count; i++) {
      Signal signal = in.signals[i];
      if (signal.used) {
        dop.add(local[signal.prn][0], local[signal.prn][1], local[signal.prn][2]);
        fix.use[rowOf[signal.prn]] = fix.isFix() ? Fix.Use.USED : Fix.Use.LEFT_OUT;
      }
    }
    if (fix.solution.heightAided) {
      dop.addHeight();
    }
    dop.compute(fix.dop);
    fix.used = fix.isFix() ? dop.count() : 0;
  }
}
