package lnss.wiring;

import java.util.Collection;
import java.util.Set;
import java.util.function.Supplier;
import lnss.command.GivenOptions;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.link.Transport;
import lnss.link.line.Cobs;
import lnss.link.line.Line;
import lnss.link.line.Serial;
import lnss.link.memory.MemoryTransport;
import lnss.link.mqtt.EmbeddedBroker;
import lnss.rig.QuietCompiler;
import lnss.rig.delivery.DeviceBridge;
import lnss.rig.truth.TruthModel;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a rig is wired to its broker and devices. */
public final class RigOptions {
  private enum Carrier {
    MQTT,
    MEMORY
  }

  private enum Whereabouts {
    INTERNAL,
    EXTERNAL
  }

  /** A transport, with the broker behind it and the line to a device if the rig started those. */
  public record Wiring(
      Supplier<Transport> transport, @Nullable EmbeddedBroker broker, @Nullable DeviceBridge bridge)
      implements AutoCloseable {
    @Override
    public void close() {
      if (bridge != null) {
        bridge.close();
      }
      if (broker != null) {
        broker.close();
      }
    }
  }

  @Option(
      names = "--link",
      paramLabel = "mqtt|memory",
      description = "memory needs no broker, and gives the same results.")
  private String link = "mqtt";

  @Option(
      names = "--receiver",
      paramLabel = "internal|external",
      description = "external waits for a device. Default: internal.")
  private @Nullable String receiver;

  @Option(
      names = "--device",
      paramLabel = "LINE",
      description =
          "An external receiver without MQTT: serial:PORT[:BAUD][,dtr=off][,rts=off], tcp:HOST:PORT or udp:HOST:PORT.")
  public @Nullable String device;

  @Option(
      names = "--pace",
      paramLabel = "max|realtime|FACTOR",
      description = "max runs in lockstep; the others never wait for the device. Default: max.")
  private @Nullable String pace;

  @Option(
      names = "--external-satellite",
      split = ",",
      paramLabel = "PRN",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Leave this satellite's firmware to lnss satellite.")
  public Set<Integer> externalSatellites = Set.of();

  @Mixin public HubOptions hub = new HubOptions();

  public Scenario read(Section root) {
    Scenario scenario = ScenarioReader.read(apply(root));
    check(scenario);
    return scenario;
  }

  /** Sets the scenario keys that these options stand for. */
  public Section apply(Section root) {
    if (device != null
        && receiver != null
        && Spelling.choose("--receiver", receiver, Whereabouts.values()) == Whereabouts.INTERNAL) {
      throw new BadInput(
          "--device is an external receiver, and --receiver asks for the internal one. Keep one of them.");
    }
    if (device != null) {
      root.set("receiver.external=true", "--device");
    } else if (receiver != null) {
      root.set(
          "receiver.external="
              + (Spelling.choose("--receiver", receiver, Whereabouts.values())
                  == Whereabouts.EXTERNAL),
          "--receiver");
    }
    return pace == null ? root : root.set("rig.pace=" + pace, "--pace");
  }

  /**
   * Refuses a scenario that this wiring cannot serve, and readies the JVM for one that is paced.
   */
  public void check(Scenario scenario) {
    if (isMemory() && (hasOutsiders(scenario) || hub.isNamed())) {
      throw new BadInput(
          "--link memory has no broker, so nothing outside this process can take part. Use --link mqtt.");
    }
    hub.check();
    if (device != null) {
      new Line(device).serial().ifPresent(serial -> requireRoom(serial, scenario));
    }
    if (scenario.loop().pace() > 0) {
      QuietCompiler.request();
    }
  }

  /**
   * The shortest fix is a bound that holds for any device. The rig looks again once it has met this
   * one.
   */
  private static void requireRoom(Serial serial, Scenario scenario) {
    double neededMs = serial.nanosPerByte() * Cobs.size(Fix.SHORTEST) / 1e6;
    double stepMs = scenario.step() / 1e6 / scenario.loop().pace();
    if (neededMs > stepMs) {
      throw new BadInput(
          "at "
              + serial.baud()
              + " baud a fix takes at least "
              + Numbers.fixed(neededMs, 1)
              + " ms, but at this pace an epoch has "
              + Numbers.fixed(stepMs, 1)
              + " ms. Lengthen the step, raise the baud rate, or use --pace max.");
    }
  }

  /** The keys that a closed loop over this link uses. */
  public KeyUse keys() {
    return isMemory() ? UsedKeys.MEMORY : UsedKeys.LINK;
  }

  public void warnOfIdle(GivenOptions command, Progress console) {
    hub.warnOfIdle(
        command, isMemory() ? "--link memory has no broker. Use --link mqtt." : null, console);
  }

  public void warnOfSparedSatellites(Collection<Scenario> scenarios, Progress console) {
    if (!externalSatellites.isEmpty()
        && scenarios.stream()
            .flatMap(scenario -> scenario.faults().stream())
            .anyMatch(fault -> fault.message() == MessageType.EPHEMERIS)) {
      console.warn(
          "faults on ephemerides have no effect on an --external-satellite, which sends its own. They strike only the other satellites.");
    }
  }

  /** For a run through samples. */
  public void warnOfNoLink(GivenOptions command, Progress console) {
    String why = "--baseband uses no link and no broker. Leave --baseband out to run over a link.";
    hub.warnOfIdle(command, why, console);
    command.warnIf(true, console, why, "--link");
  }

  public boolean isMemory() {
    return Spelling.choose("--link", link, Carrier.values()) == Carrier.MEMORY;
  }

  /** Whether the device is a client of the embedded broker. */
  public boolean canDropDevice() {
    return !isMemory() && hub.isEmbedded() && device == null;
  }

  /** Takes the memory link, unless the command line or the scenario calls for a broker. */
  public boolean preferMemory(Scenario scenario, boolean brokerWanted) {
    if (!brokerWanted && !hasOutsiders(scenario) && !hub.isNamed()) {
      link = "memory";
    }
    return isMemory();
  }

  public boolean hasOutsiders(Scenario scenario) {
    return !externalSatellites.isEmpty()
        || scenario.stations().stream()
            .anyMatch(station -> station.device().external() || station.place().livePose());
  }

  /** Refuses an external satellite that the world lacks. */
  public void checkSatellites(TruthModel world) {
    for (int prn : externalSatellites) {
      if (!world.has(prn)) {
        throw new BadInput(
            "--external-satellite " + prn + " is not one of the satellites. Choose one that is.");
      }
    }
  }

  /** Tells the user where the run's outside parties are to be found, or must connect. */
  public void sayWhereToConnect(Scenario scenario, Transport transport, Progress console) {
    if (device != null) {
      console.say("device: " + device);
    } else if (scenario.user().device().external()) {
      console.say(
          "waiting for a device. Start one with: lnss receiver --broker " + transport.address());
    } else if (hasOutsiders(scenario)) {
      console.say("broker: " + transport.address());
    }
  }

  /** Starts the embedded broker, or checks that the named one answers. */
  public Wiring connect() {
    if (isMemory()) {
      return new Wiring(MemoryTransport::new, null, null);
    }
    HubOptions.Hub opened = hub.connect();
    try {
      return wire(opened.transport(), opened.broker());
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  private Wiring wire(Transport transport, @Nullable EmbeddedBroker embedded) {
    DeviceBridge bridge = device == null ? null : new DeviceBridge(transport, new Line(device));
    return new Wiring(() -> bridge == null ? transport : bridge, embedded, bridge);
  }
}
