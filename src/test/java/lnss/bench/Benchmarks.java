package lnss.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lnss.board.timing.Machine;
import lnss.io.Json;

/** Every speed target, each as a ratio within one run. Start it with tools/benchmark. */
public final class Benchmarks {
  private interface Benchmark {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] names) throws Exception {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("orbits", OrbitBenchmarks::propagation);
    all.put("cell", OrbitBenchmarks::cell);
    all.put("cores", OrbitBenchmarks::cores);
    all.put("span", OrbitBenchmarks::span);
    all.put("step", StepBenchmarks::run);
    all.put("scale", RigBenchmarks::scale);
    all.put("memory", RigBenchmarks::memory);
    all.put("lockstep", RigBenchmarks::lockstep);
    all.put("first-run", StartBenchmarks::firstRun);
    all.put("short-runs", ShortRunBenchmarks::run);
    all.put("line", LineBenchmarks::slowLine);
    all.put("horizon", TerrainBenchmarks::horizon);
    all.put("rover", TerrainBenchmarks::rover);
    all.put("radio", RadioBenchmarks::run);
    all.put("inertial", InertialBenchmarks::run);
    all.put("inertial-consistency", InertialEvidence::consistency);
    all.put("inertial-outage", InertialEvidence::outage);
    all.put("inertial-landing", InertialEvidence::landing);
    all.put("inertial-rover", InertialEvidence::rover);
    all.put("realtime", RigBenchmarks::realTime);
    if (names.length == 0 || !all.keySet().containsAll(List.of(names))) {
      System.err.println("Name some of: " + String.join(" ", all.keySet()));
      System.exit(2);
    }
    System.out.println(Json.of(Machine.describe()));
    for (String name : names) {
      all.get(name).run();
    }
    System.exit(0);
  }
}
