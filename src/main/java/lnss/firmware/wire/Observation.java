package lnss.firmware.wire;

import lnss.api.Measurements;
import lnss.api.Signal;

/** What one antenna measured at one epoch. */
public final class Observation {
  /** Metres, at LunaNet's AFS carrier. */
  public static final double WAVELENGTH = Signal.WAVELENGTH;

  public static final int NO_CORRECTION = -1;

  public int run;
  public int receiver;
  public int epoch;

  /** What the receiver's clock read: TT nanoseconds since J2000. */
  public long time;

  /**
   * The rig waits, so the receiver must wait too for the ephemerides and corrections named here.
   */
  public boolean lockstep;

  public int correctionEpoch = NO_CORRECTION;
  public int count;
  public final int[] prn;

  /** The issue of data that each satellite is broadcasting. */
  public final int[] issue;

  public final double[] range;

  /** Hertz; positive while the satellite approaches. */
  public final double[] doppler;

  public final double[] cn0;
  public final double[] rangeSigma;
  public final double[] dopplerSigma;

  /** In cycles, which grow with the range. */
  public final CarrierPhases carrier;

  /** With room for any number of signals that the protocol allows. */
  public Observation() {
    this(Measurements.MAX_SIGNALS);
  }

  private Observation(int room) {
    prn = new int[room];
    issue = new int[room];
    range = new double[room];
    doppler = new double[room];
    cn0 = new double[room];
    rangeSigma = new double[room];
    dopplerSigma = new double[room];
    carrier = new CarrierPhases(room);
  }

  /** A copy with room for its own signals alone, for one who keeps many. */
  public Observation copy() {
    var copy = new Observation(count);
    copy.run = run;
    copy.receiver = receiver;
    copy.epoch = epoch;
    copy.time = time;
    copy.lockstep = lockstep;
    copy.correctionEpoch = correctionEpoch;
    copy.count = count;
    copy.carrier.present = carrier.present;
    for (int row = 0; row < count; row++) {
      copy.take(row, this, row);
    }
    return copy;
  }

  private void take(int row, Observation other, int itsRow) {
    prn[row] = other.prn[itsRow];
    issue[row] = other.issue[itsRow];
    range[row] = other.range[itsRow];
    doppler[row] = other.doppler[itsRow];
    cn0[row] = other.cn0[itsRow];
    rangeSigma[row] = other.rangeSigma[itsRow];
    dopplerSigma[row] = other.dopplerSigma[itsRow];
    carrier.take(row, other.carrier, itsRow);
  }

  /** Keeps that many signals, evenly spaced in the list and so spread along the orbits. */
  public void thin(int kept) {
    for (int i = 0; i < kept; i++) {
      take(i, this, (2 * i + 1) * count / (2 * kept));
    }
    count = kept;
  }

  public Packet write(Packet out) {
    out.begin(MessageType.OBSERVATION, receiver, run)
        .putInt(epoch)
        .putLong(time)
        .put(lockstep ? 1 : 0, 1)
        .putInt(correctionEpoch)
        .put(count, 1);
    for (int i = 0; i < count; i++) {
      out.put(prn[i], 1)
          .put(issue[i], 2)
          .putDouble(range[i])
          .putFloat(doppler[i])
          .put(Math.round(100 * cn0[i]), 2)
          .putFloat(rangeSigma[i])
          .putFloat(dopplerSigma[i]);
    }
    return carrier.write(out, count).seal();
  }

  /** False if the body is too short or makes no sense. */
  public boolean read(Packet in) {
    run = in.run();
    receiver = in.id();
    epoch = in.i32();
    time = in.i64();
    lockstep = (in.u8() & 1) != 0;
    correctionEpoch = in.i32();
    count = in.u8();
    boolean sound = count <= prn.length && epoch >= 0;
    for (int i = 0; i < count && sound; i++) {
      prn[i] = in.u8();
      issue[i] = in.u16();
      range[i] = in.f64();
      doppler[i] = in.f32();
      cn0[i] = in.u16() * 0.01;
      rangeSigma[i] = in.f32();
      dopplerSigma[i] = in.f32();
      sound =
          Double.isFinite(range[i] + doppler[i] + rangeSigma[i] + dopplerSigma[i])
              && rangeSigma[i] > 0
              && dopplerSigma[i] > 0;
    }
    carrier.read(in, sound ? count : 0);
    return sound && in.sufficed();
  }
}
