package lnss.embed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/**
 * One epoch of the user: the truth, and the receiver's answer if it came. It is immutable, and what
 * it returns are copies. Vectors are in the Moon-fixed mean-Earth (ME) axes, in metres and seconds.
 */
public final class Epoch {
  private record Answer(Solution solution, int visible, int used, double hdop, double[] errorEnu) {}

  private final int index;
  private final double elapsedS;
  private final double[] position;
  private final double[] velocity;
  private final double[] attitude;
  private final @Nullable Answer answer;
  private final List<Epoch> late;

  /** Copies the truth and the fix, which the rig reuses. The step is in nanoseconds. */
  Epoch(long step, Truth truth, @Nullable Fix fix, List<Epoch> late) {
    index = truth.epoch;
    elapsedS = truth.epoch * step / 1e9;
    position = new double[] {truth.state[0], truth.state[1], truth.state[2], truth.clock[0]};
    velocity = new double[] {truth.state[3], truth.state[4], truth.state[5], truth.clock[1]};
    attitude = truth.attitude.clone();
    answer =
        fix == null
            ? null
            : new Answer(
                copy(fix.solution),
                fix.visible,
                fix.used,
                fix.dop[Fix.HDOP],
                error(fix.solution.position, truth));
    this.late = late;
  }

  private Epoch(Epoch other, List<Epoch> late) {
    index = other.index;
    elapsedS = other.elapsedS;
    position = other.position;
    velocity = other.velocity;
    attitude = other.attitude;
    answer = other.answer;
    this.late = late;
  }

  Epoch withLate(List<Epoch> earlier) {
    return new Epoch(this, earlier);
  }

  private static Solution copy(Solution solution) {
    var copy = new Solution();
    copy.copyFrom(solution);
    return copy;
  }

  private static double[] error(double[] fix, Truth truth) {
    double[] state = truth.state;
    double[] error = new double[3];
    Arrays.setAll(
        error, axis -> truth.local(axis, fix[0] - state[0], fix[1] - state[1], fix[2] - state[2]));
    return error;
  }

  /** Counted from 0. */
  public int index() {
    return index;
  }

  /** Seconds since the start of the run, by the receiver's clock. */
  public double elapsedS() {
    return elapsedS;
  }

  /** The true x, y, z and clock bias, as in {@link Solution#position}. */
  public double[] truePosition() {
    return position.clone();
  }

  /** The true rates of those four, as in {@link Solution#velocity}. */
  public double[] trueVelocity() {
    return velocity.clone();
  }

  /** The true attitude, as in {@link Solution#attitude}. It is NaN unless the user has sensors. */
  public double[] trueAttitude() {
    return attitude.clone();
  }

  /** The receiver's solution, if it has a fix. Check its integrity before you steer by it. */
  public Optional<Solution> fix() {
    return answer().filter(solution -> solution.status == Solution.Status.FIX);
  }

  /**
   * The receiver's answer with or without a fix, whose status and note say why there is none. It is
   * empty if a message fault has lost this epoch, or has delayed it past the next.
   */
  public Optional<Solution> answer() {
    return answer == null ? Optional.empty() : Optional.of(copy(answer.solution));
  }

  /** The fix less the truth, along the true east, north and up. All are NaN without a fix. */
  public double[] errorEnu() {
    return answer == null
        ? new double[] {Double.NaN, Double.NaN, Double.NaN}
        : answer.errorEnu.clone();
  }

  /** The satellites that the receiver has in view above its mask; 0 without an answer. */
  public int visible() {
    return answer == null ? 0 : answer.visible;
  }

  /** The satellites that its fix uses; 0 without an answer. */
  public int used() {
    return answer == null ? 0 : answer.used;
  }

  /** The HDOP that the receiver reports; NaN if it reports none. */
  public double hdop() {
    return answer == null ? Double.NaN : answer.hdop;
  }

  /** The earlier epochs whose delayed answers came during this one, each with its own truth. */
  public List<Epoch> late() {
    return late;
  }

  @Override
  public String toString() {
    return "epoch "
        + index
        + " at "
        + Numbers.plain(elapsedS)
        + " s: "
        + (answer == null ? "no answer" : Spelling.of(answer.solution.status));
  }
}
