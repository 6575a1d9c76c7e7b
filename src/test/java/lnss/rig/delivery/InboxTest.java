package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Durations;
import lnss.io.Threads;
import org.junit.jupiter.api.Test;

class InboxTest {
  private final Inbox inbox = new Inbox();

  @Test
  void aFloodIsDroppedAndTheFirstMessagesKeepTheirOrder() {
    IntStream.range(0, 2000).forEach(id -> inbox.accept(MessageType.FIX, id, new byte[1], 1));
    assertThat(
            Stream.generate(() -> inbox.take(0)).takeWhile(Objects::nonNull).map(Inbox.Message::id))
        .isEqualTo(IntStream.range(0, 1024).boxed().toList());
  }

  @Test
  void itCopiesEachMessageAndCutsOneThatIsTooLong() {
    byte[] buffer = new byte[2 * Packet.MAX_BYTES];
    long before = System.nanoTime();
    inbox.accept(MessageType.FIX, 0, buffer, 0);
    inbox.accept(MessageType.FIX, 0, buffer, 2);
    inbox.accept(MessageType.FIX, 0, buffer, buffer.length);
    buffer[0] = 1;
    Inbox.Message first = inbox.take(1);
    assertThat(first.bytes()).containsExactly(0, 0);
    assertThat(first.arrival()).isBetween(before, System.nanoTime());
    assertThat(inbox.take(1).bytes()).hasSize(Packet.MAX_BYTES + 1);
  }

  @Test
  void anInterruptionEndsAWaitAndIsKept() {
    Thread.currentThread().interrupt();
    assertThat(inbox.take(Durations.DAY)).isNull();
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aWaitEndsWithAMessageFromAnotherThread() {
    Thread waiting = Thread.currentThread();
    Threads.daemon(
            "sender",
            () -> {
              for (int look = 0;
                  look < 5000 && waiting.getState() != Thread.State.TIMED_WAITING;
                  look++) {
                LockSupport.parkNanos(1_000_000);
              }
              inbox.accept(MessageType.FIX, 7, new byte[1], 1);
            })
        .start();
    assertThat(inbox.take(60 * Durations.SECOND).id()).isEqualTo(7);
  }
}
