package lnss.cli;

import java.util.List;
import java.util.stream.Stream;
import lnss.command.SamplingOptions;
import lnss.firmware.afs.Subframe2;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.radio.Converter;
import lnss.radio.Sampling;
import lnss.rig.radio.Transmission;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a scenario is turned into samples. */
final class TransmissionOptions {
  static final List<String> NAMES =
      Stream.concat(SamplingOptions.NAMES.stream(), Stream.of("--ephemeris", "--noise")).toList();

  /** More gain nothing, and each holds its own buffers. */
  private static final int MOST_THREADS = 8;

  private enum Switch {
    ON,
    OFF
  }

  @Mixin private SamplingOptions sampling = new SamplingOptions();

  @Option(
      names = "--ephemeris",
      paramLabel = "lnss|kepler",
      description =
          "The layout of subframe 2. kepler is for PocketSDR-AFS, and makes the satellites' clocks perfect.")
  private String ephemeris = "lnss";

  @Option(
      names = "--noise",
      paramLabel = "on|off",
      description = "Thermal noise. Default: as errors.enabled.")
  private @Nullable String noise;

  /** Takes away the keys that samples of this form leave without effect. */
  KeyUse narrow(KeyUse use, Scenario scenario) {
    return UsedKeys.withoutLateFaults(
            use.but("user.max_signals").keeping(UsedKeys.ofSamples(scenario)), scenario)
        .unless(
            scenario.frontEnd().phaseNoise() == 0,
            "front_end.phase_noise_deg is 0. Give the phase noise a size.",
            "front_end.phase_noise_hz")
        .unless(
            layout() == Subframe2.Layout.KEPLER,
            "--ephemeris kepler makes the satellites' clocks perfect. Use --ephemeris lnss.",
            "errors.clock_sigma_m",
            "errors.satellite_clock_white_fm",
            "errors.satellite_clock_walk_fm");
  }

  private Subframe2.Layout layout() {
    return Spelling.choose("--ephemeris", ephemeris, Subframe2.Layout.values());
  }

  Transmission read(Scenario scenario, int threads, Progress progress) {
    Sampling usual = SamplingOptions.USUAL;
    double intermediate = scenario.frontEnd().intermediate();
    Sampling form =
        sampling.over(new Sampling(usual.rate(), usual.format(), usual.carrier(), intermediate));
    if (intermediate != 0 && form.intermediate() != intermediate) {
      throw new BadInput("--if and front_end.if_hz differ. Keep one of them.");
    }
    if (form.rate() != Math.rint(form.rate())) {
      throw new BadInput(
          "--rate is " + Numbers.plain(form.rate()) + ". Give a whole number of samples a second.");
    }
    if (form.intermediate() != Math.rint(form.intermediate())) {
      throw new BadInput(
          "--if is " + Numbers.plain(form.intermediate()) + ". Give a whole number of hertz.");
    }
    Converter.of(form.format());
    form.warnOfGrain(progress);
    return new Transmission(
        form,
        layout(),
        noise == null
            ? scenario.errors().enabled()
            : Spelling.choose("--noise", noise, Switch.values()) == Switch.ON,
        Math.min(MOST_THREADS, threads));
  }
}
