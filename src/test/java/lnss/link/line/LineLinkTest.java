package lnss.link.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import lnss.firmware.wire.MessageType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineLinkTest {
  private static final byte[] FIX = {0x15, 7, 0, 0};

  /** A connection that gives what it is fed, and throws when it is fed an exception. */
  private static final class Fed implements Connection {
    final BlockingQueue<Object> incoming = new LinkedBlockingQueue<>();
    final BlockingQueue<byte[]> written = new LinkedBlockingQueue<>();
    volatile boolean refusesWrites;

    @Override
    public byte[] read() throws IOException {
      Object next = take(incoming);
      if (next instanceof IOException closed) {
        throw closed;
      }
      if (next instanceof RuntimeException bug) {
        throw bug;
      }
      return (byte[]) next;
    }

    @Override
    public void write(byte[] message) {
      if (refusesWrites) {
        throw new IllegalStateException("the driver broke");
      }
      written.add(message);
    }

    @Override
    public void close() {
      incoming.add(new IOException("closed"));
    }
  }

  private final BlockingQueue<Fed> connections = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final LineLink link = new LineLink("line", 0, () -> take(connections));

  private static <T> T take(BlockingQueue<T> queue) throws IOException {
    try {
      T next = queue.poll(30, TimeUnit.SECONDS);
      if (next == null) {
        throw new IOException("nothing came");
      }
      return next;
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  private Fed connect() {
    var fed = new Fed();
    connections.add(fed);
    link.awaitConnected(Duration.ofSeconds(30));
    assertThat(link.isConnected()).isTrue();
    return fed;
  }

  @ParameterizedTest
  @ValueSource(strings = {"read", "client", "write"})
  void anUncheckedExceptionCostsTheConnectionAndNotTheLink(String where) throws IOException {
    try (link) {
      link.start(out -> (type, id, bytes, length) -> heard.add(type + " " + 49 / id));
      Fed first = connect();
      switch (where) {
        case "read" -> first.incoming.add(new IllegalStateException("the driver broke"));
        case "client" -> first.incoming.add(new byte[] {0x15, 0});
        default -> {
          first.refusesWrites = true;
          link.accept(MessageType.FIX, 7, FIX, FIX.length);
        }
      }
      for (int look = 0; look < 10_000 && link.isConnected(); look++) {
        LockSupport.parkNanos(1_000_000);
      }
      assertThat(link.isConnected()).isFalse();
      assertThat(link.failure()).containsAnyOf("the driver broke", "/ by zero", "closed");

      Fed second = connect();
      second.incoming.add(FIX);
      assertThat(take(heard)).isEqualTo("FIX 7");
      link.accept(MessageType.FIX, 7, FIX, FIX.length);
      assertThat(take(second.written)).isEqualTo(FIX);
    }
  }
}
