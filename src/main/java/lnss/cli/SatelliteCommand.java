package lnss.cli;

import java.util.List;
import lnss.command.Action;
import lnss.command.BrokerOptions;
import lnss.command.Console;
import lnss.firmware.satellite.Transmitter;
import lnss.firmware.wire.MessageType;
import lnss.link.Subscription;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "satellite",
    description =
        "Run one satellite's firmware alone, for a rig started with --external-satellite.")
final class SatelliteCommand extends Action {
  @Option(
      names = "--prn",
      required = true,
      paramLabel = "N",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Which satellite.")
  private int prn;

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Override
  protected int run(Console console) {
    requireRange("--prn", prn, 1, 255);
    broker.warnOfIdle(this, null, console);
    return broker.serve(
        "satellite " + prn,
        List.of(new Subscription(MessageType.UPLOAD, prn)),
        out -> new Transmitter(prn, out),
        () -> true,
        console);
  }
}
