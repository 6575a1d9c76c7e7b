package lnss.firmware.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import lnss.api.Measurements;
import lnss.api.Solution;

/** A receiver's answer to one observation. */
public final class Fix {
  /** What became of a tracked satellite. The order is the code on the wire. */
  public enum Use {
    USED,
    LEFT_OUT,
    MASKED,
    UNHEALTHY,
    NO_EPHEMERIS
  }

  /** Bytes, without sky view and note. */
  public static final int SHORTEST = 202;

  /** Indexes into {@link #dop}. */
  public static final int HDOP = 0;

  public static final int VDOP = 1;
  public static final int PDOP = 2;
  public static final int TDOP = 3;
  public static final int GDOP = 4;

  private static final int MAX = Measurements.MAX_SIGNALS;
  private static final int DEVICE_TIME_AT = Packet.HEADER + 4;
  private static final Use[] USES = Use.values();
  private static final Solution.Status[] STATUSES = Solution.Status.values();
  private static final Solution.Integrity[] INTEGRITIES = Solution.Integrity.values();

  public int run;
  public int receiver;
  public int epoch;

  /** From the observation's arrival to the fix's departure, by the device's clock. 0 if unknown. */
  public int deviceNanos;

  public final Solution solution = new Solution();
  public boolean differential;
  public int visible;
  public int used;
  public final double[] dop = new double[5];

  /** Messages dropped in this run, by {@link Drop}. */
  public final int[] dropped = new int[Drop.values().length];

  public int tracked;
  public final int[] prn = new int[MAX];
  public final Use[] use = new Use[MAX];

  /** Hundredths of a degree. Both are 0 where the direction is not known. */
  public final int[] azimuth = new int[MAX];

  public final int[] elevation = new int[MAX];

  private String encodedNote = "";
  private byte[] noteBytes = new byte[0];

  public boolean isFix() {
    return solution.status == Solution.Status.FIX;
  }

  /** Firmware has no clock, so its host fills this in. */
  public static void stampDeviceTime(byte[] message, int length, long nanos) {
    Packet.patch(message, length, DEVICE_TIME_AT, (int) Math.min(nanos, Integer.MAX_VALUE));
  }

  public Packet write(Packet out) {
    out.begin(MessageType.FIX, receiver, run)
        .putInt(epoch)
        .putInt(deviceNanos)
        .put(solution.status.ordinal(), 1)
        .put(solution.integrity.ordinal(), 1)
        .put(
            (solution.heightAided ? 1 : 0) | (differential ? 2 : 0) | (solution.converged ? 4 : 0),
            1)
        .put(visible, 1)
        .put(used, 1);
    for (double value : solution.position) {
      out.putDouble(value);
    }
    for (double value : solution.velocity) {
      out.putFloat(value);
    }
    for (double value : dop) {
      out.putFloat(value);
    }
    writeTriangle(out, solution.covariance);
    writeTriangle(out, solution.velocityCovariance);
    out.putFloat(solution.horizontalProtection).putFloat(solution.verticalProtection);
    for (int count : dropped) {
      out.putInt(count);
    }
    out.put(tracked, 1);
    for (int i = 0; i < tracked; i++) {
      out.put(prn[i], 1)
          .put(use[i].ordinal(), 1)
          .putInt(azimuth[i] << 16 | (elevation[i] & 0xFFFF));
    }
    return InertialBlock.write(solution, writeNote(out)).seal();
  }

  private Packet writeNote(Packet out) {
    if (solution.note.isEmpty()) {
      return out.put(0, 1);
    }
    if (!solution.note.equals(encodedNote)) {
      encodedNote = solution.note;
      byte[] whole = encodedNote.getBytes(UTF_8);
      noteBytes = Arrays.copyOf(whole, Math.min(whole.length, 255));
    }
    return out.putText(noteBytes, 1);
  }

  private static void writeTriangle(Packet out, double[] matrix) {
    for (int row = 0; row < 4; row++) {
      for (int column = row; column < 4; column++) {
        out.putFloat(matrix[4 * row + column]);
      }
    }
  }

  private static void readTriangle(Packet in, double[] matrix) {
    for (int row = 0; row < 4; row++) {
      for (int column = row; column < 4; column++) {
        matrix[4 * row + column] = in.f32();
        matrix[4 * column + row] = matrix[4 * row + column];
      }
    }
  }

  /** False if the body is too short or makes no sense. */
  public boolean read(Packet in) {
    run = in.run();
    receiver = in.id();
    epoch = in.i32();
    deviceNanos = in.i32();
    int status = in.u8();
    int integrity = in.u8();
    if (status >= STATUSES.length || integrity >= INTEGRITIES.length) {
      return false;
    }
    solution.status = STATUSES[status];
    solution.integrity = INTEGRITIES[integrity];
    int flags = in.u8();
    solution.heightAided = (flags & 1) != 0;
    differential = (flags & 2) != 0;
    solution.converged = (flags & 4) != 0;
    visible = in.u8();
    used = in.u8();
    for (int i = 0; i < 4; i++) {
      solution.position[i] = in.f64();
    }
    for (int i = 0; i < 4; i++) {
      solution.velocity[i] = in.f32();
    }
    for (int i = 0; i < dop.length; i++) {
      dop[i] = in.f32();
    }
    readTriangle(in, solution.covariance);
    readTriangle(in, solution.velocityCovariance);
    solution.horizontalProtection = in.f32();
    solution.verticalProtection = in.f32();
    for (int i = 0; i < dropped.length; i++) {
      dropped[i] = in.i32();
    }
    tracked = in.u8();
    for (int i = 0; i < Math.min(tracked, MAX); i++) {
      prn[i] = in.u8();
      use[i] = USES[Math.min(in.u8(), USES.length - 1)];
      azimuth[i] = in.u16();
      elevation[i] = (short) in.u16();
    }
    solution.note = in.text(in.u8());
    return InertialBlock.read(in, solution) && tracked <= MAX;
  }
}
