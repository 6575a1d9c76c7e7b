package lnss.embed;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import lnss.command.GivenOptions;
import lnss.io.BadInput;
import lnss.io.Progress;
import lnss.io.WorkingFolder;
import lnss.link.Transport;
import lnss.rig.LinkSource;
import lnss.rig.truth.TruthModel;
import lnss.scenario.GivenKeys;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.UsedKeys;
import lnss.wiring.RigOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A simulation's link: in memory, or wired by the options of the command line. */
final class Connection implements AutoCloseable {
  private final RigOptions rig = new RigOptions();
  private final GivenOptions given;
  private final boolean wanted;
  private RigOptions.@Nullable Wiring wiring;

  /** Without options, the link is in memory. */
  Connection(List<String> options) {
    wanted = !options.isEmpty();
    given = wanted ? parse(options)::hasMatchedOption : option -> false;
  }

  private CommandLine.ParseResult parse(List<String> options) {
    try {
      return new CommandLine(rig)
          .registerConverter(Path.class, WorkingFolder::resolve)
          .setExpandAtFiles(false)
          .parseArgs(options.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new BadInput(
          e.getMessage()
              + ". The options of a link are "
              + String.join(", ", e.getCommandLine().getCommandSpec().optionsMap().keySet())
              + ".");
    }
  }

  boolean isWanted() {
    return wanted;
  }

  /** Lays the options over the scenario's keys. */
  Section apply(Section root) {
    return rig.apply(root);
  }

  /** Refuses what this link cannot carry. */
  void check(Scenario scenario, boolean stepped) {
    if (wanted) {
      rig.check(scenario);
      return;
    }
    if (scenario.stations().stream().anyMatch(station -> station.device().external())) {
      throw new BadInput(
          "an external receiver needs a broker. Use lnss run, connect the simulation to the device, or take receiver.external out of the scenario.");
    }
    if (scenario.stations().stream().skip(1).anyMatch(station -> station.place().livePose())) {
      throw new BadInput(
          "a session takes live poses for the user alone. Use lnss run, or take live_pose out of each [[station]].");
    }
    // The caller of a stepped session takes the place of the user's vehicle simulator.
    if (!stepped && scenario.user().place().livePose()) {
      throw new BadInput(
          "user.live_pose needs a pose for each epoch. Call start() in place of run(), and give them to the session.");
    }
  }

  /** Warns of the keys and options that have no effect. */
  void warn(Scenario scenario, boolean stepped, Progress progress) {
    KeyUse keys =
        (wanted ? rig.keys() : UsedKeys.MEMORY)
            .unless(
                stepped, "a session is stepped by its caller. Pace the steps yourself.", "rig.pace")
            .unless(
                !stepped && !wanted,
                "a run in memory goes in lockstep. Name a link to pace it.",
                "rig.pace");
    GivenKeys.of(scenario).warn(wanted ? "a simulation" : "a simulation in memory", keys, progress);
    if (wanted) {
      rig.warnOfIdle(given, progress);
      rig.warnOfSparedSatellites(List.of(scenario), progress);
    }
  }

  /** Starts or reaches the broker, and opens the line to a device. */
  LinkSource.Setup open(TruthModel world, Progress progress) {
    if (!wanted) {
      return LinkSource.Setup.inMemory();
    }
    rig.checkSatellites(world);
    wiring = rig.connect();
    Transport transport = wiring.transport().get();
    rig.sayWhereToConnect(world.scenario, transport, progress);
    return new LinkSource.Setup(transport, rig.externalSatellites, new ArrayDeque<>(), false);
  }

  @Override
  public void close() {
    if (wiring != null) {
      wiring.close();
      wiring = null;
    }
  }
}
