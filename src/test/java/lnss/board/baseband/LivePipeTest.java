package lnss.board.baseband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import lnss.io.Notice;
import lnss.io.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LivePipeTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 65_536, 1_000_003})
  void everyBytePassesThroughASmallBufferInOrder(int size) throws IOException {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    try (var buffered = new ReadAhead(new ByteArrayInputStream(bytes), 0)) {
      assertThat(buffered.readAllBytes()).isEqualTo(bytes);
    }
  }

  @Test
  void aFailureOfTheSourceIsNoEndOfTheSamples() {
    var broken =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("unplugged");
          }

          @Override
          public int read(byte[] bytes, int at, int most) throws IOException {
            return read();
          }
        };
    try (var buffered =
        new ReadAhead(
            new SequenceInputStream(new ByteArrayInputStream(new byte[70_000]), broken), 0)) {
      assertThatThrownBy(buffered::readAllBytes).hasMessage("unplugged");
    }
  }

  @Test
  void onlyABacklogBeyondTheBufferIsWarnedOfAndOnlyOnce() {
    List<Notice> told = new ArrayList<>();
    var backlog =
        new Backlog(
            1,
            new Progress() {
              @Override
              public void tell(Notice notice) {
                told.add(notice);
              }
            });
    // Time that was to spare cannot be saved up.
    backlog.add(0, 100);
    backlog.add(1.5, 0.75);
    backlog.add(0.25, 0.5);
    assertThat(told).isEmpty();
    backlog.add(1, 0.25);
    backlog.add(1, 0.25);
    assertThat(told).hasSize(1);
    assertThat(backlog.most).isEqualTo(2);
  }
}
