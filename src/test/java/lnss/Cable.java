package lnss;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;
import lnss.board.host.ReceiverHost;
import lnss.io.Durations;
import lnss.io.Threads;
import lnss.link.Link;
import lnss.link.line.Line;
import lnss.plugin.AlgorithmSpec;

/** A TCP relay on loopback that behaves as a serial cable: it can be slow, noisy, or pulled. */
public final class Cable implements AutoCloseable {
  public final AtomicLong carried = new AtomicLong();
  public volatile boolean pulled;

  private final ServerSocket server = new ServerSocket(0, 4, InetAddress.getLoopbackAddress());
  private final int baud;
  private final IntUnaryOperator change;

  /** A baud rate of 0 is no limit. The change is applied to each byte; -1 drops it. */
  public Cable(int farPort, int baud, IntUnaryOperator change) throws IOException {
    this.baud = baud;
    this.change = change;
    Threads.daemon(
            "cable",
            () -> {
              while (!server.isClosed()) {
                try {
                  Socket near = server.accept();
                  var far = new Socket(InetAddress.getLoopbackAddress(), farPort);
                  Threads.daemon("cable-out", () -> carry(near, far)).start();
                  Threads.daemon("cable-back", () -> carry(far, near)).start();
                } catch (IOException closing) {
                  // The loop's condition tells.
                }
              }
            })
        .start();
  }

  public static int freePort() throws IOException {
    try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  public String address() {
    return "tcp:127.0.0.1:" + server.getLocalPort();
  }

  private void carry(Socket from, Socket to) {
    byte[] buffer = new byte[baud == 0 ? 4096 : 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      long free = System.nanoTime();
      for (int count = from.getInputStream().read(buffer);
          count >= 0;
          count = from.getInputStream().read(buffer)) {
        carried.addAndGet(count);
        // Half a millisecond of credit makes up for waking late.
        free =
            Math.max(free, System.nanoTime() - 500_000)
                + (baud == 0 ? 0 : count * 10_000_000_000L / baud);
        TimeUnit.NANOSECONDS.sleep(free - System.nanoTime());
        var out = new ByteArrayOutputStream();
        for (int i = 0; i < count && !pulled; i++) {
          int value = change.applyAsInt(buffer[i] & 255);
          out.write(new byte[] {(byte) value}, 0, value < 0 ? 0 : 1);
        }
        to.getOutputStream().write(out.toByteArray());
      }
    } catch (IOException | InterruptedException hungUp) {
      // Closing both ends passes that on.
    }
  }

  /** The built-in receiver at the far end of a line. */
  public static Link receiver(String line) {
    return new Line(line)
        .asDevice()
        .start(
            out ->
                new ReceiverHost(
                    0,
                    run -> new AlgorithmSpec(run.algorithm(), run.settings(), null),
                    Durations.SECOND,
                    () -> null,
                    null,
                    out));
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
