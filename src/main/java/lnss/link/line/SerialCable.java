package lnss.link.line;

import com.fazecast.jSerialComm.SerialPort;
import java.io.Closeable;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.locks.LockSupport;

/**
 * An open serial port. The library discards unsent bytes when it closes a port, so this waits for
 * them first.
 */
public final class SerialCable implements Closeable {
  /**
   * Beyond the time that the bytes take, a port that does not move is waited for this long, in
   * nanoseconds.
   */
  private static final long PATIENCE = 1_000_000_000;

  /** A USB adapter may hold bytes back for this long, in nanoseconds. */
  private static final long LATENCY = 20_000_000;

  private final SerialPort port;
  private final double nanosPerByte;

  /** When the last byte that was written will have left, by {@link System#nanoTime}. */
  private volatile long sent = System.nanoTime();

  private volatile boolean writing;

  SerialCable(SerialPort port, double nanosPerByte) {
    this.port = port;
    this.nanosPerByte = nanosPerByte;
  }

  InputStream in() {
    return port.getInputStream();
  }

  /** For one thread. */
  public OutputStream out() {
    return new FilterOutputStream(port.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        // A pseudo-terminal takes bytes faster than its baud rate, so earlier writes are left to
        // the driver's count.
        sent = System.nanoTime() + (long) (nanosPerByte * length) + LATENCY;
        writing = true;
        try {
          out.write(bytes, from, length);
        } finally {
          writing = false;
        }
      }
    };
  }

  @Override
  public void close() {
    long giveUp = Math.max(0, sent - System.nanoTime()) + System.nanoTime() + PATIENCE;
    while ((writing || sent - System.nanoTime() > 0 || port.bytesAwaitingWrite() > 0)
        && giveUp - System.nanoTime() > 0) {
      LockSupport.parkNanos(1_000_000);
    }
    port.closePort();
  }
}
