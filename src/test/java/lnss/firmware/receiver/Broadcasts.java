package lnss.firmware.receiver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import lnss.Fixtures;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** The messages of one run for a user at rest, with the measurement model of docs/protocol.md. */
final class Broadcasts {
  static final int RUN = 9;
  static final int RECEIVER = 2;
  static final long SECOND = 1_000_000_000L;
  static final double C = 299_792_458;
  static final double WAVELENGTH = C / 2492.028e6;
  static final double SPIN = 2.6616995e-6;
  static final double BIAS = 1000;
  static final double DRIFT = 2;

  /** Of the run, in TT seconds. It is the middle of the first ephemerides. */
  static final long START = 5000;

  final List<Ephemeris> sky = new ArrayList<>();
  Vector3D user = Scene.START;

  /** The satellites start where those of a {@link Scene} do. */
  Broadcasts(int count) {
    Measurements scene = new Scene(count).at(0);
    for (Signal signal : Arrays.copyOf(scene.signals, count)) {
      var ephemeris = new Ephemeris();
      ephemeris.run = RUN;
      ephemeris.prn = signal.prn;
      ephemeris.issue = 3;
      ephemeris.start = START - 1800;
      ephemeris.length = 3600;
      ephemeris.clockBias = 1e5 * signal.prn;
      ephemeris.clockDrift = 0.25;
      ephemeris.accuracy = 1.5;
      ephemeris.setMiddle(
          DoubleStream.concat(Arrays.stream(signal.position), Arrays.stream(signal.velocity))
              .toArray());
      sky.add(ephemeris);
    }
  }

  /** The surveyed position is NaN for any receiver but a base. */
  static Announcement announcement(double maskDeg, int base, Vector3D surveyed, String algorithm) {
    return new Announcement(
        RUN,
        RECEIVER,
        START * SECOND,
        10 * SECOND,
        37,
        base,
        maskDeg,
        0,
        12,
        3,
        surveyed.toArray(),
        algorithm,
        Map.of(),
        null);
  }

  static Announcement announcement(double maskDeg) {
    return announcement(maskDeg, Announcement.NO_BASE, Vector3D.NaN, "mine");
  }

  static Packet opened(Ephemeris ephemeris) {
    return Fixtures.opened(MessageType.EPHEMERIS, ephemeris.write(new Packet()).copy());
  }

  EphemerisStore store() {
    var store = new EphemerisStore();
    store.beginRun(RUN);
    sky.forEach(each -> store.add(opened(each)));
    return store;
  }

  /** Epochs are 10 s apart. The phase is that of the pseudorange, plus five cycles. */
  Observation observe(int epoch) {
    var out = new Observation();
    out.run = RUN;
    out.receiver = RECEIVER;
    out.epoch = epoch;
    out.time = (START + 10L * epoch) * SECOND;
    out.count = sky.size();
    out.carrier.present = true;
    for (int k = 0; k < out.count; k++) {
      Ephemeris ephemeris = sky.get(k);
      double[] state = new double[6];
      for (int pass = 0; pass < 5; pass++) {
        double t = ephemeris.fromMiddle(out.time) - out.range[k] / C;
        double clock = ephemeris.clockBias + ephemeris.clockDrift * t;
        ephemeris.state(t - clock / C, state);
        Vector3D r = Scene.vector(state);
        var v = new Vector3D(state[3], state[4], state[5]);
        Vector3D spin = Vector3D.PLUS_K.scalarMultiply(SPIN).crossProduct(r);
        Vector3D line = r.subtract(r.distance(user) / C, spin).subtract(user);
        double receding = line.normalize().dotProduct(v);
        double relativity = 2 * (v.add(spin).getNormSq() - Ephemeris.GM / r.getNorm()) / C;
        out.range[k] = line.getNorm() + BIAS - clock + 2 * r.dotProduct(v) / C;
        out.doppler[k] =
            (ephemeris.clockDrift - relativity - receding * (1 - receding / C) - DRIFT)
                / WAVELENGTH;
      }
      out.prn[k] = ephemeris.prn;
      out.issue[k] = ephemeris.issue;
      out.cn0[k] = 41;
      out.rangeSigma[k] = 0.5;
      out.dopplerSigma[k] = 0.25;
      out.carrier.value[k] = out.range[k] / WAVELENGTH + 5;
      out.carrier.sigma[k] = 0.125;
      out.carrier.lockTime[k] = 60;
    }
    return out;
  }
}
