package lnss.rig;

import lnss.world.Fault;

/** What an operator can ask of a running rig. */
public sealed interface OperatorCommand {
  enum Simple implements OperatorCommand {
    PAUSE,
    RESUME,
    STEP,
    /** Ends the injected faults that are active. */
    CLEAR
  }

  /** 0 for lockstep. */
  record Pace(double factor) implements OperatorCommand {}

  /** The fault begins at the next epoch, unless its own time is later. */
  record Inject(Fault fault) implements OperatorCommand {
    /** The run's scenario.toml lists them all, and must stay short enough to be read again. */
    public static final int MAX_FAULTS = 2000;

    public static final String TOO_MANY =
        "a run takes at most "
            + MAX_FAULTS
            + " injected faults. Inject fewer, with longer durations";
  }
}
