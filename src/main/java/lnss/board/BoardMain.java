package lnss.board;

import java.util.List;
import java.util.stream.Stream;
import lnss.command.Action;

/** The entry point of lnss-receiver.jar. */
public final class BoardMain {
  public static final List<Class<? extends Action>> COMMANDS =
      List.of(
          ReceiverCommand.class,
          MonitorCommand.class,
          TrackCommand.class,
          TimingCommand.class,
          TimingMatrixCommand.class,
          TimingReportCommand.class);

  private BoardMain() {}

  /** Options without a command are the receiver's. */
  public static void main(String[] arguments) {
    boolean bare =
        arguments.length > 0
            && arguments[0].startsWith("--")
            && !List.of("--help", "--version").contains(arguments[0]);
    Action.exit(
        "The lunar navigation receiver, for boards.",
        COMMANDS,
        bare
            ? Stream.concat(Stream.of("receiver"), Stream.of(arguments)).toArray(String[]::new)
            : arguments);
  }
}
