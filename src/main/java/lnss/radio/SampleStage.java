package lnss.radio;

/**
 * One link in the chain that makes samples. Each instance serves one thread, and is given the
 * pieces of a block in order.
 */
interface SampleStage {
  /** The most samples in a piece. So many stay in the first cache all along the chain. */
  int PIECE = 1024;

  /**
   * Changes a piece in place.
   *
   * @param first the place of the piece's first sample in its block
   * @param values I and Q of each sample in turn, in the units of the converter
   */
  void apply(Block block, int first, int count, float[] values);
}
