package lnss.firmware.wire;

import lnss.api.Solution;

/** The block behind a fix's note: the attitude, the IMU's biases and the use of each sensor. */
final class InertialBlock {
  /** "ATTD", which tells the block from any other bytes that may follow the note. */
  private static final int TAG = 0x41545444;

  private static final Solution.SensorUse[] USES = Solution.SensorUse.values();

  private InertialBlock() {}

  /** A solution that has nothing for the block goes without it. */
  static Packet write(Solution solution, Packet out) {
    boolean wanted = !Double.isNaN(solution.attitude[0]) || !Double.isNaN(solution.imuBias[0]);
    for (Solution.SensorUse use : solution.sensorUse) {
      wanted |= use != Solution.SensorUse.UNUSED;
    }
    if (wanted) {
      out.putInt(TAG);
      put(solution.attitude, out);
      put(solution.attitudeSigma, out);
      put(solution.imuBias, out);
      put(solution.imuBiasSigma, out);
      for (Solution.SensorUse use : solution.sensorUse) {
        out.put(use.ordinal(), 1);
      }
    }
    return out;
  }

  private static void put(double[] values, Packet out) {
    for (double value : values) {
      out.putFloat(value);
    }
  }

  /** Returns false if the block is there, but is cut short or has an unknown code. */
  static boolean read(Packet in, Solution solution) {
    boolean present = in.remaining() >= 4 && in.i32() == TAG;
    boolean known = true;
    take(in, present, solution.attitude);
    take(in, present, solution.attitudeSigma);
    take(in, present, solution.imuBias);
    take(in, present, solution.imuBiasSigma);
    for (int i = 0; i < solution.sensorUse.length; i++) {
      int code = present ? in.u8() : 0;
      known &= code < USES.length;
      solution.sensorUse[i] = USES[code < USES.length ? code : 0];
    }
    return known && in.sufficed();
  }

  private static void take(Packet in, boolean present, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = present ? in.f32() : Double.NaN;
    }
  }
}
