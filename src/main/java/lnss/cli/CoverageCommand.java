package lnss.cli;

import lnss.command.Console;
import lnss.io.BadInput;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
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
  KeyUse keys(Scenario scenario) {
    KeyUse use = UsedKeys.ORBITS.and("user.mask_deg");
    if (volume != null) {
      return use;
    }
    if (region != null) {
      return use.and(
          "data.terrain",
          "user.site",
          "user.latitude_deg",
          "user.longitude_deg",
          "user.height_above_ground_m");
    }
    if (scenario.user().place().site().heightM() != 0 && scenario.user().place().course() != null) {
      // These decide whether the height counts, and the warning about the height says so.
      use = use.and("user.in_orbit", "user.land_after");
    }
    return use.and("data.terrain", "user.horizon", "user.height_m", "user.height_above_ground_m")
        .unless(
            scenario.user().place().moves(),
            "the user moves, so the map's sites stand on the ground. Give a user that stands still.",
            "user.height_m")
        .unless(
            scenario.space().terrain().isEmpty(),
            "the map's sites have no ground. Name a map in data.terrain.",
            "user.height_above_ground_m");
  }

  @Override
  String mode() {
    return volume != null ? " --volume" : region != null ? " --region" : "";
  }

  @Override
  protected int run(Console console) {
    requireRange("--edge", edge, -89.9, 90);
    requireRange("--cells", cells, 1, 100);
    Scenario scenario = scenario(Coverage.DEFAULTS);
    if (region != null && volume != null) {
      throw new BadInput("--region and --volume are two studies. Give one of them.");
    }
    warnIf(
        region != null || volume != null,
        console,
        "no polar map is made. Leave --region or --volume out for that map.",
        "--edge",
        "--cells");
    warnIf(
        region == null,
        console,
        "no region is mapped. Add --region, or set the polar map's grid with --cells.",
        "--resolution");
    warnIf(
        volume == null,
        console,
        "only a volume is judged by its GDOP. Add --volume.",
        "--max-gdop");
    warnIf(
        volume != null,
        console,
        "a volume is worked out on one thread. Leave --threads out.",
        "--threads");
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
          folder -> Coverage.run(scenario, edge, cells, threads.count(), folder, console));
    }
    return 0;
  }
}
