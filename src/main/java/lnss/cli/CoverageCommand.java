package lnss.cli;

import lnss.command.Console;
import lnss.io.BadInput;
import lnss.scenario.Scenario;
import lnss.study.constellation.Coverage;
import lnss.study.constellation.RegionCoverage;
import lnss.study.constellation.ServiceVolume;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "coverage",
    description =
        "Map availability and DOP around the south pole, on a region's terrain, or in a volume; by default over one month.")
final class CoverageCommand extends ScenarioAction {
  @Option(
      names = "--edge",
      paramLabel = "DEG",
      description = "The latitude at the edge of the map.")
  private double edge = -30;

  @Option(names = "--cells", paramLabel = "N", description = "Cells from the pole to the edge.")
  private int cells = 24;

  @Option(
      names = "--region",
      paramLabel = "KM",
      description =
          "Map a square this wide about the user, on the terrain, and write it as GeoTIFF too.")
  private @Nullable Double region;

  @Option(names = "--resolution", paramLabel = "M", description = "Of the region's cells.")
  private double resolution = 240;

  @Option(
      names = "--volume",
      paramLabel = "VOLUME",
      description = "Judge a service volume by GDOP: sv1, sv2, sv3, or --volume=LATITUDE:KM.")
  private @Nullable String volume;

  @Option(names = "--max-gdop", paramLabel = "GDOP", description = "For --volume.")
  private double maxGdop = 6;

  @Mixin private ThreadOptions threads = new ThreadOptions();

  @Override
  protected int run(Console console) {
    requireRange("--edge", edge, -89.9, 90);
    requireRange("--cells", cells, 1, 100);
    Scenario scenario = scenario(Coverage.DEFAULTS);
    if (region != null && volume != null) {
      throw new BadInput("--region and --volume are two studies. Give one of them.");
    }
    if (region != null) {
      double width = region;
      requireRange("--region", width, 0.001, 2000);
      requireRange("--resolution", resolution, 0.1, 1e5);
      study(
          "coverage",
          scenario,
          console,
          folder ->
              RegionCoverage.run(scenario, width, resolution, threads.count(), folder, console));
    } else if (volume != null) {
      ServiceVolume.Volume wanted = ServiceVolume.Volume.parse(volume);
      requireRange("--max-gdop", maxGdop, 1, 1000);
      study(
          "coverage",
          scenario,
          console,
          folder -> ServiceVolume.run(scenario, wanted, maxGdop, folder, console));
    } else {
      study(
          "coverage",
          scenario,
          console,
          folder -> Coverage.run(scenario, edge, cells, folder, console));
    }
    return 0;
  }
}
