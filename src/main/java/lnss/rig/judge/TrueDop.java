package lnss.rig.judge;

import java.util.Arrays;
import lnss.firmware.wire.Fix;
import org.ejml.data.DMatrix4;
import org.ejml.data.DMatrix4x4;
import org.ejml.dense.fixed.CommonOps_DDF4;

/**
 * The DOP of true lines of sight, from the inverse of the whole normal matrix. The receiver has
 * another method and other code, so that the two cannot share a mistake.
 *
 * <p>Source: Misra and Enge (2006), Global Positioning System: Signals, Measurements, and
 * Performance, 2nd ed.
 */
public final class TrueDop {
  /** The GDOP past which docs/commands.md calls a geometry singular. */
  static final double SINGULAR = 1000;

  private final DMatrix4x4 normal = new DMatrix4x4();
  private final DMatrix4x4 inverse = new DMatrix4x4();
  private final DMatrix4 row = new DMatrix4();
  private int rows;

  public void clear() {
    normal.zero();
    rows = 0;
  }

  /** A unit vector to a satellite. */
  public void addRange(double east, double north, double up) {
    add(east, north, up, 1);
  }

  /** A map height counts as one more range, from straight above and without a clock. */
  public void addHeight() {
    add(0, 0, 1, 0);
  }

  private void add(double east, double north, double up, double clock) {
    row.setTo(east, north, up, clock);
    CommonOps_DDF4.multAddOuter(1, normal, 1, row, row, normal);
    rows++;
  }

  /** Fills in the five values in the order of {@link Fix#dop}; NaN if the geometry is singular. */
  public void compute(double[] dop) {
    boolean solved = rows >= 4 && CommonOps_DDF4.invert(normal, inverse);
    dop[Fix.HDOP] = Math.sqrt(inverse.a11 + inverse.a22);
    dop[Fix.VDOP] = Math.sqrt(inverse.a33);
    dop[Fix.PDOP] = Math.sqrt(inverse.a11 + inverse.a22 + inverse.a33);
    dop[Fix.TDOP] = Math.sqrt(inverse.a44);
    dop[Fix.GDOP] = Math.sqrt(CommonOps_DDF4.trace(inverse));
    if (!(solved && dop[Fix.GDOP] < SINGULAR)) {
      Arrays.fill(dop, Double.NaN);
    }
  }
}
