package lnss.link.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32;
import lnss.firmware.wire.MessageType;
import lnss.io.BadInput;
import org.jspecify.annotations.Nullable;

/** Streams a recording, up to its last whole record. */
public final class Recording implements AutoCloseable {
  private static final int MAX_RECORD = 1 << 20;
  private static final RecordingEntry.Kind[] KINDS = RecordingEntry.Kind.values();

  private final Path path;
  private final DataInputStream in;
  private final String scenario;
  private long position = Recorder.MAGIC.length() + 1L;
  private boolean finished;

  /** The path only names the stream in messages. */
  public Recording(Path path, InputStream bytes) throws IOException {
    this.path = path;
    in = new DataInputStream(new BufferedInputStream(bytes, 65_536));
    if (!new String(in.readNBytes(Recorder.MAGIC.length()), US_ASCII).equals(Recorder.MAGIC)) {
      throw new BadInput(path + " is not a recording. Make one with lnss run --record FILE.");
    }
    int format = in.read();
    if (format > Recorder.FORMAT) {
      throw new BadInput(
          path
              + " is in recording format "
              + format
              + ", and this lnss reads up to "
              + Recorder.FORMAT
              + ". Update lnss.");
    }
    RecordingEntry first = next();
    if (first == null) {
      throw new BadInput(path + " ends before its first record. Record the run again.");
    }
    scenario = first.text();
  }

  public static Recording open(Path path) {
    try {
      InputStream bytes = Files.newInputStream(path);
      try {
        return new Recording(path, bytes);
      } catch (IOException | BadInput e) {
        bytes.close();
        throw e;
      }
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }

  public Path path() {
    return path;
  }

  public String scenario() {
    return scenario;
  }

  /** Bytes of whole records read so far. */
  public long position() {
    return position;
  }

  /** Once the end is reached: what to tell the user if the file was cut or damaged. */
  public Optional<String> damage() {
    return finished
        ? Optional.empty()
        : Optional.of(
            path
                + " is cut short or damaged after byte "
                + position
                + "; all before that was read");
  }

  /** Null at the end, and at a record that is not whole. */
  public @Nullable RecordingEntry next() {
    try {
      byte[] head = new byte[Recorder.HEAD];
      in.readFully(head);
      int length = ByteBuffer.wrap(head).getInt(3);
      if (length < 0 || length > MAX_RECORD) {
        return null;
      }
      byte[] bytes = in.readNBytes(length);
      var crc = new CRC32();
      crc.update(head);
      crc.update(bytes);
      if (in.readInt() != (int) crc.getValue()
          || (head[0] & 255) >= KINDS.length
          || (head[1] & 255) > MessageType.ALL.size()) {
        return null;
      }
      position += head.length + length + 4;
      finished = KINDS[head[0]] == RecordingEntry.Kind.END;
      return new RecordingEntry(
          KINDS[head[0]], MessageType.ALL.get(Math.max(0, head[1] - 1)), head[2] & 255, bytes);
    } catch (EOFException cut) {
      return null;
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }
}
