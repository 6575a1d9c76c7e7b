package lnss.firmware.baseband;

import java.util.Arrays;
import lnss.firmware.afs.KeplerElements;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Packet;

/**
 * Converts the Keplerian elements of the {@code kepler} layout into this project's {@link
 * Ephemeris}, so that one navigation firmware serves both layouts. It holds the latest elements,
 * and writes an ephemeris of 120 s from them.
 *
 * <p>The mid-arc position and velocity come from the elements. The position difference D between
 * the elements and the ephemeris's two-body orbit is interpolated at six Chebyshev nodes:
 *
 * <pre>{@code
 * θk = π (k + 1/2) / 6      tk = 60 s · cos θk      for k = 0 to 5
 * Cn = (2/6) Σ D(tk) cos(n θk),   halved for n = 0
 *
 * clock in metres = c (af0 + af1 (t − toc)) + 2 r·v / c
 * }</pre>
 *
 * <p>A {@code kepler} signal has no relativistic clock term, so the term 2 r·v / c cancels the
 * correction that the receiver will apply.
 *
 * <p>The conversion is this project's own.
 */
final class KeplerArc {
  /** The ephemeris's validity, in seconds. The elements are not trusted for longer than this. */
  private static final int LENGTH = 120;

  /** The validity starts this many seconds before the current second. */
  private static final int LEAD = 2;

  /** The assumed range accuracy in metres, since the layout does not broadcast one. */
  private static final double ACCURACY = 2.5;

  private static final int NODES = 6;

  final KeplerElements elements = new KeplerElements();
  private final Ephemeris ephemeris = new Ephemeris();
  private final double spin;
  private final double[] wanted = new double[6];
  private final double[] reached = new double[6];
  private final double[] terms = new double[3 * NODES];

  KeplerArc(boolean stillMoon) {
    spin = stillMoon ? 0 : Ephemeris.SPIN;
  }

  /**
   * Encodes an ephemeris that is valid from {@code now}, in TT nanoseconds since J2000.
   *
   * @throws ArithmeticException if the orbit does not fit the message's fields
   */
  Packet write(int prn, int run, int issue, long now, Packet out) {
    ephemeris.prn = prn;
    ephemeris.run = run;
    ephemeris.issue = issue;
    ephemeris.start = Math.floorDiv(now, 1_000_000_000L) - LEAD;
    ephemeris.length = LENGTH;
    ephemeris.accuracy = ACCURACY;
    double middle = elements.fromToe(ephemeris.start * 1_000_000_000L) + LENGTH / 2.0;
    ephemeris.clockBias = clock(middle);
    ephemeris.clockDrift = (clock(middle + LENGTH / 2.0) - clock(middle - LENGTH / 2.0)) / LENGTH;
    elements.state(middle, spin * middle, wanted);
    // If the elements are of a Moon that does not rotate, this adjustment of the velocity keeps the
    // Chebyshev residual small.
    wanted[3] -= (Ephemeris.SPIN - spin) * wanted[1];
    wanted[4] += (Ephemeris.SPIN - spin) * wanted[0];
    ephemeris.setMiddle(wanted);

    // Chebyshev interpolation of the difference between the elements and the two-body orbit.
    Arrays.fill(ephemeris.residual, 0);
    Arrays.fill(terms, 0);
    for (int node = 0; node < NODES; node++) {
      double angle = Math.PI * (node + 0.5) / NODES;
      double t = LENGTH / 2.0 * StrictMath.cos(angle);
      elements.state(middle + t, spin * (middle + t), wanted);
      ephemeris.state(t, reached);
      for (int k = 0; k < terms.length; k++) {
        int degree = k / 3;
        terms[k] +=
            (degree == 0 ? 1.0 : 2.0)
                / NODES
                * StrictMath.cos(degree * angle)
                * (wanted[k % 3] - reached[k % 3]);
      }
    }
    System.arraycopy(terms, 0, ephemeris.residual, 0, terms.length);
    return ephemeris.write(out);
  }

  private double clock(double fromToe) {
    elements.state(fromToe, 0, wanted);
    double radial = wanted[0] * wanted[3] + wanted[1] * wanted[4] + wanted[2] * wanted[5];
    return Ephemeris.LIGHT_SPEED * elements.clock(fromToe) + 2 * radial / Ephemeris.LIGHT_SPEED;
  }
}
