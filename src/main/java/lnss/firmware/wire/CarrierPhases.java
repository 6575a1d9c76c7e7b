package lnss.firmware.wire;

import lnss.api.Measurements;

/** The carrier phase of each signal of a message, behind the fields of version 1. */
public final class CarrierPhases {
  /** "PHAS", which tells the block from any other bytes that may follow those fields. */
  private static final int TAG = 0x50484153;

  private static final int BYTES_EACH = 16;

  public boolean present;

  /** NaN for a carrier that is not tracked. */
  public final double[] value;

  public final double[] sigma;

  /** Seconds, sent to the millisecond, for which the lock has held. */
  public final double[] lockTime;

  public CarrierPhases() {
    this(Measurements.MAX_SIGNALS);
  }

  CarrierPhases(int room) {
    value = new double[room];
    sigma = new double[room];
    lockTime = new double[room];
  }

  public double at(int row) {
    return present ? value[row] : Double.NaN;
  }

  void take(int row, CarrierPhases other, int itsRow) {
    value[row] = other.value[itsRow];
    sigma[row] = other.sigma[itsRow];
    lockTime[row] = other.lockTime[itsRow];
  }

  Packet write(Packet out, int count) {
    if (present) {
      out.putInt(TAG);
      for (int i = 0; i < count; i++) {
        out.putDouble(value[i])
            .putFloat(sigma[i])
            .putInt((int) Math.min(Integer.MAX_VALUE, Math.round(1000 * lockTime[i])));
      }
    }
    return out;
  }

  void read(Packet in, int count) {
    present = in.remaining() >= 4 + BYTES_EACH * count && in.i32() == TAG;
    for (int i = 0; present && i < count; i++) {
      double phase = in.f64();
      sigma[i] = in.f32();
      lockTime[i] = in.i32() * 1e-3;
      value[i] = Double.isFinite(phase + sigma[i]) && sigma[i] > 0 ? phase : Double.NaN;
    }
  }
}
