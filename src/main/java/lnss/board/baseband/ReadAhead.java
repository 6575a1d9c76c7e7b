package lnss.board.baseband;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import lnss.io.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Empties a pipe on a thread of its own, into a buffer of bounded size. A pipe holds a few
 * milliseconds of samples, and a radio that finds it full drops them.
 */
final class ReadAhead extends InputStream {
  private static final int PIECE = 1 << 16;

  /** A piece of the stream. */
  private static final class Piece {
    final byte[] bytes = new byte[PIECE];
    int start;
    int end;
  }

  private final Deque<Piece> full = new ArrayDeque<>();
  private final Deque<Piece> empty = new ArrayDeque<>();
  private final Thread reader;
  private int unmade;
  private boolean ended;
  private @Nullable IOException failure;

  /** The capacity is in bytes. Its memory is taken only as it is needed. */
  ReadAhead(InputStream source, long capacity) {
    unmade = (int) Math.max(2, capacity / PIECE);
    reader = Threads.daemon("samples", () -> fill(source));
    reader.start();
  }

  private void fill(InputStream source) {
    try {
      for (boolean more = true; more; ) {
        Piece piece = spare();
        piece.start = 0;
        piece.end = source.readNBytes(piece.bytes, 0, PIECE);
        more = piece.end == PIECE;
        offer(piece);
      }
      end(null);
    } catch (IOException e) {
      end(e);
    }
  }

  private synchronized Piece spare() throws InterruptedIOException {
    while (empty.isEmpty() && unmade == 0) {
      await();
    }
    unmade -= empty.isEmpty() ? 1 : 0;
    return empty.isEmpty() ? new Piece() : empty.pop();
  }

  private synchronized void offer(Piece piece) {
    if (piece.end > 0) {
      full.add(piece);
      notifyAll();
    }
  }

  private synchronized void end(@Nullable IOException cause) {
    ended = true;
    failure = cause;
    notifyAll();
  }

  @SuppressWarnings("WaitNotInLoop") // Each caller has the loop.
  private synchronized void await() throws InterruptedIOException {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    }
  }

  @Override
  public synchronized int read(byte[] bytes, int at, int most) throws IOException {
    while (full.isEmpty() && !ended) {
      await();
    }
    if (full.isEmpty()) {
      if (failure != null) {
        throw failure;
      }
      return -1;
    }
    Piece piece = full.element();
    int count = Math.min(most, piece.end - piece.start);
    System.arraycopy(piece.bytes, piece.start, bytes, at, count);
    piece.start += count;
    if (piece.start == piece.end) {
      empty.push(full.remove());
      notifyAll();
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 255;
  }

  /** The source stays open. */
  @Override
  public void close() {
    reader.interrupt();
  }
}
