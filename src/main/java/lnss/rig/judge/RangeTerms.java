package lnss.rig.judge;

import java.util.LinkedHashMap;
import java.util.Map;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Observation;
import lnss.world.Truth;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * What the range or the range rate of one signal would be off by if a device left a term of
 * docs/protocol.md out.
 */
final class RangeTerms {
  private static final double C = Ephemeris.LIGHT_SPEED;

  /** Keyed by the term's name. */
  final Map<String, Double> ofRange = new LinkedHashMap<>();

  final Map<String, Double> ofRate = new LinkedHashMap<>();

  /** The range's error once it is rightly corrected. */
  final double residual;

  /** The same for the range rate. */
  final double rateResidual;

  /** The range rate as Doppler gives it. */
  final double measuredRate;

  /** What rounding the pseudorange to single precision adds to it. */
  final double rounding;

  RangeTerms(Observation observation, int row, Ephemeris ephemeris, Truth truth) {
    double range = observation.range[row];
    double t = ephemeris.fromMiddle(observation.time) - range / C;
    double clock = ephemeris.clock(t);
    double[] state = new double[6];
    ephemeris.state(t - clock / C, state);
    var r = new Vector3D(state[0], state[1], state[2]);
    var v = new Vector3D(state[3], state[4], state[5]);
    Vector3D line = r.subtract(new Vector3D(truth.state[0], truth.state[1], truth.state[2]));
    Vector3D e = line.normalize();
    Vector3D spin = new Vector3D(-r.getY(), r.getX(), 0).scalarMultiply(Ephemeris.SPIN);
    double flight = line.getNorm() / C;
    double receding = e.dotProduct(v);
    double relativity = 2 * r.dotProduct(v) / C;
    double rotation = -flight * e.dotProduct(spin);
    ofRange.put("the relativistic clock term", relativity);
    ofRange.put("the light time", -flight * receding);
    ofRange.put("the Moon's rotation during the flight", rotation);
    ofRange.put("the satellite's clock", -clock);
    ofRange.put("the drift of the satellite's clock", -ephemeris.clockDrift * t);
    ofRange.put("the satellite's clock in the time of transmission", -clock / C * receding);
    ofRange.put("the receiver's clock in the time of transmission", -truth.clock[0] / C * receding);
    ofRate.put("the satellite's velocity", receding);
    ofRate.put("the drift of the satellite's clock", -ephemeris.clockDrift);
    double relativityRate = 2 * (v.add(spin).getNormSq() - Ephemeris.GM / r.getNorm()) / C;
    ofRate.put("the rate of the relativistic clock term", relativityRate);
    ofRate.put("the rate of the light time, e·v/c,", -receding * receding / C);
    ofRate.put("the Moon's spin in the satellite's velocity", -e.dotProduct(spin));
    residual = range + clock - relativity - line.getNorm() - rotation - truth.clock[0];
    measuredRate = -Observation.WAVELENGTH * observation.doppler[row];
    double closing = e.dotProduct(new Vector3D(truth.state[3], truth.state[4], truth.state[5]));
    rateResidual =
        measuredRate
            + ephemeris.clockDrift
            - relativityRate
            - receding * (1 - receding / C)
            + closing
            - truth.clock[1];
    rounding = (float) range - range;
  }
}
