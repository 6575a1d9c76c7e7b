package lnss.wire;

import java.util.List;

/**
 * The kinds of message. Each has the topic PREFIX/NAME/ID, where ID is a PRN or a receiver's
 * number.
 */
public enum Channel {
  ANNOUNCEMENT("run", true),
  UPLOAD("upload", false),
  EPHEMERIS("ephemeris", true),
  OBSERVATION("observation", false),
  FIX("fix", false),
  CORRECTION("correction", false),
  /** JSON from a vehicle simulator. */
  POSE("pose", false),
  /** JSON for a vehicle simulator. */
  TICK("tick", false);

  public static final List<Channel> ALL = List.of(values());
  public final String topic;

  /** Retained messages are published at QoS 1, the others at QoS 0. */
  public final boolean retained;

  Channel(String topic, boolean retained) {
    this.topic = topic;
    this.retained = retained;
  }

  public boolean isBinary() {
    return this != POSE && this != TICK;
  }
}
