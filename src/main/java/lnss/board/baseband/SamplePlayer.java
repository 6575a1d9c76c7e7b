package lnss.board.baseband;

import java.io.IOException;
import java.io.InputStream;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.radio.Dataset;
import lnss.radio.SampleDecoder;
import lnss.radio.Sampling;

/**
 * Plays a dataset's samples in order, in flat memory. Zeros stand in for samples that are known to
 * have been lost, so that the receiver's clock stays right.
 */
final class SamplePlayer {
  private static final int BLOCK = 1 << 16;

  /** Takes samples, each as I and then Q. */
  interface Taker {
    void take(short[] iq, int samples);
  }

  /** Hears that the metadata gives so many seconds as lost, from that time on. */
  interface Gaps {
    void lost(double time, double seconds);
  }

  private final String name;
  private final Sampling sampling;
  private final Taker taker;
  private final Gaps gaps;
  private final Progress progress;
  private final SampleDecoder decoder;
  private final int width;
  private final byte[] bytes;
  private long samples;

  /** The bytes that the stream may still give. */
  private long left;

  SamplePlayer(String name, Sampling sampling, Taker taker, Gaps gaps, Progress progress) {
    this.gaps = gaps;
    this.name = name;
    this.sampling = sampling;
    this.taker = taker;
    this.progress = progress;
    decoder = new SampleDecoder(sampling.format());
    width = sampling.format().bytes();
    bytes = new byte[BLOCK * width];
  }

  /**
   * Returns the number of samples.
   *
   * @param size the dataset's bytes; negative if that is not known
   */
  long play(InputStream in, long size, Dataset dataset) throws IOException {
    left = size < 0 ? Long.MAX_VALUE : size - dataset.trailingBytes();
    progress.begin("track, ms", size < 0 ? -1 : milliseconds(size / width));
    long lost = 0;
    boolean whole = true;
    for (Dataset.Chunk chunk : dataset.chunks()) {
      whole = skip(in, chunk.skippedBytes()) && fill(chunk.lostSamples()) && read(in, chunk);
      if (!whole) {
        break;
      }
      lost += chunk.lostSamples();
    }
    if (whole && !progress.cancelled() && next(in, BLOCK) == BLOCK) {
      progress.warn(
          name
              + " goes on beyond the end that its header states, and the rest was not read. If it is samples, mend the header");
    }
    if (samples == 0 && !progress.cancelled()) {
      throw new BadInput(name + " holds no samples. Check what wrote it.");
    }
    if (lost > 0) {
      progress.warn(
          "the metadata says that "
              + Numbers.plain(Numbers.round(1000 * (double) lost / sampling.rate(), 6))
              + " ms of samples were lost. Zeros stand in for them");
    }
    return samples;
  }

  /** It reads, since a pipe cannot seek. */
  private boolean skip(InputStream in, long count) throws IOException {
    for (long rest = count; rest > 0; rest -= bytes.length) {
      if (next(in, rest) < Math.min(rest, bytes.length)) {
        warnOfAnEarlyEnd();
        return false;
      }
    }
    return true;
  }

  private boolean fill(long count) {
    if (count > 0) {
      gaps.lost((double) samples / sampling.rate(), (double) count / sampling.rate());
    }
    short[] zeros = new short[2 * (int) Math.min(count, BLOCK)];
    for (long rest = count; rest > 0 && !progress.cancelled(); rest -= BLOCK) {
      hand(zeros, (int) Math.min(rest, BLOCK));
    }
    return !progress.cancelled();
  }

  /** Returns false if the stream has ended before the chunk. */
  private boolean read(InputStream in, Dataset.Chunk chunk) throws IOException {
    for (long rest = chunk.bytes(); rest > 0 && !progress.cancelled(); rest -= bytes.length) {
      int read = next(in, rest);
      try {
        hand(decoder.decode(bytes, read / width), read / width);
      } catch (NumberFormatException e) {
        throw new BadInput(
            name
                + " holds NaN or infinity soon after sample "
                + samples
                + ". Check that its format is "
                + sampling.format().word()
                + ".");
      }
      boolean ended = read < Math.min(rest, bytes.length);
      if (read % width != 0) {
        progress.warn(name + " ends within a sample. It may be cut short, or have another format");
      } else if (ended && chunk.bytes() != Dataset.Chunk.REST) {
        warnOfAnEarlyEnd();
      }
      if (ended) {
        return chunk.bytes() == Dataset.Chunk.REST;
      }
    }
    return true;
  }

  private int next(InputStream in, long most) throws IOException {
    int read =
        in.readNBytes(bytes, 0, (int) Math.max(0, Math.min(Math.min(most, left), bytes.length)));
    left -= read;
    return read;
  }

  private void warnOfAnEarlyEnd() {
    progress.warn(name + " is shorter than its header or metadata says. It may be cut short");
  }

  private void hand(short[] iq, int count) {
    taker.take(iq, count);
    progress.advance(milliseconds(samples + count) - milliseconds(samples));
    samples += count;
  }

  private long milliseconds(long count) {
    return (long) (1000 * (double) count / sampling.rate());
  }
}
