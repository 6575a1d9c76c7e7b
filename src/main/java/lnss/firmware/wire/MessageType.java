package lnss.firmware.wire;

import java.util.List;

/** The kinds of message. Each message also has an ID, which is a PRN or a receiver's number. */
public enum MessageType {
  ANNOUNCEMENT,
  UPLOAD,
  EPHEMERIS,
  OBSERVATION,
  FIX,
  CORRECTION,
  /** JSON from a vehicle simulator. */
  POSE,
  /** JSON for a vehicle simulator. */
  TICK,
  SENSORS;

  public static final List<MessageType> ALL = List.of(values());

  /** Whether a message holds until the next one, so that an empty one withdraws it. */
  public boolean isLasting() {
    return switch (this) {
      case ANNOUNCEMENT, EPHEMERIS -> true;
      case UPLOAD, OBSERVATION, FIX, CORRECTION, POSE, TICK, SENSORS -> false;
    };
  }

  public boolean isBinary() {
    return switch (this) {
      case ANNOUNCEMENT, UPLOAD, EPHEMERIS, OBSERVATION, FIX, CORRECTION, SENSORS -> true;
      case POSE, TICK -> false;
    };
  }
}
