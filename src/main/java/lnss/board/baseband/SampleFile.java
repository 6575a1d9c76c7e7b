package lnss.board.baseband;

import java.io.ByteArrayInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Progress;
import lnss.radio.Dataset;
import lnss.radio.SampleHeaders;
import lnss.radio.Sampling;
import lnss.radio.Sigmf;
import lnss.radio.SigmfReader;
import lnss.radio.Tar;
import lnss.radio.TrueSignal;
import org.jspecify.annotations.Nullable;

/**
 * A file or a pipe of samples, and what is known of it: from SigMF metadata beside it, or else from
 * its content.
 */
public final class SampleFile implements AutoCloseable {
  /** The seconds of a pipe's samples that may wait, if an eighth of the heap holds them. */
  private static final double BUFFERED_SECONDS = 2;

  /** The most seconds by which the receiver was behind real time; NaN unless it is a pipe. */
  double backlog = Double.NaN;

  /** Null for standard input. */
  public final @Nullable Path data;

  public final @Nullable Sigmf meta;

  private Dataset dataset = Dataset.BARE;
  private InputStream in = InputStream.nullInputStream();

  /** The bytes of the dataset; negative if that is not known. */
  private long size = -1;

  /** {@code -}, a file of samples, either file of a SigMF pair, or a folder of lnss iq. */
  public SampleFile(Path named) {
    String name =
        (Files.isDirectory(named) ? named.resolve("signal" + Sigmf.DATA) : named).toString();
    String stem = name.replaceFirst("\\.sigmf-(data|meta)$", "");
    Path beside = Path.of(stem + Sigmf.META);
    SigmfReader described = stem.equals(name) || !Files.exists(beside) ? null : describe(beside);
    Path usual = Path.of(stem.equals(name) ? name : stem + Sigmf.DATA);
    data =
        name.equals("-")
            ? null
            : described == null
                ? usual
                : described.datasetName.map(beside::resolveSibling).orElse(usual);
    if (data != null && !Files.isReadable(data)) {
      throw BadInput.unreadable(
          data,
          Files.exists(data) ? new AccessDeniedException(name) : new NoSuchFileException(name));
    }
    try {
      size = data != null && Files.isRegularFile(data) ? Files.size(data) : -1;
      if (described == null) {
        described = recognise();
      } else {
        in = openRaw();
      }
    } catch (IOException e) {
      close();
      throw unreadable(e);
    } catch (BadInput e) {
      close();
      throw e;
    }
    meta = described == null ? null : described.meta;
    dataset = described == null ? dataset : described.dataset;
  }

  private static SigmfReader describe(Path file) {
    try (InputStream text = Files.newInputStream(file)) {
      return new SigmfReader(file, text);
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    }
  }

  private InputStream openRaw() throws IOException {
    return data == null
        ? new FileInputStream(FileDescriptor.in)
        : new FileInputStream(data.toFile());
  }

  /** Opens the content from its start, through gzip if need be. */
  private void open() throws IOException {
    in.close();
    in = openRaw();
    byte[] mark = peek(3);
    if (mark.length == 3 && mark[0] == 0x1F && mark[1] == (byte) 0x8B && mark[2] == 8) {
      in = new GZIPInputStream(in, SampleHeaders.LONGEST);
      size = -1;
    }
  }

  private byte[] peek(int count) throws IOException {
    var again = new PushbackInputStream(in, count);
    in = again;
    byte[] head = again.readNBytes(count);
    again.unread(head);
    return head;
  }

  /** Leaves the stream at the start of the dataset. Returns the metadata of an archive. */
  private @Nullable SigmfReader recognise() throws IOException {
    open();
    byte[] head = peek(SampleHeaders.LONGEST);
    if (!Tar.begins(head)) {
      dataset = SampleHeaders.read(toString(), head, size);
      return null;
    }
    if (data == null || !Files.isRegularFile(data)) {
      throw new BadInput(this + " is an archive, which cannot be read from a pipe. Name its file.");
    }
    List<Tar.Entry> entries = Tar.list(in);
    // macOS adds a hidden file of the same name to each one.
    List<Tar.Entry> metas =
        entries.stream()
            .filter(entry -> entry.name().matches("(.*/)?(?!\\._)[^/]*\\.sigmf-meta"))
            .toList();
    if (metas.size() != 1) {
      throw new BadInput(
          this + " holds " + metas.size() + " SigMF recordings. Unpack it with tar, and name one.");
    }
    String name = metas.get(0).name();
    seek(metas.get(0));
    byte[] text = in.readNBytes((int) Math.min(size, SigmfReader.MAX_CHARACTERS + 1));
    var described = new SigmfReader(data, new ByteArrayInputStream(text));
    String wanted =
        described
            .datasetName
            .map(own -> name.substring(0, name.lastIndexOf('/') + 1) + own)
            .orElse(name.substring(0, name.lastIndexOf('.')) + Sigmf.DATA);
    seek(
        entries.stream()
            .filter(entry -> entry.name().equals(wanted))
            .findAny()
            .orElseThrow(
                () ->
                    new BadInput(
                        this
                            + " lacks "
                            + BadInput.quote(wanted)
                            + ". Pack it with its samples.")));
    return described;
  }

  private void seek(Tar.Entry entry) throws IOException {
    open();
    in.skipNBytes(entry.offset());
    size = entry.size();
  }

  /** The form that the file states; null for bare samples. */
  public @Nullable Sampling stated() {
    return dataset.sampling();
  }

  /** The PRNs that it may hold; empty if it does not say. */
  public List<Integer> prns() {
    return meta != null && meta.isOurs() ? meta.prns() : dataset.prns();
  }

  /** The table that lnss iq wrote with these samples. */
  Optional<Path> truth() {
    return Optional.ofNullable(meta != null && meta.isOurs() ? data : null)
        .filter(file -> file.toString().endsWith(Sigmf.DATA))
        .map(file -> file.resolveSibling(TrueSignal.FILE))
        .filter(Files::exists);
  }

  /** Call it once. Returns the number of samples, with any that are known to have been lost. */
  long play(
      Sampling sampling, SamplePlayer.Taker taker, SamplePlayer.Gaps gaps, Progress progress) {
    try {
      return data != null && Files.isRegularFile(data)
          ? new SamplePlayer(toString(), sampling, taker, gaps, progress).play(in, size, dataset)
          : playLive(sampling, taker, gaps, progress);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** A pipe may come from a radio, which does not wait. */
  private long playLive(
      Sampling sampling, SamplePlayer.Taker taker, SamplePlayer.Gaps gaps, Progress progress)
      throws IOException {
    double bytesASecond = sampling.rate() * sampling.format().bytes();
    long capacity =
        Math.min((long) (BUFFERED_SECONDS * bytesASecond), Runtime.getRuntime().maxMemory() / 8);
    var behind = new Backlog((double) capacity / bytesASecond, progress);
    SamplePlayer.Taker timed =
        (iq, samples) -> {
          long began = System.nanoTime();
          taker.take(iq, samples);
          behind.add((System.nanoTime() - began) / 1e9, samples / sampling.rate());
          backlog = behind.most;
        };
    try (var buffered = new ReadAhead(in, capacity)) {
      return new SamplePlayer(toString(), sampling, timed, gaps, progress)
          .play(buffered, size, dataset);
    }
  }

  private BadInput unreadable(IOException cause) {
    return new BadInput(
        "cannot read " + this + ": " + Breakdown.reason(cause) + ". Check the file.", cause);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  @Override
  public String toString() {
    return Objects.toString(data, "standard input");
  }
}
