package lnss.link.memory;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Port;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;

/** Delivers each message by a direct call, before sending returns. One thread. */
public final class MemoryTransport implements Transport, Link {
  private static final int IDS = 256;

  private final Port[][] subscribers = new Port[MessageType.ALL.size() * IDS][];

  public MemoryTransport() {
    Arrays.fill(subscribers, new Port[0]);
  }

  @Override
  public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
    Port in = client.apply(this);
    for (Subscription topic : subscriptions) {
      for (int id = 0; id < IDS; id++) {
        int slot = topic.type().ordinal() * IDS + id;
        if (topic.id() == Subscription.ANY || topic.id() == id) {
          subscribers[slot] = Arrays.copyOf(subscribers[slot], subscribers[slot].length + 1);
          subscribers[slot][subscribers[slot].length - 1] = in;
        }
      }
    }
    return this;
  }

  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    for (Port subscriber : subscribers[type.ordinal() * IDS + id]) {
      subscriber.accept(type, id, bytes, length);
    }
  }

  @Override
  public boolean isImmediate() {
    return true;
  }

  @Override
  public String address() {
    return "memory";
  }
}
