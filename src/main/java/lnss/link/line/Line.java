package lnss.link.line;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lnss.io.BadInput;
import lnss.io.Endpoint;

/** What {@code --device} names: a serial port, or a TCP or UDP address. */
public final class Line {
  private static final String OPTION = "--device";
  private static final int CONNECT_MILLIS = 4000;

  private final String text;
  private final String kind;
  private final String place;

  public Line(String text) {
    this.text = text;
    kind = text.substring(0, text.indexOf(':') + 1).toLowerCase(Locale.ROOT);
    place = text.substring(kind.length());
    if (!List.of("serial:", "tcp:", "udp:").contains(kind)) {
      throw new BadInput(
          OPTION
              + " "
              + BadInput.quote(text)
              + " is not a line. Write serial:PORT[:BAUD], tcp:HOST:PORT or udp:HOST:PORT.");
    }
  }

  public Optional<Serial> serial() {
    return kind.equals("serial:") ? Optional.of(Serial.parse(OPTION, place)) : Optional.empty();
  }

  /** Whether a connection can die in silence, so that a new one is worth trying. */
  public boolean isTcp() {
    return kind.equals("tcp:");
  }

  /** The rig's end, which calls the device. A serial port must be there already. */
  public LineLink toDevice() {
    return serial()
        .map(this::overSerial)
        .orElseGet(
            () -> {
              InetSocketAddress named = Endpoint.remote(OPTION, place);
              return new LineLink(
                  text,
                  0,
                  () -> isTcp() ? call(Endpoint.resolve(named)) : send(Endpoint.resolve(named)));
            });
  }

  /** The device's end, which listens. */
  public LineLink asDevice() {
    return serial()
        .map(this::overSerial)
        .orElseGet(
            () -> {
              InetSocketAddress address = Endpoint.parse(OPTION, place);
              try {
                return isTcp()
                    ? listen(address)
                    : opened(0, () -> new DatagramConnection(new DatagramSocket(address), null));
              } catch (IOException e) {
                throw Endpoint.unavailable(address, e);
              }
            });
  }

  private LineLink overSerial(Serial serial) {
    LineLink.Opener opener =
        () -> {
          SerialCable cable = serial.open();
          return new StreamConnection(cable.in(), cable.out(), cable);
        };
    try {
      return opened(serial.nanosPerByte(), opener);
    } catch (IOException e) {
      throw serial.unavailable(e);
    }
  }

  /** The first connection is made at once, so that a mistake shows before anything starts. */
  private LineLink opened(double nanosPerByte, LineLink.Opener opener) throws IOException {
    return new LineLink(text, nanosPerByte, opener).having(opener.open());
  }

  private static Connection call(InetSocketAddress address) throws IOException {
    var socket = new Socket();
    try {
      socket.connect(address, CONNECT_MILLIS);
      return StreamConnection.of(socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** For a device on this machine, it listens on loopback only. */
  private static Connection send(InetSocketAddress address) throws IOException {
    return new DatagramConnection(
        new DatagramSocket(
            0, address.getAddress().isLoopbackAddress() ? address.getAddress() : null),
        address);
  }

  private LineLink listen(InetSocketAddress address) throws IOException {
    return new LineLink(
        text, 0, new TcpListener(new ServerSocket(address.getPort(), 4, address.getAddress())));
  }

  @Override
  public String toString() {
    return text;
  }
}
