package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class AnnouncementTest {
  private static Announcement announcement(
      double x, String algorithm, Map<String, String> settings) {
    return new Announcement(
        Layout.RUN,
        Layout.ID,
        -5_000_000_000L,
        250,
        37,
        255,
        5.5,
        -40,
        120,
        3,
        new double[] {x, 2, 3},
        algorithm,
        settings,
        null);
  }

  private static Layout layout() {
    return new Layout(1)
        .i64(-5_000_000_000L, 250)
        .u8(37, 255)
        .f64(5.5, -40, 120, 3, 1, 2, 3)
        .text("kalman")
        .u8(1)
        .text("höhe")
        .text("2");
  }

  @Test
  void everyFieldIsWrittenWhereTheProtocolPutsIt() {
    assertThat(announcement(1, "kalman", Map.of("höhe", "2")).write(new Packet()).copy())
        .isEqualTo(layout().bytes());
  }

  @Test
  void everyFieldIsReadThoughALaterReleaseAddsBytes() {
    assertThat(Announcement.read(layout().u8(9, 9).opened()))
        .usingRecursiveComparison()
        .isEqualTo(announcement(1, "kalman", Map.of("höhe", "2")));
  }

  @Test
  void aBodyThatIsOneByteShortIsRefused() {
    assertThat(Announcement.read(layout().cut().opened())).isNull();
  }

  @Test
  void onlyASurveyedReceiverIsABase() {
    assertThat(announcement(0, "", Map.of()).isBase()).isTrue();
    assertThat(announcement(Double.NaN, "", Map.of()).isBase()).isFalse();
  }

  @Test
  void anotherAlgorithmChangesNothingElse() {
    assertThat(announcement(1, "raim", Map.of()).withAlgorithm("rtk", Map.of("a", "b")))
        .usingRecursiveComparison()
        .isEqualTo(announcement(1, "rtk", Map.of("a", "b")));
  }
}
