package lnss.link;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import lnss.wire.Channel;
import lnss.wire.Port;

/** Delivers each message by a direct call, before sending returns. One thread. */
public final class MemoryNetwork implements Network, Link {
  private static final int IDS = 256;

  private final Port[][] subscribers = new Port[Channel.ALL.size() * IDS][0];

  @Override
  public Link join(List<Topic> topics, UnaryOperator<Port> client) {
    Port in = client.apply(this);
    for (Topic topic : topics) {
      for (int id = 0; id < IDS; id++) {
        int slot = topic.channel().ordinal() * IDS + id;
        if (topic.id() == Topic.ANY || topic.id() == id) {
          subscribers[slot] = Arrays.copyOf(subscribers[slot], subscribers[slot].length + 1);
          subscribers[slot][subscribers[slot].length - 1] = in;
        }
      }
    }
    return this;
  }

  @Override
  public void accept(Channel channel, int id, byte[] bytes, int length) {
    for (Port subscriber : subscribers[channel.ordinal() * IDS + id]) {
      subscriber.accept(channel, id, bytes, length);
    }
  }

  @Override
  public String address() {
    return "memory";
  }
}
