package lnss.python;

import java.util.Set;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.plugin.Hosted;

/** An algorithm in Python, which one call an epoch reaches. */
public final class PythonAlgorithm implements Hosted {
  /** What {@code _runner.py} implements. */
  public interface Calls {
    /** Returns whether the algorithm needs all corrections. */
    boolean configure(Settings settings);

    /** Returns whether it has left an answer in the exchange. */
    boolean solve();

    boolean abandon();

    /**
     * An exception that came from outside the algorithm's code, as that of Ctrl-C can, is handed
     * back.
     */
    void interrupted();
  }

  private final String name;
  private final Exchange exchange;
  private final Calls python;
  private boolean needsAllCorrections;

  public PythonAlgorithm(String name, Exchange exchange, Calls python) {
    this.name = name;
    this.exchange = exchange;
    this.python = python;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void configure(Settings settings) {
    needsAllCorrections = python.configure(settings);
  }

  @Override
  public Set<Need> needs() {
    return needsAllCorrections ? Set.of(Need.ALL_CORRECTIONS) : Set.of();
  }

  @Override
  public void solve(Measurements in, Solution out) {
    Blocks.write(in, exchange.measurements.clear());
    exchange.heightMap = in.heightMap;
    exchange.groundMap = in.groundMap;
    exchange.sensors = in.sensors;
    if (in.sensors != null) {
      exchange.samples = Blocks.samplesOf(in);
    }
    exchange.note = "";
    try {
      if (python.solve()) {
        Blocks.read(exchange.solution.clear(), out);
        out.note = exchange.note;
      }
    } catch (RuntimeException outsideItsCode) {
      python.interrupted();
      throw outsideItsCode;
    }
    for (int i = 0; i < in.count; i++) {
      in.signals[i].used = Blocks.isUsed(exchange.measurements, i);
    }
  }

  @Override
  public boolean abandon() {
    return python.abandon();
  }
}
