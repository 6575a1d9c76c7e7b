package lnss.rig;

import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import lnss.wire.Channel;
import lnss.wire.Packet;
import lnss.wire.Port;
import org.jspecify.annotations.Nullable;

/** Hands messages from the link's thread to the loop's. It is bounded: a flood is dropped. */
final class Mailbox implements Port {
  static final int CAPACITY = 1024;

  record Letter(Channel channel, int id, byte[] bytes, long arrival) {}

  private final BlockingQueue<Letter> letters = new ArrayBlockingQueue<>(CAPACITY);

  @Override
  public void accept(Channel channel, int id, byte[] bytes, int length) {
    if (length > 0 && length <= Packet.MAX_BYTES) {
      letters.offer(new Letter(channel, id, Arrays.copyOf(bytes, length), System.nanoTime()));
    }
  }

  @Nullable Letter take(long waitNanos) {
    try {
      return waitNanos <= 0 ? letters.poll() : letters.poll(waitNanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }
}
