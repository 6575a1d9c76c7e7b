package lnss.rig.delivery;

import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import org.jspecify.annotations.Nullable;

/**
 * Hands messages from the link's thread to the loop's. It is bounded: a flood is dropped.
 *
 * <p>All waiting in this package is done here and timed by its clock, so that a test can put
 * simulated time in their place.
 */
class Inbox implements Port {
  static final int CAPACITY = 1024;

  record Message(MessageType type, int id, byte[] bytes, long arrival) {}

  private final BlockingQueue<Message> messages = new ArrayBlockingQueue<>(CAPACITY);

  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    if (length > 0) {
      // One that is too long is cut, and so fails its length check.

      messages.offer(
          new Message(
              type, id, Arrays.copyOf(bytes, Math.min(length, Packet.MAX_BYTES + 1)), clock()));
    }
  }

  /** In nanoseconds, as {@link System#nanoTime}. */
  long clock() {
    return System.nanoTime();
  }

  @Nullable Message take(long waitNanos) {
    try {
      return waitNanos <= 0 ? messages.poll() : messages.poll(waitNanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }
}
