package lnss.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Collectors;
import lnss.config.ScenarioReader;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.world.Fault;
import lnss.world.Faults;

/** Carries out orders between epochs, and keeps what is needed to repeat the run. */
final class Operator {
  private final Queue<Order> orders;
  private final Pacer pacer;
  private final Faults faults;
  private final EventLog log;
  private final List<Fault> injected = new ArrayList<>();
  private boolean paused;

  Operator(Queue<Order> orders, Pacer pacer, Faults faults, EventLog log) {
    this.orders = orders;
    this.pacer = pacer;
    this.faults = faults;
    this.log = log;
  }

  /** False while the epoch at that time has to wait. */
  boolean permits(long now) {
    for (Order order = orders.poll(); order != null; order = orders.poll()) {
      if (order instanceof Order.Simple simple) {
        log.record(now, "operator: " + Spelling.of(simple));
        if (simple == Order.Simple.CLEAR) {
          clear(now);
          continue;
        }
        paused = simple != Order.Simple.RESUME;
        pacer.release();
        if (simple == Order.Simple.STEP) {
          return true;
        }
      } else if (order instanceof Order.Pace pace) {
        pacer.setPace(pace.factor());
        log.record(
            now, "operator: pace " + (pacer.isPaced() ? Numbers.plain(pace.factor()) : "max"));
      } else if (order instanceof Order.Inject inject) {
        add(inject.fault().during(now, inject.fault().duration()));
        log.record(now, "operator: inject " + inject.fault());
      }
    }
    return !paused;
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

  /** The injected faults, as tables to add to the scenario. */
  String toml() {
    return injected.stream().map(ScenarioReader::toml).collect(Collectors.joining());
  }
}
