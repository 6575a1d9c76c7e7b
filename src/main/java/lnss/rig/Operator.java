package lnss.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.rig.event.EventLog;
import lnss.world.Fault;
import lnss.world.Faults;

/** Carries out orders between epochs, and keeps what is needed to repeat the run. */
public final class Operator {
  /** The nanoseconds for which a waiting run does not look for orders. */
  static final long IDLE = 20_000_000;

  private final Queue<OperatorCommand> commands;
  private final Pacer pacer;
  private final Faults faults;
  private final RunContext context;
  private final EventLog log;
  private final Predicate<Fault> effective;
  private final List<Fault> injected = new ArrayList<>();
  private boolean paused;

  /** Only the faults that pass the test can be injected into this kind of run. */
  public Operator(
      Queue<OperatorCommand> commands,
      Pacer pacer,
      Faults faults,
      RunContext context,
      Predicate<Fault> effective) {
    this.effective = effective;
    this.commands = commands;
    this.pacer = pacer;
    this.faults = faults;
    this.context = context;
    log = context.log;
  }

  /** Whether the run is paused, even if it may take one step. */
  public boolean isPaused() {
    return paused;
  }

  /**
   * Carries out the orders so far, and returns once the run may go on from that time.
   *
   * @param idle passes up to so many nanoseconds of a pause
   */
  public void obey(long now, LongConsumer idle) {
    boolean waited = false;
    for (; !context.isCancelled() && !permits(now); waited = true) {
      log.listener().state("paused");
      idle.accept(IDLE);
    }
    context.throwIfCancelled();
    if (waited) {
      log.listener().state("running");
    }
  }

  /** False while the epoch at that time has to wait. */
  private boolean permits(long now) {
    for (OperatorCommand order = commands.poll(); order != null; order = commands.poll()) {
      if (order instanceof OperatorCommand.Simple simple) {
        log.record(now, "operator: " + Spelling.of(simple));
        if (simple == OperatorCommand.Simple.CLEAR) {
          clear(now);
          context.setInjected(injected);
          continue;
        }
        paused = simple != OperatorCommand.Simple.RESUME;
        pacer.release();
        if (simple == OperatorCommand.Simple.STEP) {
          return true;
        }
      } else if (order instanceof OperatorCommand.Pace pace) {
        pacer.setPace(pace.factor());
        log.record(
            now, "operator: pace " + (pacer.isPaced() ? Numbers.plain(pace.factor()) : "max"));
      } else if (order instanceof OperatorCommand.Inject inject) {
        inject(inject.fault(), now);
      }
    }
    return !paused;
  }

  private void inject(Fault fault, long now) {
    if (!effective.test(fault)) {
      log.warn(
          now,
          "the fault "
              + Spelling.of(fault.kind())
              + " cannot be injected into this kind of run, so it is left out");
      return;
    }
    if (injected.size() >= OperatorCommand.Inject.MAX_FAULTS) {
      log.warn(now, OperatorCommand.Inject.TOO_MANY);
      return;
    }
    add(fault.during(Math.max(now, fault.at()), fault.duration()));
    context.setInjected(injected);
    log.record(now, "operator: inject " + fault);
  }

  private void add(Fault fault) {
    injected.add(fault);
    faults.add(fault);
  }

  private void clear(long now) {
    for (Fault fault : injected.stream().filter(each -> each.isActive(now)).toList()) {
      injected.remove(fault);
      faults.remove(fault);
      if (now > fault.at()) {
        add(fault.during(fault.at(), now - fault.at()));
      }
    }
  }
}
