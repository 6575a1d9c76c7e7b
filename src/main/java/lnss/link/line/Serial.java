package lnss.link.line;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.Breakdown;

/**
 * A serial port by name, at 8N1 without flow control.
 *
 * @param dtr whether Data Terminal Ready is raised while the port is open
 * @param rts whether Request To Send is raised while the port is open
 */
public record Serial(String name, int baud, boolean dtr, boolean rts) {
  /** A start bit, eight of data and a stop bit. */
  private static final int BITS_PER_BYTE = 10;

  /** PORT or PORT:BAUD, which may be followed by ",dtr=off" and ",rts=off". */
  public static Serial parse(String option, String text) {
    Matcher parts =
        Pattern.compile("(?i)(.+?)(?::(\\d{1,9}))?((?:,(?:dtr|rts)=(?:on|off))*)").matcher(text);
    // A name may hold "=", but one that holds a misspelt or misplaced setting is a mistake.
    boolean valid =
        parts.matches() && !parts.group(1).matches("(?i).*(,\\s*(dtr|rts)\\b|:\\d+,).*");
    int baud = !valid ? 0 : parts.group(2) == null ? 115_200 : Integer.parseInt(parts.group(2));
    if (baud < 300 || baud > 20_000_000) {
      throw new BadInput(
          option
              + " "
              + BadInput.quote("serial:" + text)
              + " is not a serial port. Write serial:PORT[:BAUD][,dtr=off][,rts=off], with 300 to 20000000 baud.");
    }
    String lines = parts.group(3).toLowerCase(Locale.ROOT);
    return new Serial(parts.group(1), baud, !lines.contains("dtr=off"), !lines.contains("rts=off"));
  }

  public double nanosPerByte() {
    return 1e9 * BITS_PER_BYTE / baud;
  }

  /**
   * The exception's message is the cause and the cure. Reads wait for a byte, and writes for all.
   */
  public SerialCable open() throws IOException {
    // The library would look for a missing path's last part under /dev, and open another port.
    if (name.contains("/") && !Files.exists(Path.of(name))) {
      throw new IOException("there is no such file. Check its name, and the cable");
    }
    // Otherwise the library tries each ARM build in turn, and the JVM warns of the wrong ones.
    String build =
        Map.of("aarch64", "armv8_64", "arm", "armv6hf").get(System.getProperty("os.arch"));
    if (build != null) {
      System.getProperties().putIfAbsent("os.arch_full", build);
    }
    SerialPort port;
    try {
      port = SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw new IOException("there is no such port. Check its name, and the cable");
    } catch (LinkageError e) {
      throw new IOException(
          "the serial library does not load on "
              + System.getProperty("os.name")
              + " "
              + System.getProperty("os.arch")
              + " ("
              + Breakdown.reason(e).replaceAll("\\s+", " ").strip()
              + "). It needs a temporary or home folder where it may write and run files");
    }
    port.setBaudRate(baud);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 0, 0);
    port.setDTRandRTS(dtr, rts);
    if (!port.openPort()) {
      throw new IOException(refusal(port.getLastErrorCode()));
    }
    return new SerialCable(port, nanosPerByte());
  }

  /** The numbers are errno's, as Linux has them. */
  private static String refusal(int error) {
    return switch (System.getProperty("os.name").equals("Linux") ? error : -1) {
      case 1, 13 ->
          "permission denied. Add this user to the port's group, which is dialout on Debian";
      case 11, 16 -> "another program has it open. Stop that one";
      case 21, 25 -> "it is not a serial port. Check its name";
      case 22 -> "it does not take this baud rate. Choose another";
      default ->
          "the system gave error " + error + ". Check its name, that it is free, and the cable";
    };
  }

  public Breakdown unavailable(IOException cause) {
    return new Breakdown("cannot open the serial port " + name + ": " + cause.getMessage() + ".");
  }
}
