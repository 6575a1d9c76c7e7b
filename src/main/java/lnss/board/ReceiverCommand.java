package lnss.board;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import lnss.device.Host;
import lnss.device.Nmea;
import lnss.device.NmeaOutlet;
import lnss.device.Recipe;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.wire.Announcement;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "receiver",
    description = "Run the receiver firmware alone, for one run after another, until stopped.")
public final class ReceiverCommand extends Action {
  public static final String NMEA_HELP =
      "NMEA 0183 to serial:PORT[:BAUD], tcp:[HOST:]PORT (listens) or file:PATH (appends).";

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Option(
      names = "--id",
      paramLabel = "N",
      description = "0 is the scenario's user; its stations count from 1.")
  private int id = 0;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME[:KEY=VALUE,...]",
      description = "Default: the one that the rig announces.")
  private @Nullable String algorithm;

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Where plug-in algorithms are found.")
  private @Nullable Path plugin;

  @Option(
      names = "--timeout",
      paramLabel = "SPAN",
      description = "How long a plug-in may take for an epoch.")
  private String timeout = "2s";

  @Option(names = "--nmea", paramLabel = "OUTLET", description = NMEA_HELP)
  private @Nullable String nmea;

  @Override
  protected int run(Console console) {
    requireRange("--id", id, 0, 254);
    long patience = Durations.parse(timeout);
    if (plugin != null && !Files.isRegularFile(plugin)) {
      throw new BadInput("--plugin " + plugin + " is not a file. Check the path.");
    }
    Recipe own = algorithm == null ? null : Recipe.parse(algorithm, plugin).checked(List.of());
    try (NmeaOutlet outlet = nmea == null ? null : new NmeaOutlet(nmea)) {
      Function<Announcement, Recipe> choice =
          run -> {
            Recipe recipe = own == null ? new Recipe(run.algorithm(), run.settings(), plugin) : own;
            console.say(
                "run "
                    + Integer.toUnsignedString(run.run())
                    + " begins, with "
                    + BadInput.quote(recipe.name()));
            return recipe;
          };
      return broker.serve(
          "receiver " + id,
          Host.topics(id),
          out -> new Host(id, choice, patience, outlet == null ? null : new Nmea(outlet), out),
          () -> {
            if (outlet != null) {
              outlet.check();
            }
            return true;
          },
          console);
    }
  }
}
