package lnss.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a user's text file line by line, in whatever encoding and line ending it was saved. */
public final class TextFile implements AutoCloseable {
  public static final int MAX_LINE = 65_536;
  private static final int SNIFF = 65_536;
  private static final int HEAD_LINES = 200;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private final Path path;
  private final Reader reader;
  private final char[] buffer = new char[8192];
  private int position;
  private int limit;
  private boolean afterReturn;
  private boolean unfinished;
  private long line;

  public TextFile(Path path, InputStream bytes) throws IOException {
    this.path = path;
    reader = decode(path, bytes);
  }

  private static Reader decode(Path path, InputStream bytes) throws IOException {
    var in = new BufferedInputStream(bytes, SNIFF);
    in.mark(SNIFF);
    byte[] head = in.readNBytes(SNIFF);
    in.reset();
    if (head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] == 3) {
      throw new BadInput(
          path + " is a workbook or an archive, not text. Save it as CSV or plain text.");
    }
    if (head.length > 1 && head[0] == 0x1F && head[1] == (byte) 0x8B) {
      throw new BadInput(path + " is compressed. Unpack it with gunzip.");
    }
    return new InputStreamReader(in, encoding(head));
  }

  /** The file's text after any byte order mark, for a format that is not made of lines. */
  public static BufferedReader reader(Path path) throws IOException {
    return withoutMark(open(path).reader);
  }

  /** The same for the bytes of a file that has been opened, or that lies within another. */
  public static BufferedReader reader(Path path, InputStream bytes) throws IOException {
    return withoutMark(decode(path, bytes));
  }

  private static BufferedReader withoutMark(Reader whole) throws IOException {
    var text = new BufferedReader(whole);
    text.mark(1);
    if (text.read() != 0xFEFF) {
      text.reset();
    }
    return text;
  }

  /** The first characters: enough to tell a file's format, however long its lines are. */
  public static String opening(Path path) {
    try (Reader text = reader(path)) {
      CharBuffer some = CharBuffer.allocate(SNIFF);
      while (some.hasRemaining() && text.read(some) >= 0) {
        // A read may return fewer than there are.
      }
      return some.flip().toString();
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }

  public static TextFile open(Path path) {
    try {
      InputStream bytes = Files.newInputStream(path);
      try {
        return new TextFile(path, bytes);
      } catch (IOException | BadInput e) {
        bytes.close();
        throw e;
      }
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }

  /** The whole file, with Unix line ends. */
  public static String read(Path path, int maxCharacters) {
    var text = new StringBuilder();
    try (TextFile file = open(path)) {
      for (String next = file.next(); next != null; next = file.next()) {
        if (text.append(next).append('\n').length() > maxCharacters) {
          throw new BadInput(
              path
                  + " is longer than the limit of "
                  + maxCharacters
                  + " characters. Is it the right file?");
        }
      }
    }
    return text.toString();
  }

  /** Keys and numbers are ASCII, so a wrong guess among legacy code pages can only touch labels. */
  private static Charset encoding(byte[] head) {
    if (head.length >= 4) {
      int mark = ByteBuffer.wrap(head).getInt();
      if (mark == 0xFFFE0000) {
        return Charset.forName("UTF-32LE");
      }
      if (mark == 0xFEFF) {
        return Charset.forName("UTF-32BE");
      }
      if (mark >>> 16 == 0xFFFE || (head[1] == 0 && head[3] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if (mark >>> 16 == 0xFEFF || (head[0] == 0 && head[2] == 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    boolean cutShort = head.length == SNIFF;
    var result =
        UTF_8.newDecoder().decode(ByteBuffer.wrap(head), CharBuffer.allocate(SNIFF), !cutShort);
    return result.isError() ? Charset.forName("windows-1252") : UTF_8;
  }

  /** The first lines that are not blank, stripped: enough to tell a file's layout. */
  public static List<String> head(Path path) {
    List<String> lines = new ArrayList<>();
    try (TextFile file = open(path)) {
      for (String next = file.next();
          next != null && lines.size() < HEAD_LINES;
          next = file.next()) {
        if (!next.isBlank()) {
          lines.add(next.strip());
        }
      }
    }
    return lines;
  }

  /** The next line, or null at the end. */
  public @Nullable String next() {
    line++;
    // Most lines are plain ASCII, and lie whole in the buffer.
    int from =
        afterReturn && position < limit && buffer[position] == '\n' ? position + 1 : position;
    int to = from;
    while (to < limit && ((buffer[to] >= ' ' && buffer[to] <= '~') || buffer[to] == '\t')) {
      to++;
    }
    if (to < limit && (buffer[to] == '\n' || buffer[to] == '\r')) {
      afterReturn = buffer[to] == '\r';
      position = to + 1;
      return new String(buffer, from, to - from);
    }
    var text = new StringBuilder();
    for (int c = read(); c >= 0; c = read()) {
      boolean secondHalf = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (secondHalf || c == 0xFEFF || c == 0x1A) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return text.toString();
      }
      if (c == 0) {
        if (line > 1 && onlyZerosFollow()) {
          break;
        }
        throw problem("this is binary data, not text. Is it the right file?");
      }
      if (text.length() == MAX_LINE) {
        throw problem(
            "the line is longer than the limit of "
                + MAX_LINE
                + " characters. Is it the right file?");
      }
      text.append(c == 0xA0 ? ' ' : (char) c);
    }
    unfinished = !text.isEmpty();
    return text.isEmpty() ? null : text.toString();
  }

  /**
   * Whether the line last read is the file's last and has no line end, as when a logger lost power.
   */
  public boolean isUnfinished() {
    return unfinished;
  }

  /** A file system may leave zeros at the end of a file that was open when the power failed. */
  private boolean onlyZerosFollow() {
    int c = read();
    while (c == 0) {
      c = read();
    }
    return c < 0;
  }

  private int read() {
    if (position >= limit) {
      try {
        limit = reader.read(buffer);
      } catch (IOException e) {
        throw BadInput.unreadable(path, e);
      }
      position = 0;
    }
    return limit < 0 ? -1 : buffer[position++];
  }

  /** A finite number on the current line. Takes Fortran's D exponent and the typographic minus. */
  public double number(String name, String text) {
    return number(name, text, line);
  }

  /** The same on an earlier line. */
  public double number(String name, String text, long at) {
    return number(path, at, name, text);
  }

  /** The same on a line of any file. */
  public static double number(Path path, long at, String name, String text) {
    String plain = text.strip().replace('\u2212', '-').replace('D', 'E').replace('d', 'e');
    double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw BadInput.at(
          path,
          at,
          name + " is " + BadInput.quote(text.strip()) + ", not a number. Write it like 1234.5.");
    }
    return value;
  }

  /** The number of the line last read, from 1. */
  public long line() {
    return line;
  }

  /** A complaint about the line last read. */
  public BadInput problem(String what) {
    return BadInput.at(path, line, what);
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }
}
