package lnss.command;

import java.util.List;
import java.util.Objects;
import lnss.firmware.afs.Afs;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.radio.SampleFormat;
import lnss.radio.Sampling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The form of a stream of samples, as far as the command line gives it. */
public final class SamplingOptions {
  public static final List<String> NAMES = List.of("--rate", "--format", "--carrier", "--if");
  public static final Sampling USUAL = new Sampling(12e6, SampleFormat.I8, Afs.CARRIER);

  /** The hertz to each side of the carrier that hold most of the data component's power. */
  private static final double DATA_LOBE = 500e3;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Samples a second. Default: what a file's metadata says; 12e6 for new samples.")
  private @Nullable Double rate;

  @Option(
      names = "--format",
      paramLabel = SampleFormat.CHOICES,
      description =
          "I and then Q, little-endian. Samples that are read may also be u8, or any datatype of SigMF, such as ri8. Default: what a file's metadata says; i8 for new samples.")
  private @Nullable String format;

  @Option(
      names = "--carrier",
      paramLabel = "HZ",
      description = "Another than 2492.028e6, such as 1575.42e6 for an L1 front end.")
  private @Nullable Double carrier;

  @Option(
      names = "--if",
      paramLabel = "HZ",
      description =
          "Where the carrier lies in the samples: the carrier less the tuning. Default: what a file's metadata says; else 0.")
  private @Nullable Double intermediate;

  public boolean isComplete() {
    return rate != null && format != null;
  }

  /** What is not given is as in that one. */
  public Sampling over(Sampling base) {
    return checked(
        rate == null ? "the file's sample rate, which --rate can replace," : "--rate",
        new Sampling(
            Objects.requireNonNullElse(rate, base.rate()),
            format == null ? base.format() : SampleFormat.parse(format),
            Objects.requireNonNullElse(carrier, base.carrier()),
            Objects.requireNonNullElse(intermediate, base.intermediate())));
  }

  public static Sampling checked(String rateOption, Sampling sampling) {
    Action.requireRange(rateOption, sampling.rate(), Sampling.LOWEST_RATE, Sampling.HIGHEST_RATE);
    Action.requireRange(
        "--carrier", sampling.carrier(), Sampling.LOWEST_CARRIER, Sampling.HIGHEST_CARRIER);
    if (sampling.format().complex()) {
      double most = sampling.rate() / 2 - DATA_LOBE;
      if (!(Math.abs(sampling.intermediate()) <= most)) {
        throw new BadInput(
            "the IF is "
                + Numbers.plain(sampling.intermediate())
                + " Hz, so the signal would not fit into the band. Give an --if within ±"
                + Numbers.plain(most)
                + " Hz, tune nearer to the carrier, or raise the rate.");
      }
    } else if (!(Math.abs(Math.IEEEremainder(sampling.intermediate(), sampling.rate() / 2))
        >= DATA_LOBE)) {
      throw new BadInput(
          "these samples are real, and at an IF of "
              + Numbers.plain(sampling.intermediate())
              + " Hz the signal would lie on its own mirror image. Give --if, at least "
              + Numbers.plain(DATA_LOBE)
              + " Hz from any multiple of half the rate.");
    }
    return sampling;
  }
}
