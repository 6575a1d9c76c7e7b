package lnss.board;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lnss.board.timing.LoopedRecording;
import lnss.board.timing.TimingStudy;
import lnss.command.Action;
import lnss.command.AlgorithmOptions;
import lnss.command.Console;
import lnss.io.BadInput;
import lnss.io.Durations;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to time, and how hard to drive it. */
final class TimingOptions {
  private static final long MAX_STEPS = 200_000_000;

  @Parameters(
      arity = "0..1",
      paramLabel = "RECORDING",
      description = "From run --record. Default: the one in the jar.")
  @Nullable Path recording;

  @Mixin private AlgorithmOptions algorithm = new AlgorithmOptions();

  @Option(
      names = "--rate",
      paramLabel = "HZ|max",
      description = "Steps a second, or max for back to back.")
  private String rate = "1000";

  @Option(names = "--duration", paramLabel = "SPAN", description = "How long to measure at a rate.")
  private String duration = "5s";

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Measure this many steps instead. At --rate max the default is 200000.")
  private @Nullable Long steps;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Steps before the measurement, for at most 5 s.")
  private long warmUp = 200_000;

  @Option(
      names = "--spin",
      description = "Wait in a busy loop, which costs a core and takes out the wake-up jitter.")
  private boolean spin;

  @Option(names = "--no-rate-search", description = "Do not look for the highest rate that holds.")
  private boolean noRateSearch;

  /** With so many signals in each epoch; 0 for all. */
  LoopedRecording stimulus(int satellites) {
    return new LoopedRecording(
        recording, satellites, algorithm.one().filter(AlgorithmSpec::isInertial).isPresent());
  }

  AlgorithmSpec spec(LoopedRecording stimulus) {
    return algorithm
        .one()
        .orElseGet(() -> algorithm.announced(stimulus.announcement()))
        .checked(List.of());
  }

  TimingStudy.Plan plan(String label, AlgorithmSpec spec, int satellites) {
    if (!rate.matches("max|\\d{1,9}(\\.\\d+)?")) {
      throw new BadInput("--rate is " + BadInput.quote(rate) + ". Give steps a second, or max.");
    }
    double hertz = rate.equals("max") ? 0 : Double.parseDouble(rate);
    if (!rate.equals("max")) {
      Action.requireRange("--rate", hertz, 0.1, 1e6);
    }
    long count =
        steps != null
            ? steps
            : hertz == 0 ? 200_000 : Math.round(hertz * Durations.parse(duration) / 1e9);
    Action.requireRange(
        steps == null ? "--rate times --duration" : "--steps", (double) count, 1, MAX_STEPS);
    Action.requireRange("--warm-up", (double) warmUp, 0, MAX_STEPS);
    return new TimingStudy.Plan(
        label, spec.name(), satellites, hertz, count, warmUp, spin, !noRateSearch);
  }

  void warnOfIdle(Action command, AlgorithmSpec spec, Console console) {
    AlgorithmOptions.warnOfIdle(command, List.of(spec), console);
    command.warnIf(
        !usesDuration(),
        console,
        "the measurement is a number of steps. Give a --rate in hertz, and leave --steps out.",
        "--duration");
    command.warnIf(
        rate.equals("max") && noRateSearch,
        console,
        "no step waits for its turn. Give a --rate in hertz.",
        "--spin");
  }

  private boolean usesDuration() {
    return steps == null && !rate.equals("max");
  }

  /** The same options, for another process. */
  List<String> arguments() {
    return Stream.concat(
            algorithm.arguments(),
            Stream.of(
                recording == null ? "" : recording.toAbsolutePath().toString(),
                "--rate=" + rate,
                usesDuration() ? "--duration=" + duration : "",
                steps == null ? "" : "--steps=" + steps,
                "--warm-up=" + warmUp,
                spin ? "--spin" : "",
                noRateSearch ? "--no-rate-search" : ""))
        .filter(argument -> !argument.isEmpty())
        .toList();
  }
}
