package lnss.command;

import java.util.List;
import java.util.Objects;
import lnss.firmware.afs.Afs;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The form of a stream of samples, as far as the command line gives it. */
public final class SamplingOptions {
  public static final List<String> NAMES = List.of("--rate", "--format", "--carrier");
  public static final Sampling USUAL = new Sampling(12e6, SampleFormat.I8, Afs.CARRIER);

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Samples a second. Default: what a file's metadata says; 12e6 for new samples.")
  private @Nullable Double rate;

  @Option(
      names = "--format",
      paramLabel = SampleFormat.CHOICES,
      description =
          "I and then Q, little-endian. Default: what a file's metadata says; i8 for new samples.")
  private @Nullable String format;

  @Option(
      names = "--carrier",
      paramLabel = "HZ",
      description = "Another than 2492.028e6, such as 1575.42e6 for an L1 front end.")
  private @Nullable Double carrier;

  public boolean isComplete() {
    return rate != null && format != null;
  }

  /** What is not given is as in that one. */
  public Sampling over(Sampling base) {
    return checked(
        "--rate",
        new Sampling(
            Objects.requireNonNullElse(rate, base.rate()),
            format == null ? base.format() : SampleFormat.parse(format),
            Objects.requireNonNullElse(carrier, base.carrier())));
  }

  public static Sampling checked(String rateOption, Sampling sampling) {
    Action.requireRange(rateOption, sampling.rate(), Sampling.LOWEST_RATE, Sampling.HIGHEST_RATE);
    Action.requireRange(
        "--carrier", sampling.carrier(), Sampling.LOWEST_CARRIER, Sampling.HIGHEST_CARRIER);
    return sampling;
  }
}
