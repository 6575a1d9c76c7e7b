package lnss.cli;

import java.util.List;
import java.util.stream.Stream;
import lnss.board.BoardMain;
import lnss.command.Action;

/** The entry point of lnss.jar. */
public final class Main {
  public static final String DESCRIPTION = "A lunar navigation simulator. Start with: lnss run";
  public static final List<Class<? extends Action>> COMMANDS =
      Stream.of(
              List.<Class<? extends Action>>of(
                  RunCommand.class,
                  AcceptCommand.class,
                  ExploreCommand.class,
                  IqCommand.class,
                  ScoreCommand.class,
                  CharacteriseCommand.class,
                  LsisiqCommand.class,
                  ReplayCommand.class,
                  ExportCommand.class,
                  CompareCommand.class,
                  CampaignCommand.class,
                  PropagateCommand.class,
                  DopCommand.class,
                  DesignCommand.class,
                  StabilityCommand.class,
                  SweepCommand.class,
                  CoverageCommand.class,
                  HorizonCommand.class,
                  TileCommand.class,
                  ConstellationsCommand.class,
                  ReproduceCommand.class,
                  MergeCommand.class,
                  SatelliteCommand.class),
              BoardMain.COMMANDS)
          .flatMap(List::stream)
          .toList();

  private Main() {}

  public static void main(String[] arguments) {
    Action.exit(DESCRIPTION, COMMANDS, arguments);
  }
}
