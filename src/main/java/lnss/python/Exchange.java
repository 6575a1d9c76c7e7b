package lnss.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Map;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.SensorSuite;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.io.Json;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;

/**
 * The memory that one Python algorithm shares with its receiver. Python holds this, and this holds
 * nothing of Python's, since neither garbage collector can free a cycle that crosses the boundary.
 */
public final class Exchange {
  public final ByteBuffer measurementBytes =
      allocate(Blocks.HEADER + Measurements.MAX_SIGNALS * Blocks.SIGNAL);
  public final ByteBuffer solutionBytes = allocate(Blocks.SOLUTION);

  /** The solution's note. */
  public String note = "";

  public @Nullable HeightMap heightMap;
  public @Nullable HeightMap groundMap;

  /** The epoch's samples, as {@link Blocks} lays them out. It is set only with sensors. */
  public double[] samples = new double[0];

  @Nullable SensorSuite sensors;

  final DoubleBuffer measurements = measurementBytes.asDoubleBuffer();
  final DoubleBuffer solution = solutionBytes.asDoubleBuffer();

  private final Measurements changed = new Measurements();
  private final Solution answer = new Solution();

  private static ByteBuffer allocate(int doubles) {
    return ByteBuffer.allocateDirect(Double.BYTES * doubles).order(ByteOrder.nativeOrder());
  }

  /**
   * A built-in algorithm with the settings of its wrapper, or else with those keys, which are
   * checked.
   */
  public static Algorithm builtIn(
      String name, Map<String, String> keys, @Nullable Settings wrappers) {
    BuiltIn chosen = Spelling.choose("BuiltIn", name, BuiltIn.values());
    return wrappers != null
        ? chosen.create(wrappers)
        : new AlgorithmSpec(Spelling.of(chosen), Map.copyOf(keys), null).build();
  }

  /**
   * Runs a built-in algorithm on the measurements as Python has left them. Returns whether it made
   * a note.
   */
  public boolean solveWith(Algorithm builtIn) {
    Blocks.read(measurements.clear(), changed);
    changed.heightMap = heightMap;
    changed.groundMap = groundMap;
    changed.sensors = sensors;
    if (sensors != null) {
      Blocks.readSamples(samples, changed);
    }
    answer.clear();
    builtIn.solve(changed, answer);
    builtIn.monitor(changed, answer);
    Blocks.write(changed, measurements.clear());
    Blocks.write(answer, solution.clear());
    note = answer.note;
    return !note.isEmpty();
  }

  /** The sensors' data sheets as JSON; null without sensors. */
  public @Nullable String dataSheets() {
    return sensors == null ? null : Json.of(sensors).toString();
  }
}
