package lnss.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import lnss.command.Action;
import lnss.command.Console;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.AfsFrame;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.TextFile;
import lnss.radio.Lsisiq;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "lsisiq",
    description = "Write one frame as a sample file of the ESA and CCSDS competition.")
final class LsisiqCommand extends Action {
  private static final int MAX_CHARACTERS = 100_000;
  private static final int BUFFER = 1 << 16;

  @Parameters(
      paramLabel = "BITS",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A file of the 2868 bits of subframes 2 to 4: bytes of 0 and 1, or digits.")
  private Path bits = Path.of("");

  @Option(names = "--prn", paramLabel = "PRN", description = "Whose codes it has.")
  private int prn = 1;

  @Option(names = "--fid", paramLabel = "N", description = "The frame identifier in subframe 1.")
  private int fid;

  @Option(names = "--toi", paramLabel = "N", description = "The time of interval in subframe 1.")
  private int toi;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "It takes 982 MB, unless its name ends in .gz.")
  private Path out = Path.of("");

  @Option(names = "--force", description = "Overwrite the file.")
  private boolean force;

  @Override
  protected int run(Console console) {
    requireRange("--prn", prn, 1, Afs.MAX_PRN);
    requireRange("--fid", fid, 0, 3);
    requireRange("--toi", toi, 0, 99);
    byte[] symbols = AfsFrame.encode(fid, toi, read());
    if (Files.isDirectory(out) || (Files.exists(out) && !force)) {
      throw new BadInput(
          out + " already exists. Give --out another file, or add --force to overwrite a file.");
    }
    if (isTheInput()) {
      throw new BadInput(out + " holds the bits. Give --out another file.");
    }
    Path whole = out.toAbsolutePath();
    String name = String.valueOf(whole.getFileName());
    OutputFolder.create(Objects.requireNonNull(whole.getParent()), "lsisiq", true)
        .write(
            name,
            file -> {
              try (OutputStream stream =
                  name.endsWith(".gz") ? new GZIPOutputStream(file, BUFFER) : file) {
                Lsisiq.write(prn, symbols, stream, console);
              }
            });
    console.close();
    print("Wrote " + out + ": PRN " + prn + ", " + Numbers.bytes(whole.toFile().length()) + "\n");
    return 0;
  }

  private boolean isTheInput() {
    try {
      return Files.exists(out) && Files.isSameFile(out, bits);
    } catch (IOException e) {
      throw BadInput.unreadable(out, e);
    }
  }

  private byte[] read() {
    String digits = digits().replaceAll("[\\s,;\"]", "");
    if (!digits.matches("[01]*") || digits.length() != AfsFrame.DATA_BITS) {
      throw new BadInput(
          bits
              + (digits.matches("[01]*")
                  ? " holds " + digits.length() + " bits"
                  : " holds other values than 0 and 1")
              + ". Give the "
              + AfsFrame.DATA_BITS
              + " bits of subframes 2 to 4 without their CRCs, as bytes or as digits.");
    }
    byte[] values = new byte[digits.length()];
    for (int k = 0; k < values.length; k++) {
      values[k] = (byte) (digits.charAt(k) - '0');
    }
    return values;
  }

  /** A file of bytes would not pass for text. */
  private String digits() {
    try (var in = Files.newInputStream(bits)) {
      String raw = new String(in.readNBytes(MAX_CHARACTERS), ISO_8859_1);
      return raw.chars().allMatch(value -> value <= 1)
          ? raw.replace('\0', '0').replace('\1', '1')
          : TextFile.read(bits, MAX_CHARACTERS);
    } catch (IOException e) {
      throw BadInput.unreadable(bits, e);
    }
  }
}
