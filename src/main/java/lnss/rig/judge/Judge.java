package lnss.rig.judge;

import java.util.List;
import java.util.Optional;
import lnss.api.HeightMap;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.Truth;

/** Hears all that passes between the rig and one device. It is called on the loop's thread. */
public interface Judge {
  Judge NONE = new Judge() {};

  static Judge of(Scenario scenario, int station) {
    return scenario.checks().enabled() && station == 0 ? new ProtocolJudge(scenario) : NONE;
  }

  default void begin(Announcement run) {}

  /** The receiver has been given this map of the terrain. */
  default void useMap(HeightMap map) {}

  /** A correction that the device has sent as a base, which the judge may keep. */
  default void heard(Correction correction) {}

  /** The run's faults are now these, since some have been injected or cleared. */
  default void faults(List<Fault> timeline) {}

  /** The device is on a line, whose noise it may count too. */
  default void expectNoise() {}

  /** A satellite's new broadcast, which the judge may keep. */
  default void heard(Ephemeris ephemeris) {}

  /** A message on its way to the device for the first time, whole or spoilt. */
  default void sent(MessageType type, byte[] bytes, int length) {}

  /** The rig sent everything again. */
  default void resent() {}

  /** Something was done to this epoch's messages that must not hold a device up. */
  default void provoked(String what) {}

  /** The broker dropped its clients; or would have, if that check were required. */
  default void disconnected(boolean done) {}

  /** The epoch is over, in lockstep. */
  default void settled() {}

  /** Whether the device waited for an ephemeris that the rig held back. */
  default void held(int epoch, boolean waited) {}

  /** An answer that the rig could not take. */
  default void rejected(int epoch, String why) {}

  /** Any well-formed answer of this run, repeats too. */
  default void answered(Fix fix) {}

  /** The first answer to an epoch. The round trip is NaN if it was not timed. */
  default void score(Fix fix, Truth truth, double roundTripMs) {}

  /** What may have made the device fall silent; empty if nothing stands out. */
  default String suspicion() {
    return "";
  }

  /** A warning for the user, if the scenario has made some of the checks weaker. */
  default Optional<String> caveat() {
    return Optional.empty();
  }

  /** One for each check that the run gave any cause to make. */
  default List<CheckResult> results() {
    return List.of();
  }
}
