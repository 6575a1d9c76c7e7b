package lnss.board.nmea;

import static java.nio.charset.StandardCharsets.US_ASCII;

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
import lnss.link.line.SerialCable;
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
  private double serialNanosPerByte;
  private volatile int longestEpoch;
  private volatile boolean closing;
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
    SerialCable cable;
    try {
      cable = serial.open();
    } catch (IOException e) {
      throw serial.unavailable(e);
    }
    opened.add(cable);
    serialNanosPerByte = serial.nanosPerByte();
    serve(
        cable.out(),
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
                  } catch (IOException gone) {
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
                while (!closing || !queue.isEmpty()) {
                  byte[] epoch = queue.poll(20, TimeUnit.MILLISECONDS);
                  if (epoch != null) {
                    long sent = System.nanoTime() + (long) (nanosPerByte * epoch.length);
                    stream.write(epoch);
                    TimeUnit.NANOSECONDS.sleep(sent - System.nanoTime());
                  }
                }
              } catch (IOException | InterruptedException e) {
                ended.accept(e);
              } finally {
                listeners.remove(queue);
              }
            })
        .start();
  }

  @Override
  public void accept(String sentences) {
    byte[] bytes = sentences.getBytes(US_ASCII);
    longestEpoch = Math.max(longestEpoch, bytes.length);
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
    closing = true;
    // A serial port may have one epoch under way and the last one waiting. A listener that has
    // stalled gets a second more.
    long giveUp = System.nanoTime() + (long) (2 * serialNanosPerByte * longestEpoch + 1e9);
    while (!listeners.isEmpty() && giveUp - System.nanoTime() > 0) {
      LockSupport.parkNanos(1_000_000);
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
