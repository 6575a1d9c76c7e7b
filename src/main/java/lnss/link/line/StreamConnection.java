package lnss.link.line;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;

/** Framed messages over a serial port or a socket. */
final class StreamConnection implements Connection {
  private final InputStream in;
  private final OutputStream out;
  private final Closeable owner;
  private final Deframer frames = new Deframer();
  private final byte[] buffer = new byte[1024];
  private int position;
  private int limit;

  StreamConnection(InputStream in, OutputStream out, Closeable owner) {
    this.in = in;
    this.out = out;
    this.owner = owner;
  }

  static StreamConnection of(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    return new StreamConnection(socket.getInputStream(), socket.getOutputStream(), socket);
  }

  @Override
  public byte[] read() throws IOException {
    while (true) {
      if (position == limit) {
        position = 0;
        limit = in.read(buffer);
      }
      if (limit < 0) {
        throw new EOFException("the other end closed it");
      }
      byte[] message = position < limit ? frames.take(buffer[position++] & 255) : null;
      if (message != null) {
        return message;
      }
    }
  }

  @Override
  public void write(byte[] message) throws IOException {
    out.write(Cobs.frame(message, message.length));
  }

  @Override
  public void close() throws IOException {
    owner.close();
  }

  @Override
  public boolean addsReturns() {
    return frames.addsReturns();
  }
}
