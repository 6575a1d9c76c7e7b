package lnss.rig.radio;

import java.util.Collections;
import java.util.List;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.Subframe2;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.radio.Sampling;
import lnss.scenario.Scenario;
import lnss.world.Fault;

/**
 * How a world is turned into samples.
 *
 * @param noisy whether thermal noise is added
 */
public record Transmission(Sampling sampling, Subframe2.Layout layout, boolean noisy, int threads) {
  /** Refuses what samples cannot carry. */
  public static void check(Scenario scenario, List<Integer> prns) {
    if (scenario.stations().stream().skip(1).anyMatch(station -> station.place().livePose())) {
      throw new BadInput(
          "with radio samples, only the user can follow live poses. Take live_pose out of each [[station]].");
    }
    if (Collections.max(prns) > Afs.MAX_PRN) {
      throw new BadInput(
          "PRN "
              + Collections.max(prns)
              + " has no code. Number the satellites from 1 to "
              + Afs.MAX_PRN
              + ".");
    }
    for (Fault fault : scenario.faults()) {
      if (fault.kind().target == Fault.Target.MESSAGE
          || fault.kind().target == Fault.Target.BROKER) {
        throw new BadInput(
            "the fault "
                + Spelling.of(fault.kind())
                + " strikes MQTT messages, and samples have none. Use outage or cn0-drop.");
      }
    }
  }
}
