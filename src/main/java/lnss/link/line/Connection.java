package lnss.link.line;

import java.io.Closeable;
import java.io.IOException;

/** One spell of a line being up. Closing it makes a blocked call throw. */
interface Connection extends Closeable {
  /** Blocks until a message comes. */
  byte[] read() throws IOException;

  void write(byte[] message) throws IOException;

  /** Whether the other end is known to turn each byte 0A into 0D 0A. */
  default boolean addsReturns() {
    return false;
  }
}
