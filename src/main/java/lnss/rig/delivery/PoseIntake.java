package lnss.rig.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import lnss.rig.event.EventLog;
import lnss.world.user.LivePose;

/** Hands poses to their vehicles, and warns of the first that is not sound. */
final class PoseIntake {
  private final EventLog log;
  private boolean warned;

  PoseIntake(EventLog log) {
    this.log = log;
  }

  /** Returns whether the pose was sound. The time is in nanoseconds. */
  boolean take(LivePose vehicle, Inbox.Message message, long now) {
    boolean sound = vehicle.take(new String(message.bytes(), UTF_8), now / 1e9);
    if (!sound && !warned) {
      log.warn(
          now,
          "a pose was dropped. Send JSON with latitude_deg, longitude_deg and height_m in range");
      warned = true;
    }
    return sound;
  }
}
