package lnss.world.user;

import lnss.api.Solution;

/** One answer in a receiver's log. Whatever the log leaves out is NaN. */
public final class LoggedFix {
  public final Solution solution = new Solution();
  final long line;

  /** Seconds from the start. */
  public double time;

  /**
   * Whether the receiver says that the position does not come from signals, as in dead reckoning.
   */
  public boolean estimated;

  public int used;

  /** Whether the log gives {@link #used}, which is otherwise 0. */
  public boolean hasUsed;

  public double hdop = Double.NaN;

  /** How far the log may have rounded that down. */
  public double hdopRounding;

  LoggedFix(double time, long line) {
    this.time = time;
    this.line = line;
    solution.status = Solution.Status.NO_CONVERGENCE;
  }

  LoggedFix place(double[] position) {
    System.arraycopy(position, 0, solution.position, 0, 3);
    solution.status = Solution.Status.FIX;
    return this;
  }

  public boolean hasPosition() {
    return solution.status == Solution.Status.FIX;
  }
}
