package lnss.world.user;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * Picks the NMEA 0183 sentences that tell of a time or a fix out of a file, whatever else lies
 * between them. It reads bytes and drops zeros, which also undoes UTF-16 and UTF-32.
 */
final class NmeaSentences implements AutoCloseable {
  /** The standard allows 82 characters, and receivers that give more decimals exceed that. */
  private static final int LONGEST = 400;

  /** A log may open with this many bytes of other messages. */
  private static final int PREAMBLE = 1 << 20;

  private static final Pattern SENTENCE =
      Pattern.compile(
          "([A-OQ-Z][A-Z](GGA|GNS|RMC|GLL|ZDA),[^*]*)(?:\\*(\\p{XDigit}{2}).*|(\\*.*))?");

  /** The first field is the address: the talker and the type. */
  record Sentence(String type, List<String> fields, long line) {
    /** Blank past the last one. */
    String field(int index) {
      return index < fields.size() ? fields.get(index).strip() : "";
    }

    String time() {
      return field(type.equals("GLL") ? 5 : 1);
    }

    /** The index of the latitude, which its side and the longitude follow. */
    int latitudeField() {
      return type.equals("GLL") ? 1 : type.equals("RMC") ? 3 : 2;
    }

    /** Whether it is of a type that has the height. */
    boolean isFull() {
      return type.equals("GGA") || type.equals("GNS");
    }
  }

  private final Path path;
  private final InputStream in;
  private final LeftOut leftOut;
  private final byte[] buffer = new byte[8192];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int limit;
  private long budget = Long.MAX_VALUE;
  private long line = 1;
  private int last;

  /** Once a sentence has had a checksum, one without has been cut short. */
  private boolean checksums;

  NmeaSentences(Path path, LeftOut leftOut) {
    this.path = path;
    this.leftOut = leftOut;
    try {
      in = Files.newInputStream(path);
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
  }

  static boolean recognises(Path path) {
    var damaged = new LeftOut();
    try (var sentences = new NmeaSentences(path, damaged)) {
      sentences.budget = PREAMBLE;
      return sentences.next() != null || !damaged.toString().isEmpty();
    }
  }

  /** The next whole one, or null at the end. */
  @Nullable Sentence next() {
    while (last >= 0) {
      if (last != '$') {
        advance();
        continue;
      }
      long at = line;
      text.setLength(0);
      for (advance();
          last >= ' ' && last <= '~' && last != '$' && text.length() < LONGEST;
          advance()) {
        text.append((char) last);
      }
      Sentence sentence = parse(at);
      if (sentence != null) {
        return sentence;
      }
    }
    return null;
  }

  private @Nullable Sentence parse(long at) {
    Matcher match = SENTENCE.matcher(text);
    if (!match.matches()) {
      return null;
    }
    var sentence = new Sentence(match.group(2), List.of(match.group(1).split(",", -1)), at);
    boolean checked = match.group(3) != null;
    if (checked
        && Integer.parseInt(match.group(3), 16)
            != match.group(1).chars().reduce(0, (sum, c) -> sum ^ c)) {
      leftOut.add("with a wrong checksum", at);
      return null;
    }
    // The height and the separation come before the last field that is required here.
    if (!checked
        && (checksums
            || (sentence.isFull() && match.group(4) == null && sentence.fields.size() < 12))) {
      leftOut.add("cut short", at);
      return null;
    }
    checksums |= checked;
    return sentence;
  }

  private void advance() {
    int before = last;
    do {
      if (position >= limit) {
        fill();
      }
      last = limit < 0 ? -1 : buffer[position++] & 255;
    } while (last == 0);
    line += last == '\r' || (last == '\n' && before != '\r') ? 1 : 0;
  }

  private void fill() {
    try {
      limit = budget > 0 ? in.read(buffer) : -1;
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    }
    budget -= limit;
    position = 0;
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
