package lnss.wiring;

import java.net.InetSocketAddress;
import lnss.command.BrokerOptions;
import lnss.command.GivenOptions;
import lnss.io.BadInput;
import lnss.io.Endpoint;
import lnss.io.Progress;
import lnss.link.Transport;
import lnss.link.mqtt.EmbeddedBroker;
import lnss.link.mqtt.MqttTransport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The broker at which a rig meets its outside parties: one that the user names, or its own. */
public final class HubOptions {
  /** A transport, with the broker behind it if the rig started that. */
  public record Hub(Transport transport, @Nullable EmbeddedBroker broker) implements AutoCloseable {
    @Override
    public void close() {
      if (broker != null) {
        broker.close();
      }
    }
  }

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

  /** Whether the command line names a broker, or an address for the embedded one. */
  boolean isNamed() {
    return broker.url != null || listen != null;
  }

  boolean isEmbedded() {
    return broker.url == null;
  }

  public void check() {
    if (broker.url != null && listen != null) {
      throw new BadInput(
          "--listen is for the embedded broker, and --broker names another. Keep one of them.");
    }
  }

  /** The reason is why the run has no broker; null if it has one. */
  public void warnOfIdle(GivenOptions command, @Nullable String noBroker, Progress console) {
    broker.warnOfIdle(command, noBroker, console);
    command.warnIf(
        listen == null,
        console,
        "no embedded broker listens beyond loopback. Open one with --listen HOST:PORT.",
        "--allow-anonymous");
  }

  /** Starts the embedded broker, or checks that the named one answers. */
  public Hub connect() {
    if (broker.url != null) {
      MqttTransport transport = broker.transport(broker.url);
      transport.verify();
      return new Hub(transport, null);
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
    broker.transport("tcp://127.0.0.1");
    var embedded = new EmbeddedBroker(address, broker.login());
    return new Hub(embedded.transport(broker.transport(embedded.url())), embedded);
  }
}
