package lnss.rig.truth;

import java.util.HashMap;
import java.util.Map;
import lnss.firmware.satellite.Transmitter;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.rig.event.RunListener;
import lnss.world.signal.Spacecraft;

/** Keeps the satellites' firmware supplied with uploads, with no link between. */
public final class Uplink {
  private final TruthModel world;
  private final RunListener watcher;
  private final Port broadcasts;
  private final Map<Integer, Transmitter> firmware = new HashMap<>();

  /** The port gets each new ephemeris. */
  public Uplink(TruthModel world, RunListener watcher, Port broadcasts) {
    this.watcher = watcher;
    this.world = world;
    this.broadcasts = broadcasts;
  }

  /** Call it at each epoch. */
  public void serve() {
    for (Spacecraft craft : world.fleet) {
      if (craft.needsUpload(world.scenario.step() / 1e9)) {
        craft
            .upload(1)
            .write(new Packet())
            .sendTo(
                firmware.computeIfAbsent(
                    craft.prn(), prn -> new Transmitter(prn, listener(craft))));
      }
    }
  }

  private Port listener(Spacecraft craft) {
    return (type, prn, bytes, length) -> {
      var in = new Packet();
      var ephemeris = new Ephemeris();
      if (in.open(type, bytes, length) == null && ephemeris.read(in) && craft.hear(ephemeris)) {
        watcher.ephemeris(ephemeris);
        broadcasts.accept(type, prn, bytes, length);
      }
    };
  }
}
