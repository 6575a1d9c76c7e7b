package lnss.radio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Lists the plain files of a tar archive, in the POSIX and the GNU form. The usual library for this
 * would take half of the board's jar.
 */
public final class Tar {
  /** A file, and where its content lies in the archive. */
  public record Entry(String name, long offset, long size) {}

  private static final int BLOCK = 512;
  private static final int MOST_ENTRIES = 10_000;
  private static final int LONGEST_EXTENSION = 65_536;
  private static final Pattern ATTRIBUTE = Pattern.compile("(?m)^\\d+ (path|size)=(.*)$");

  private Tar() {}

  public static boolean begins(byte[] head) {
    return head.length >= BLOCK && text(head, 257, 5).equals("ustar");
  }

  public static List<Entry> list(InputStream in) throws IOException {
    List<Entry> entries = new ArrayList<>();
    // What an extended header has said of the next file.
    Map<String, String> extended = new HashMap<>();
    long offset = 0;
    for (byte[] header = in.readNBytes(BLOCK); begins(header); header = in.readNBytes(BLOCK)) {
      offset += BLOCK;
      byte type = header[156];
      boolean extension = type == 'x' || type == 'L';
      long size = size(header, extension ? Map.of() : extended);
      if (size < 0 || entries.size() == MOST_ENTRIES || (extension && size > LONGEST_EXTENSION)) {
        throw new IOException("the archive is damaged, or has over " + MOST_ENTRIES + " files");
      }
      byte[] content = in.readNBytes(extension ? (int) size : 0);
      if (type == 'L') {
        extended.put("path", text(content, 0, content.length));
      } else if (type == 'x') {
        ATTRIBUTE
            .matcher(new String(content, UTF_8))
            .results()
            .forEach(found -> extended.put(found.group(1), found.group(2)));
      } else {
        if (type == '0' || type == 0) {
          entries.add(new Entry(extended.getOrDefault("path", name(header)), offset, size));
        }
        extended.clear();
      }
      long padded = size + Math.floorMod(-size, BLOCK);
      offset += padded;
      try {
        in.skipNBytes(padded - content.length);
      } catch (EOFException cutShort) {
        break;
      }
    }
    return entries;
  }

  private static String name(byte[] header) {
    // The GNU form, whose mark ends in a space, has other fields in place of the prefix.
    String prefix = header[262] == 0 ? text(header, 345, 155) : "";
    return (prefix.isEmpty() ? "" : prefix + "/") + text(header, 0, 100);
  }

  /** Negative if it cannot be read. The GNU form gives a size of 8 GiB or more in binary. */
  private static long size(byte[] header, Map<String, String> extended) {
    try {
      return extended.containsKey("size")
          ? Long.parseLong(extended.get("size"))
          : header[124] < 0
              ? new BigInteger(Arrays.copyOfRange(header, 128, 136)).longValue()
              : Long.parseLong(text(header, 124, 12).strip(), 8);
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  private static String text(byte[] bytes, int at, int length) {
    return new String(bytes, at, length, UTF_8).split("\0", 2)[0];
  }
}
