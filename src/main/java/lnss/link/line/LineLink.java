package lnss.link.line;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Port;
import lnss.io.Breakdown;
import lnss.io.Threads;
import lnss.link.Link;
import lnss.link.Transport;
import org.jspecify.annotations.Nullable;

/**
 * One end of a line, which keeps itself up. A line has no topics, so a message's type and ID are
 * read from its own first bytes.
 */
public final class LineLink implements Link {
  private static final int MAX_UNSENT = 1024;
  private static final long RETRY_MILLIS = 200;

  /** Makes the next connection, and may block until the other end comes. */
  interface Opener extends Closeable {
    Connection open() throws IOException;

    @Override
    default void close() throws IOException {}
  }

  private final String address;
  private final double nanosPerByte;
  private final Opener opener;
  private final BlockingQueue<byte[]> unsent = new ArrayBlockingQueue<>(MAX_UNSENT);
  private final Thread writer = Threads.daemon("line-write", this::write);
  private final AtomicReference<@Nullable Connection> standby = new AtomicReference<>();
  private Port in = Port.NONE;
  private volatile @Nullable Connection connection;
  private volatile String failure = "no answer";
  private volatile boolean closed;

  LineLink(String address, double nanosPerByte, Opener opener) {
    this.address = address;
    this.nanosPerByte = nanosPerByte;
    this.opener = opener;
  }

  /** As {@link Transport#join}, for all that comes. */
  public Link start(UnaryOperator<Port> client) {
    in = client.apply(this);
    writer.start();
    Threads.daemon("line-read", this::stayUp).start();
    return this;
  }

  private void stayUp() {
    while (!closed) {
      try (Connection fresh = next()) {
        connection = fresh;
        while (!closed) {
          byte[] message = fresh.read();
          in.accept(
              typeOf(message), message.length > 1 ? message[1] & 255 : 0, message, message.length);
        }
      } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
        failure = reason(e);
      } finally {
        connection = null;
      }
      unsent.clear();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
    }
  }

  /** What has no type of ours passes for an observation, so that the receiver counts it. */
  private static MessageType typeOf(byte[] message) {
    int index = (message[0] & 15) - 1;
    return index >= 0 && index < MessageType.ALL.size() && MessageType.ALL.get(index).isBinary()
        ? MessageType.ALL.get(index)
        : MessageType.OBSERVATION;
  }

  /** A driver or a client that throws costs the connection, as a broken cable does. */
  private static String reason(Throwable thrown) {
    return thrown instanceof IOException
        ? Breakdown.reason(thrown)
        : String.valueOf(Breakdown.explained(thrown).getMessage());
  }

  private Connection next() throws IOException {
    Connection ready = standby.getAndSet(null);
    return ready != null ? ready : opener.open();
  }

  private void write() {
    while (!closed) {
      try {
        byte[] message = unsent.take();
        Connection current = connection;
        if (current != null) {
          current.write(message);
        }
      } catch (IOException | RuntimeException e) {
        failure = reason(e);
        drop();
      } catch (InterruptedException closing) {
        return;
      }
    }
  }

  /** Nothing is retained on a line, so there is nothing for an empty message to withdraw. */
  @Override
  public void accept(MessageType type, int id, byte[] bytes, int length) {
    if (length > 0 && connection != null) {
      unsent.offer(Arrays.copyOf(bytes, length));
    }
  }

  /**
   * A connection can be dead without a sign. It is given up only for a new one, since some ends
   * take just one.
   */
  public void renew() {
    if (isConnected() && standby.get() == null) {
      Threads.daemon(
              "line-renew",
              () -> {
                try {
                  standby.set(opener.open());
                  drop();
                } catch (IOException | RuntimeException e) {
                  failure = reason(e);
                }
              })
          .start();
    }
  }

  /** Starts with a connection that is already made. */
  LineLink having(Connection first) {
    standby.set(first);
    return this;
  }

  private void drop() {
    Connection current = connection;
    try {
      if (current != null) {
        current.close();
      }
    } catch (IOException | RuntimeException alreadyGone) {
      // The reader finds that out too.
    }
  }

  /** Whether the other end is known to turn each byte 0A into 0D 0A. */
  public boolean addsReturns() {
    Connection current = connection;
    return current != null && current.addsReturns();
  }

  /** 0 unless the line has a baud rate. */
  public double nanosPerByte() {
    return nanosPerByte;
  }

  @Override
  public void awaitConnected(Duration patience) {
    for (long end = System.nanoTime() + patience.toNanos();
        !isConnected() && end - System.nanoTime() > 0; ) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public boolean isConnected() {
    return connection != null;
  }

  @Override
  public String failure() {
    return failure;
  }

  @Override
  public void close() {
    closed = true;
    writer.interrupt();
    try {
      opener.close();
    } catch (IOException alreadyGone) {
      // There is nothing left to release.
    }
    drop();
  }
}
