package lnss.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** SHA-256 digests in hexadecimal, to tell whether something has changed. */
public final class Digests {
  private Digests() {}

  public static String of(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
  }

  public static String of(Path file) {
    MessageDigest digest = sha256();
    try (var in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The version, and the code and data of this build, since checkouts change under one version. */
  public static String program() {
    Path home;
    try {
      home = Path.of(Digests.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
    try (FileSystem jar = Files.isDirectory(home) ? null : FileSystems.newFileSystem(home);
        Stream<Path> files = Files.walk(jar == null ? home.resolve("lnss") : jar.getPath("lnss"))) {
      String all =
          files
              .filter(Files::isRegularFile)
              .map(Digests::of)
              .sorted()
              .collect(Collectors.joining());
      return Build.VERSION + "+" + of(all).substring(0, 12);
    } catch (IOException e) {
      throw BadInput.unreadable(home, e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
