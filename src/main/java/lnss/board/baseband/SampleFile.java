package lnss.board.baseband;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Progress;
import lnss.radio.SampleDecoder;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.radio.TrueSignal;
import org.jspecify.annotations.Nullable;

/** A file or a pipe of samples, and what is known of it. */
public final class SampleFile {
  private static final int CHUNK = 1 << 16;

  /** Takes samples, each as I and then Q. */
  interface Taker {
    void take(short[] iq, int samples);
  }

  /** Null for standard input. */
  public final @Nullable Path data;

  public final @Nullable Sigmf meta;

  /** {@code -}, a file of samples, either file of a SigMF pair, or a folder of lnss iq. */
  public SampleFile(Path named) {
    String name =
        (Files.isDirectory(named) ? named.resolve("signal" + Sigmf.DATA) : named).toString();
    if (name.endsWith(".sigmf")) {
      throw new BadInput(
          name + " is a SigMF archive. Unpack it with tar, and name its " + Sigmf.DATA + " file.");
    }
    String stem = name.replaceFirst("\\.sigmf-(data|meta)$", "");
    data = name.equals("-") ? null : Path.of(stem.equals(name) ? name : stem + Sigmf.DATA);
    if (data != null && !Files.isReadable(data)) {
      throw BadInput.unreadable(
          data,
          Files.exists(data) ? new AccessDeniedException(name) : new NoSuchFileException(name));
    }
    meta =
        stem.equals(name) || !Files.exists(Path.of(stem + Sigmf.META))
            ? null
            : Sigmf.read(Path.of(stem + Sigmf.META));
  }

  /** The table that lnss iq wrote with these samples. */
  Optional<Path> truth() {
    return Optional.ofNullable(meta != null && meta.isOurs() ? data : null)
        .map(file -> file.resolveSibling(TrueSignal.FILE))
        .filter(Files::exists);
  }

  /** Returns the number of samples. */
  long play(Sampling sampling, Taker taker, Progress progress) {
    int size = sampling.format().bytes;
    var decoder = new SampleDecoder(sampling.format());
    byte[] bytes = new byte[CHUNK * size];
    long samples = 0;
    try (InputStream in =
        data == null
            ? new FileInputStream(FileDescriptor.in)
            : new FileInputStream(data.toFile())) {
      progress.begin(
          "track, ms",
          data != null && Files.isRegularFile(data)
              ? milliseconds(Files.size(data) / size, sampling)
              : -1);
      for (int read = bytes.length; read == bytes.length && !progress.cancelled(); ) {
        read = in.readNBytes(bytes, 0, bytes.length);
        taker.take(decoder.decode(bytes, read / size), read / size);
        progress.advance(
            milliseconds(samples + read / size, sampling) - milliseconds(samples, sampling));
        samples += read / size;
        if (read % size != 0) {
          progress.warn(
              this + " ends within a sample. It may be cut short, or have another format");
        }
      }
    } catch (IOException e) {
      throw new BadInput("cannot read " + this + ": " + Breakdown.reason(e) + ". Check the path.");
    } catch (NumberFormatException e) {
      throw new BadInput(
          this
              + " holds NaN or infinity soon after sample "
              + samples
              + ". Check that its format is f32.");
    }
    if (samples == 0 && !progress.cancelled()) {
      throw new BadInput(this + " holds no samples. Check what wrote it.");
    }
    return samples;
  }

  private static long milliseconds(long samples, Sampling sampling) {
    return (long) (1000 * (double) samples / sampling.rate());
  }

  @Override
  public String toString() {
    return Objects.toString(data, "standard input");
  }
}
