package lnss.rig.delivery;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import lnss.board.host.ReceiverHost;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.link.line.Line;
import lnss.link.line.LineLink;

/**
 * A transport on which the user's receiver sits at the end of a line. The bridge subscribes in the
 * device's place, carries the bytes on unchanged, and publishes what comes back.
 */
public final class DeviceBridge implements Transport, AutoCloseable {
  private final Transport inner;
  private final Line line;
  private final LineLink end;
  private final Link client;

  public DeviceBridge(Transport inner, Line line) {
    this.inner = inner;
    this.line = line;
    end = line.toDevice();
    client = inner.joinInside(ReceiverHost.subscriptions(0), out -> this::forward);
    end.start(out -> this::takeBack);
    client.awaitConnected(Duration.ofSeconds(6));
    // Only a moment: a device that is not there yet is waited for as any other is.
    end.awaitConnected(Duration.ofMillis(300));
  }

  private void forward(MessageType type, int id, byte[] bytes, int length) {
    // A base does not need its own corrections back.
    if (type != MessageType.CORRECTION || id != 0) {
      end.accept(type, id, bytes, length);
    }
  }

  /**
   * Banners and echoes stop here. What looks like a fix goes on, for the rig to say what is wrong
   * with it.
   */
  private void takeBack(MessageType type, int id, byte[] bytes, int length) {
    boolean whole = Crc24q.of(bytes, length) == 0 && length > 8;
    if (type == MessageType.CORRECTION && whole && id == 0) {
      client.accept(type, 0, bytes, length);
    } else if (bytes[0] == Packet.tag(MessageType.FIX)
        || (whole
            && length >= Fix.SHORTEST
            && type != MessageType.OBSERVATION
            && type != MessageType.SENSORS
            && type != MessageType.ANNOUNCEMENT)) {
      client.accept(MessageType.FIX, 0, bytes, length);
    }
  }

  double nanosPerByte() {
    return end.nanosPerByte();
  }

  /** After a long silence. */
  void revive() {
    if (line.isTcp()) {
      end.renew();
    }
  }

  /** Where the device is, and why it cannot be reached if that is known. */
  String whereabouts() {
    return end.address() + (end.isConnected() ? "" : " (" + end.failure() + ")");
  }

  boolean addsReturns() {
    return end.addsReturns();
  }

  String advice() {
    return line.serial().isPresent()
        ? "Check the cable, the baud rate, and that it frames its messages by COBS"
        : "Check that it listens at that address";
  }

  @Override
  public Link join(List<Subscription> subscriptions, UnaryOperator<Port> other) {
    return inner.join(subscriptions, other);
  }

  @Override
  public Link joinInside(List<Subscription> subscriptions, UnaryOperator<Port> other) {
    return inner.joinInside(subscriptions, other);
  }

  @Override
  public String address() {
    return inner.address();
  }

  @Override
  public void close() {
    client.close();
    end.close();
  }
}
