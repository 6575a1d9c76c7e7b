package lnss.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import lnss.firmware.wire.Port;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.io.TextFile;
import lnss.link.Subscription;
import lnss.link.mqtt.MqttTransport;
import lnss.link.mqtt.Tls;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * How to reach a broker. A password never comes from the command line, which other users can read.
 */
public final class BrokerOptions {
  public static final String PASSWORD_VARIABLE = "LNSS_MQTT_PASSWORD";

  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "tcp://HOST:PORT, or ssl://HOST:PORT for TLS.")
  public @Nullable String url;

  @Option(
      names = "--prefix",
      paramLabel = "TOPIC",
      description = "Start of every topic. Rigs that share a broker need different ones.")
  private String prefix = "lnss";

  @Option(names = "--username", paramLabel = "NAME", description = "Used if there is a password.")
  private String username = "lnss";

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Its first line is the password. Or set " + PASSWORD_VARIABLE + ".")
  private @Nullable Path passwordFile;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      description = "Certificates to trust for TLS, as PEM. Default: the JVM's own.")
  private @Nullable Path caFile;

  @Option(
      names = "--cert-file",
      paramLabel = "FILE",
      description = "This client's certificate for TLS, as PEM, with any chain after it.")
  private @Nullable Path certFile;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "Its private key, as PEM without a passphrase. Default: in --cert-file.")
  private @Nullable Path keyFile;

  public MqttTransport.@Nullable Login login() {
    String password =
        passwordFile == null
            ? Objects.toString(System.getenv(PASSWORD_VARIABLE), "")
            : TextFile.read(passwordFile, 4096).lines().findFirst().orElse("");
    if (passwordFile != null && password.isEmpty()) {
      throw new BadInput(passwordFile + " is empty. Put the password on its first line.");
    }
    return password.isEmpty() ? null : new MqttTransport.Login(username, password);
  }

  public MqttTransport transport(String address) {
    return new MqttTransport(
        address,
        prefix,
        login(),
        caFile == null && certFile == null && keyFile == null
            ? null
            : new Tls(caFile, certFile, keyFile));
  }

  /**
   * Warns of the options that the command's connection leaves without effect.
   *
   * @param noBroker why no broker takes part, with the cure; null if one does
   */
  public void warnOfIdle(GivenOptions command, @Nullable String noBroker, Progress console) {
    if (noBroker != null) {
      command.warnIf(
          true,
          console,
          noBroker,
          "--prefix",
          "--username",
          "--password-file",
          "--ca-file",
          "--cert-file",
          "--key-file");
    } else {
      command.warnIf(
          passwordFile == null && login() == null,
          console,
          "there is no password. Give one with --password-file or " + PASSWORD_VARIABLE + ".",
          "--username");
    }
  }

  /** Runs a client until it is stopped. */
  public int serve(
      String name,
      List<Subscription> subscriptions,
      UnaryOperator<Port> client,
      BooleanSupplier healthy,
      Console console) {
    if (url == null) {
      throw new BadInput("name the broker, as in --broker tcp://HOST:1883.");
    }
    return Daemon.serve(
        name, transport(url).join(subscriptions, client), "the broker", healthy, console);
  }
}
