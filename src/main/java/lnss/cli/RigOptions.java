package lnss.cli;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import lnss.board.BrokerOptions;
import lnss.config.Scenario;
import lnss.config.ScenarioReader;
import lnss.config.Section;
import lnss.io.BadInput;
import lnss.io.Endpoint;
import lnss.io.Spelling;
import lnss.link.EmbeddedBroker;
import lnss.link.Link;
import lnss.link.MemoryNetwork;
import lnss.link.MqttNetwork;
import lnss.link.Network;
import lnss.link.Topic;
import lnss.rig.QuietCompiler;
import lnss.wire.Channel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a rig is wired to its broker and devices. */
final class RigOptions {
  private enum Carrier {
    MQTT,
    MEMORY
  }

  private enum Whereabouts {
    INTERNAL,
    EXTERNAL
  }

  /** A network, and the broker behind it if the rig started one. */
  record Wiring(Supplier<Network> network, @Nullable EmbeddedBroker broker)
      implements AutoCloseable {
    @Override
    public void close() {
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
  Set<Integer> externalSatellites = Set.of();

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT",
      description =
          "Where the embedded broker, used without --broker, listens. Default: a free port on loopback.")
  private @Nullable String listen;

  @Option(
      names = "--allow-anonymous",
      description = "Let the embedded broker listen beyond loopback without a password.")
  private boolean allowAnonymous;

  Scenario read(Section root) {
    if (receiver != null) {
      root.set(
          "receiver.external="
              + (Spelling.choose("--receiver", receiver, Whereabouts.values())
                  == Whereabouts.EXTERNAL),
          "--receiver");
    }
    Scenario scenario =
        ScenarioReader.read(pace == null ? root : root.set("rig.pace=" + pace, "--pace"));
    if (isMemory() && (hasOutsiders(scenario) || broker.url != null || listen != null)) {
      throw new BadInput(
          "--link memory has no broker, so nothing outside this process can take part. Use --link mqtt.");
    }
    if (broker.url != null && listen != null) {
      throw new BadInput(
          "--listen is for the embedded broker, and --broker names another. Keep one of them.");
    }
    if (scenario.loop().pace() > 0) {
      QuietCompiler.request();
    }
    return scenario;
  }

  private boolean isMemory() {
    return Spelling.choose("--link", link, Carrier.values()) == Carrier.MEMORY;
  }

  boolean hasOutsiders(Scenario scenario) {
    return !externalSatellites.isEmpty()
        || scenario.stations().stream()
            .anyMatch(station -> station.device().external() || station.place().livePose());
  }

  /** Starts the embedded broker, or checks that the named one answers. */
  Wiring connect() {
    if (isMemory()) {
      return new Wiring(MemoryNetwork::new, null);
    }
    if (broker.url != null) {
      MqttNetwork network = broker.network(broker.url);
      try (Link probe =
          network.join(
              List.of(new Topic(Channel.TICK, 0)), out -> (channel, id, bytes, length) -> {})) {
        probe.awaitConnected(Duration.ofSeconds(5));
      }
      return new Wiring(() -> network, null);
    }
    InetSocketAddress address = Endpoint.parse("--listen", listen == null ? "0" : listen);
    if (!address.getAddress().isLoopbackAddress() && broker.login() == null && !allowAnonymous) {
      throw new BadInput(
          "--listen "
              + listen
              + " opens the broker to the network. Give a password with --password-file or "
              + BrokerOptions.PASSWORD_VARIABLE
              + ", or waive it with --allow-anonymous.");
    }
    // Checks the other options before a broker is started for nothing.
    broker.network("tcp://127.0.0.1");
    var embedded = new EmbeddedBroker(address, broker.login());
    MqttNetwork network = broker.network(embedded.url());
    return new Wiring(() -> network, embedded);
  }
}
