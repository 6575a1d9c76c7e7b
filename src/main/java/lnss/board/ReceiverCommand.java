package lnss.board;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import lnss.board.host.ReceiverHost;
import lnss.board.nmea.Nmea;
import lnss.board.nmea.NmeaOutlet;
import lnss.command.Action;
import lnss.command.AlgorithmOptions;
import lnss.command.BrokerOptions;
import lnss.command.Console;
import lnss.command.Daemon;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Port;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.link.line.Line;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "receiver",
    description = "Run the receiver firmware alone, for one run after another, until stopped.")
public final class ReceiverCommand extends Action {

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Option(
      names = "--device",
      paramLabel = "LINE",
      description =
          "In place of a broker, be the far end of a rig's --device: serial:PORT[:BAUD], or listen on tcp:[HOST:]PORT or udp:[HOST:]PORT.")
  private @Nullable String device;

  @Option(
      names = "--id",
      paramLabel = "N",
      description = "0 is the scenario's user; its stations count from 1.")
  private int id = 0;

  @Mixin private AlgorithmOptions algorithm = new AlgorithmOptions();

  @Option(
      names = "--timeout",
      paramLabel = "SPAN",
      description = "How long a plug-in may take for an epoch.")
  private String timeout = "2s";

  @Option(names = "--nmea", paramLabel = "OUTLET", description = NmeaOutlet.HELP)
  private @Nullable String nmea;

  @Option(
      names = "--map",
      paramLabel = "FILE",
      description = "For height aiding: the receiver.map that lnss tile cuts.")
  private @Nullable Path map;

  @Override
  protected int run(Console console) {
    requireRange("--id", id, 0, 254);
    if (device != null && (broker.url != null || id != 0)) {
      throw new BadInput(
          "--device serves receiver 0 without a broker. Leave out --broker and --id.");
    }
    MapTile tile = map == null ? null : read(map);
    long patience = Durations.parse(timeout);
    Optional<AlgorithmSpec> own = algorithm.one().map(spec -> spec.checked(List.of()));
    own.ifPresent(spec -> AlgorithmOptions.warnOfIdle(this, List.of(spec), console));
    broker.warnOfIdle(
        this,
        device == null
            ? null
            : "--device uses no broker. Use --broker in its place to connect by MQTT.",
        console);
    try (NmeaOutlet outlet = nmea == null ? null : new NmeaOutlet(nmea)) {
      Function<Announcement, AlgorithmSpec> choice =
          run -> {
            AlgorithmSpec spec = own.orElseGet(() -> algorithm.announced(run));
            console.say(
                "run "
                    + Integer.toUnsignedString(run.run())
                    + " begins, with "
                    + BadInput.quote(spec.name()));
            return spec;
          };
      UnaryOperator<Port> host =
          out ->
              new ReceiverHost(
                  id, choice, patience, () -> tile, outlet == null ? null : new Nmea(outlet), out);
      BooleanSupplier healthy =
          () -> {
            if (outlet != null) {
              outlet.check();
            }
            return true;
          };
      return device == null
          ? broker.serve("receiver " + id, ReceiverHost.subscriptions(id), host, healthy, console)
          : Daemon.serve(
              "receiver " + id,
              new Line(device).asDevice().start(host),
              "a rig on",
              healthy,
              console);
    }
  }

  private static MapTile read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      MapTile tile = MapTile.of(in.readNBytes(MapTile.MAX_BYTES + 1));
      if (tile == null) {
        throw new BadInput(
            file + " is not a map that this receiver can read. Cut one with lnss tile.");
      }
      return tile;
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    }
  }
}
