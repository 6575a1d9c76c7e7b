package lnss.radio;

import java.util.List;

/**
 * All that is needed to make up to one code period of samples. {@link Chain} plans the blocks in
 * order, and any thread may then render any of them.
 *
 * @param number its place in the stream, which picks its noise
 * @param time of its first sample on the front end's clock, s
 * @param phases the mixer's phase noise in cycles, at equal steps from the first sample to the next
 *     block's; empty if there is none
 * @param gainFrom the AGC's gain at the first sample, relative to the stream's first
 * @param gainTo the same at the next block's first sample
 */
@SuppressWarnings("ArrayRecordComponent") // No block is ever compared or changed.
public record Block(
    long number,
    int samples,
    double time,
    List<Ray> rays,
    double[] phases,
    double gainFrom,
    double gainTo) {
  /** The head of the block that follows, as far as its noise is concerned. */
  Block successor() {
    return new Block(number + 1, 0, time, List.of(), phases, gainTo, gainTo);
  }
}
