package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MessageTypeTest {
  @Test
  void onlyTheRetainedTopicsLast() {
    assertThat(MessageType.ALL)
        .filteredOn(MessageType::isLasting)
        .containsExactly(MessageType.ANNOUNCEMENT, MessageType.EPHEMERIS);
  }

  @Test
  void onlyPosesAndTicksAreJson() {
    assertThat(MessageType.ALL)
        .filteredOn(type -> !type.isBinary())
        .containsExactly(MessageType.POSE, MessageType.TICK);
  }
}
