package lnss.board.nmea;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fazecast.jSerialComm.SerialPort;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Endpoint;
import lnss.io.Threads;
import lnss.link.line.Serial;
import org.jspecify.annotations.Nullable;

/**
 * Where NMEA goes. A file gets every epoch; a serial port or TCP client that cannot keep up loses
 * whole epochs, the oldest first.
 */
public final class NmeaOutlet implements Consumer<String>, AutoCloseable {
  public static final String HELP =
      "NMEA 0183 to serial:PORT[:BAUD], tcp:[HOST:]PORT (listens) or file:PATH (appends).";

  private static final int MAX_CLIENTS = 8;
  private static final int BACKLOG = 256;

  private final List<BlockingQueue<byte[]>> listeners = new CopyOnWriteArrayList<>();
  private final List<Closeable> opened = new CopyOnWriteArrayList<>();
  private final String target;
  private @Nullable OutputStream file;
  private volatile @Nullable Breakdown failure;

  /** serial:PORT[:BAUD], tcp:[HOST:]PORT to listen on, or file:PATH to append to. */
  public NmeaOutlet(String where) {
    target = where.substring(where.indexOf(':') + 1);
    switch (where.substring(0, where.indexOf(':') + 1)) {
      case "serial:" -> openSerial();
      case "tcp:" -> listen(Endpoint.parse("--nmea", target));
      case "file:" -> openFile();
      default ->
          throw new BadInput(
              "--nmea "
                  + BadInput.quote(where)
                  + " is not an outlet. Write serial:PORT[:BAUD], tcp:[HOST:]PORT or file:PATH.");
    }
  }

  private void openFile() {
    try {
      file =
          Files.newOutputStream(
              Path.of(target), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      opened.add(file);
    } catch (IOException e) {
      throw Breakdown.unwritable(Path.of(target), e);
    }
  }

  private void openSerial() {
    Serial serial = Serial.parse("--nmea", target);
    String name = serial.name();
    SerialPort port;
    try {
      port = serial.open();
    } catch (IOException e) {
      throw serial.unavailable(e);
    }
    opened.add(port::closePort);
    serve(
        port.getOutputStream(),
        1,
        serial.nanosPerByte(),
        e ->
            failure =
                new Breakdown(
                    "the serial port "
                        + name
                        + " failed: "
                        + Breakdown.reason(e)
                        + ". Check the cable."));
  }

  private void listen(InetSocketAddress address) {
    try {
      var server = new ServerSocket(address.getPort(), MAX_CLIENTS, address.getAddress());
      opened.add(server);
      Threads.daemon(
              "nmea-accept",
              () -> {
                while (!server.isClosed()) {
                  try {
                    Socket client = server.accept();
                    if (listeners.size() < MAX_CLIENTS) {
                      serve(client.getOutputStream(), BACKLOG, 0, left -> {});
                    } else {
                      client.close();
                    }
                  } catch (IOException closing) {
                    // The loop's condition tells whether it was the server or one client.
                  }
                }
              })
          .start();
    } catch (IOException e) {
      throw Endpoint.unavailable(address, e);
    }
  }

  /**
   * A write returns once the driver has the bytes, so it is paced here, or they would grow old
   * there.
   */
  private void serve(
      OutputStream stream, int backlog, double nanosPerByte, Consumer<Exception> ended) {
    var queue = new ArrayBlockingQueue<byte[]>(backlog);
    listeners.add(queue);
    Threads.daemon(
            "nmea-write",
            () -> {
              try (stream) {
                while (true) {
                  byte[] epoch = queue.take();
                  long sent = System.nanoTime() + (long) (nanosPerByte * epoch.length);
                  stream.write(epoch);
                  TimeUnit.NANOSECONDS.sleep(sent - System.nanoTime());
                }
              } catch (IOException | InterruptedException e) {
                listeners.remove(queue);
                ended.accept(e);
              }
            })
        .start();
  }

  @Override
  public void accept(String sentences) {
    byte[] bytes = sentences.getBytes(US_ASCII);
    for (BlockingQueue<byte[]> queue : listeners) {
      while (!queue.offer(bytes)) {
        queue.poll();
      }
    }
    try {
      if (file != null) {
        file.write(bytes);
      }
    } catch (IOException e) {
      failure = Breakdown.unwritable(Path.of(target), e);
    }
  }

  /** Throws if the file or the serial port has failed. */
  public void check() {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void close() {
    for (int waited = 0;
        waited < 100 && listeners.stream().anyMatch(queue -> !queue.isEmpty());
        waited++) {
      LockSupport.parkNanos(10_000_000);
    }
    try {
      for (Closeable each : opened) {
        each.close();
      }
    } catch (IOException e) {
      throw Breakdown.unwritable(Path.of(target), e);
    }
  }
}
