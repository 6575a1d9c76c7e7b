package lnss.rig.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import lnss.Fixtures;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import org.junit.jupiter.api.Test;

class ForgeryTest {
  private final byte[] whole = Bench.fix(3, fix -> {});

  private static Drop flaw(byte[] bytes) {
    return new Packet().open(MessageType.FIX, bytes, bytes.length);
  }

  @Test
  void anyOneBitCanBeFlipped() {
    int bits = 8 * whole.length;
    for (int bit = 0; bit < bits; bit++) {
      BitSet changed = BitSet.valueOf(Forgery.flipped(whole, (bit + 0.5) / bits));
      changed.xor(BitSet.valueOf(whole));
      assertThat(changed.stream()).containsExactly(bit);
    }
  }

  @Test
  void aCutMessageIsNeitherEmptyNorWhole() {
    assertThat(Forgery.truncated(whole, 0)).containsExactly(whole[0]);
    assertThat(Forgery.truncated(whole, Math.nextDown(1.0)))
        .isEqualTo(Arrays.copyOf(whole, whole.length - 1));
  }

  @Test
  void anExtendedMessageIsSoundAndKeepsItsFields() {
    byte[] longer = Forgery.extended(whole);
    assertThat(flaw(longer)).isNull();
    assertThat(Arrays.copyOfRange(longer, 4, whole.length - 3))
        .isEqualTo(Arrays.copyOfRange(whole, 4, whole.length - 3));
    assertThat(Arrays.copyOfRange(longer, whole.length - 3, longer.length - 3))
        .hasSize(7)
        .containsOnly(0xA5);
  }

  @Test
  void anotherVersionOrRunHasAGoodCrc() {
    byte[] newer = Forgery.ofOtherVersion(whole);
    assertThat(newer[0]).isEqualTo((byte) 0xF5);
    assertThat(Crc24q.of(newer, newer.length)).isZero();
    assertThat(Fixtures.opened(MessageType.FIX, Forgery.ofOtherRun(whole)).run())
        .isEqualTo(Bench.RUN | Integer.MIN_VALUE);
    assertThat(flaw(whole)).as("the original").isNull();
  }
}
