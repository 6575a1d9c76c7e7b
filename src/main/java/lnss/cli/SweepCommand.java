package lnss.cli;

import java.util.List;
import lnss.api.Measurements;
import lnss.command.Console;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import lnss.study.constellation.Design;
import lnss.study.constellation.Sweep;
import lnss.world.orbit.Constellation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description =
        "Map RMS HDOP over inclination and phase; by default 500 days at 60 s under the Earth alone. Run it again with the same --out to resume.")
final class SweepCommand extends BatchAction {
  @Option(
      names = "--inclination",
      paramLabel = "AXIS",
      description = "Degrees, as A,B,C or FIRST:LAST:STEP.")
  private String inclination = "44:57:1";

  @Option(names = "--phase", paramLabel = "AXIS", description = "Degrees.")
  private String phase = "-45:45:5";

  @Option(
      names = "--satellites",
      paramLabel = "AXIS",
      description = "In all planes together. Default: the scenario's.")
  private @Nullable String satellites;

  @Override
  KeyUse keys(Scenario scenario) {
    return UsedKeys.GEOMETRY
        .without(
            "the sweep varies the inclination and the phase. Give their values with --inclination and --phase.",
            "constellation.inclination_deg",
            "constellation.phase_deg")
        .unless(
            satellites != null,
            "--satellites gives the number of satellites. Leave --satellites out to use the scenario's.",
            "constellation.per_plane");
  }

  @Override
  protected int run(Console console) {
    Scenario scenario = scenario(Sweep.DEFAULTS);
    Constellation.Frozen base = Design.frozen(scenario);
    List<Double> counts =
        Sweep.axis(
            "--satellites",
            satellites == null ? String.valueOf(base.planes() * base.perPlane()) : satellites,
            1,
            Measurements.MAX_SIGNALS);
    return batch(
        scenario,
        Sweep.batch(
            scenario,
            counts,
            Sweep.axis("--inclination", inclination, 0, 180),
            Sweep.axis("--phase", phase, -360, 360),
            console),
        console);
  }
}
