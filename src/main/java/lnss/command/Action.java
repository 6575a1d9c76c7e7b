package lnss.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Build;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.io.WorkingFolder;
import lnss.report.Page;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: its console, Ctrl-C, and the exit status for each kind of failure. */
@Command(
    mixinStandardHelpOptions = true,
    versionProvider = Action.Version.class,
    showDefaultValues = true,
    sortOptions = false,
    usageHelpWidth = 100)
public abstract class Action implements Callable<Integer>, GivenOptions {
  public static final int LIMIT_BROKEN = 1;
  public static final int BAD_INPUT = 2;
  public static final int BREAKDOWN = 3;
  private static final long SECONDS_TO_STOP = 30;

  @Spec private CommandSpec spec;

  private Host host = Host.NONE;

  /** For a command whose standard output carries other data. */
  protected boolean printsToError;

  public static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"lnss " + Build.NAME};
    }
  }

  /**
   * The program in whose process a command runs.
   *
   * @param progress follows the command's progress, and can stop it
   * @param drawsBar whether the command draws its own progress bar as well
   */
  public record Host(Progress progress, boolean drawsBar) {
    public static final Host NONE = new Host(Progress.NONE, true);
  }

  /** Returns the exit status. */
  protected abstract int run(Console console);

  @Override
  public final Integer call() {
    var console = new Console(spec.commandLine().getErr(), host);
    var finished = new CountDownLatch(1);
    // On Ctrl-C the JVM waits for this hook, which waits for the command to write what it has.
    var hook =
        new Thread(
            () -> {
              console.cancel();
              try {
                finished.await(SECONDS_TO_STOP, TimeUnit.SECONDS);
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try (console) {
      warnIf(
          !isGiven("--out") && !isGiven("--record"),
          console,
          "the results go to a new folder. Name the folder to overwrite with --out.",
          "--force");
      return run(console);
    } catch (BadInput | Breakdown e) {
      console.say("lnss: " + e.getMessage());
      return e instanceof BadInput ? BAD_INPUT : BREAKDOWN;
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      console.say("lnss: " + Breakdown.unexpected(e).getMessage());
      return BREAKDOWN;
    } finally {
      finished.countDown();
      if (!console.isShuttingDown()) {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
    }
  }

  /** The options as they were given, but for those named, to repeat a command with. */
  protected final List<String> givenOptions(String... without) {
    List<String> words = new ArrayList<>();
    for (CommandLine.Model.OptionSpec option :
        spec.commandLine().getParseResult().matchedOptionsSet()) {
      for (String value :
          List.of(without).contains(option.longestName())
              ? List.<String>of()
              : option.originalStringValues()) {
        words.addAll(
            option.arity().max() == 0
                ? List.of(option.longestName())
                : List.of(option.longestName(), value));
      }
    }
    return words;
  }

  @Override
  public final boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  /** Refuses options that would have no effect. */
  protected final void refuse(String why, Collection<String> options) {
    for (String option : options) {
      if (isGiven(option)) {
        throw new BadInput(option + " " + why);
      }
    }
  }

  /** False once standard output has gone away. */
  protected final boolean print(String text) {
    PrintWriter out = printsToError ? spec.commandLine().getErr() : spec.commandLine().getOut();
    out.print(text);
    return !out.checkError();
  }

  /** Prints the headline figures and where the rest is. */
  protected final int show(Console console, Page page, OutputFolder folder) {
    console.close();
    console.notices().writeTo(folder);
    print(page.digest() + "Report: " + folder.file("report.html") + "\n");
    return 0;
  }

  public static void requireRange(String option, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInput(
          option
              + " is "
              + Numbers.plain(value)
              + ". It must be from "
              + Numbers.plain(min)
              + " to "
              + Numbers.plain(max)
              + ".");
    }
  }

  /** Only the command that was named is set up, which halves the time and memory to start. */
  public static int execute(
      String description,
      List<Class<? extends Action>> commands,
      PrintWriter out,
      PrintWriter err,
      Host host,
      String... arguments) {
    // No option takes these types, and looking for their converters loads two modules.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    if (List.of(arguments).equals(List.of("--version"))) {
      out.println(new Version().getVersion()[0]);
      out.flush();
      return 0;
    }
    CommandSpec root =
        CommandSpec.create()
            .name("lnss")
            .versionProvider(new Version())
            .mixinStandardHelpOptions(true);
    root.usageMessage()
        .description(description)
        .width(100)
        .footer(
            "",
            "Exit status: 0 done, 1 a limit was broken, 2 bad input, 3 a broker, device or disk failed.");
    List<Class<? extends Action>> named =
        commands.stream()
            .filter(
                command ->
                    arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    var line = new CommandLine(root);
    (named.isEmpty() ? commands : named).forEach(line::addSubcommand);
    line.getSubcommands().values().forEach(each -> each.<Action>getCommand().host = host);
    line.registerConverter(Path.class, WorkingFolder::resolve)
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setExitCodeExceptionMapper(bug -> BREAKDOWN)
        .setParameterExceptionHandler(Action::complain);
    if (arguments.length == 0) {
      line.usage(err);
      return BAD_INPUT;
    }
    return line.execute(arguments);
  }

  private static int complain(CommandLine.ParameterException problem, String[] arguments) {
    CommandLine line = problem.getCommandLine();
    List<String> known =
        Stream.concat(
                line.getSubcommands().keySet().stream(),
                line.getCommandSpec().optionsMap().keySet().stream())
            .toList();
    String hint =
        problem instanceof CommandLine.UnmatchedArgumentException unmatched
            ? Spelling.nearest(unmatched.getUnmatched().get(0), known)
                .map(near -> " Did you mean " + near + "?")
                .orElse("")
            : "";
    line.getErr()
        .println(
            "lnss: "
                + problem.getMessage()
                + "."
                + hint
                + " See "
                + line.getCommandSpec().qualifiedName()
                + " --help.");
    line.getErr().flush();
    return BAD_INPUT;
  }

  public static PrintWriter standardOutput() {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), true);
  }

  public static PrintWriter standardError() {
    return new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
  }

  public static void exit(
      String description, List<Class<? extends Action>> commands, String[] arguments) {
    System.exit(
        execute(description, commands, standardOutput(), standardError(), Host.NONE, arguments));
  }
}
