package lnss.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a command puts its results. Files appear whole or not at all. */
public record OutputFolder(Path path) {
  /**
   * A new folder under runs/, or the one asked for. A folder with files in it needs {@code force}.
   */
  public static OutputFolder create(@Nullable Path wanted, String command, boolean force) {
    Path runs = WorkingFolder.resolve("runs");
    try {
      if (wanted == null) {
        return new OutputFolder(fresh(Files.createDirectories(runs), command));
      }
      if (Files.exists(wanted) && !Files.isDirectory(wanted)) {
        throw new BadInput(wanted + " is a file. Give --out a folder.");
      }
      try (Stream<Path> files = Files.list(Files.createDirectories(wanted))) {
        if (!force && files.findAny().isPresent()) {
          throw new BadInput(
              wanted + " already holds files. Choose another --out, or add --force to overwrite.");
        }
      }
      return new OutputFolder(wanted);
    } catch (IOException | UncheckedIOException e) {
      throw Breakdown.unwritable(wanted == null ? runs : wanted, new IOException(e));
    }
  }

  private static Path fresh(Path parent, String command) throws IOException {
    String name =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss")
                .withZone(ZoneOffset.UTC)
                .format(Instant.now())
            + "-"
            + command;
    for (int attempt = 1; ; attempt++) {
      try {
        return Files.createDirectory(parent.resolve(attempt == 1 ? name : name + "-" + attempt));
      } catch (FileAlreadyExistsException taken) {
        // Another run started in the same second: take the next name.
      }
    }
  }

  /** Letters that this system's locale cannot put in a name are percent-encoded. */
  public Path file(String name) {
    try {
      return path.resolve(name);
    } catch (InvalidPathException unmappable) {
      return path.resolve(URLEncoder.encode(name, UTF_8));
    }
  }

  public OutputFolder child(String name) {
    return create(file(name), name, true);
  }

  /** Produces a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public void write(String name, String text) {
    write(name, out -> out.write(text.getBytes(UTF_8)));
  }

  public void write(String name, Content content) {
    Path draft = file(name + ".part");
    try {
      try {
        try (OutputStream out = Files.newOutputStream(draft)) {
          content.writeTo(out);
        }
        Files.move(draft, file(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw Breakdown.unwritable(file(name), e);
    }
  }

  public void rename(String from, String to) {
    try {
      Files.move(file(from), file(to), StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw Breakdown.unwritable(file(to), e);
    }
  }

  public void delete(String name) {
    try {
      Files.deleteIfExists(file(name));
    } catch (IOException e) {
      throw Breakdown.unwritable(file(name), e);
    }
  }
}
