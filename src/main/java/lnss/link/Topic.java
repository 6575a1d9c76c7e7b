package lnss.link;

import lnss.wire.Channel;

/** What to subscribe to. */
public record Topic(Channel channel, int id) {
  public static final int ANY = -1;

  public static Topic all(Channel channel) {
    return new Topic(channel, ANY);
  }
}
