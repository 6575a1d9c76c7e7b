package lnss.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import lnss.wire.Channel;

/** One record of a recording. The channel means something only for a message. */
public record Item(Kind kind, Channel channel, int id, byte[] bytes) {
  /** The order is the code in the file. */
  public enum Kind {
    /** The resolved scenario, as TOML. */
    SCENARIO,
    /** The bytes as they went over the link. */
    MESSAGE,
    /** What one station's epoch is scored against. */
    TRUTH,
    /** JSON: a line of the event log. */
    EVENT,
    /** JSON: how the run ended. */
    END
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  public boolean isMessage(Channel wanted) {
    return kind == Kind.MESSAGE && channel == wanted;
  }
}
