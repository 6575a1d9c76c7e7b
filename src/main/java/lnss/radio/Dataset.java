package lnss.radio;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the samples lie in a stream of bytes, and what the stream says of them.
 *
 * @param sampling null if it says nothing
 * @param chunks in their order
 * @param trailingBytes those at the stream's end that are no samples
 * @param prns those that it holds; empty if it does not say
 */
public record Dataset(
    @Nullable Sampling sampling, List<Chunk> chunks, long trailingBytes, List<Integer> prns) {
  /** Nothing but samples, in a form that the user must state. */
  public static final Dataset BARE =
      new Dataset(null, List.of(new Chunk(0, 0, Chunk.REST)), 0, List.of());

  /**
   * An unbroken run of samples.
   *
   * @param skippedBytes those before it that are no samples
   * @param lostSamples those that the recorder is known to have lost before it
   * @param bytes its own; {@link #REST} if it goes on to the end
   */
  public record Chunk(long skippedBytes, long lostSamples, long bytes) {
    public static final long REST = Long.MAX_VALUE;
  }
}
