package lnss.link;

import java.time.Duration;
import lnss.firmware.wire.Port;
import lnss.io.Breakdown;

/** One client's connection. Sending never blocks: what cannot be sent is lost. */
public interface Link extends Port, AutoCloseable {
  /** Throws {@link Breakdown} unless the link is up, with its subscriptions, in that time. */
  default void awaitConnected(Duration patience) {}

  /** For messages to the user. It holds no secret. */
  String address();

  default boolean isConnected() {
    return true;
  }

  /** Whether the other end answers now. It may take a few seconds to find out. */
  default boolean isResponsive() {
    return isConnected();
  }

  /**
   * The broker turned this client down, or its certificate was not accepted: waiting will not help.
   */
  default boolean isRefused() {
    return false;
  }

  /** Why the last try to connect failed, and the cure. */
  default String failure() {
    return "";
  }

  /** Whether it delivers each message within the call, and so has no buffer to overflow. */
  default boolean isImmediate() {
    return false;
  }

  /** Whether this end hosts the broker, and so can drop its other clients. */
  default boolean canDropClients() {
    return false;
  }

  default void dropClients() {}

  @Override
  default void close() {}
}
