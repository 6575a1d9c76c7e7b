package lnss.cli;

import java.util.List;
import lnss.command.Console;
import lnss.firmware.receiver.MapTile;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.rig.truth.TruthModel;
import lnss.scenario.KeyUse;
import lnss.scenario.Scenario;
import lnss.scenario.UsedKeys;
import picocli.CommandLine.Command;

@Command(
    name = "tile",
    description = "Cut the user's own map from the terrain, for lnss receiver --map.")
final class TileCommand extends ScenarioAction {
  @Override
  KeyUse keys(Scenario scenario) {
    KeyUse use = UsedKeys.SITE.and("seed", "errors.enabled", "receiver.map_height_sigma_m");
    // The map covers the route of a user that moves.
    KeyUse placed =
        scenario.user().place().moves()
            ? use.and("start", "duration", "user")
                .but(
                    "user.mask_deg",
                    "user.horizon",
                    "user.antenna_height_m",
                    "user.max_signals",
                    "user.vehicle")
            : use;
    // It holds the ground within the altimeter's reach, or else the antenna's height.
    return scenario.user().place().equipment().mapsGround()
        ? placed.and("altimeter.max_range_m", "user.vehicle")
        : placed.and("antenna.down_m");
  }

  @Override
  protected int run(Console console) {
    output.checkEarly();
    Scenario scenario = scenario(List.of());
    try (TruthModel world = TruthModel.of(scenario, console)) {
      MapTile tile = world.station(0).map();
      if (tile == null) {
        throw new BadInput(
            "only a user that rides on the terrain gets a map. Set data.terrain and user.height_above_ground_m, and leave out receiver.map_height_m.");
      }
      warnOfUnusedKeys("tile", scenario, console);
      output.folder("tile").write("receiver.map", out -> out.write(tile.bytes()));
      print(
          tile.side()
              + " × "
              + tile.side()
              + " heights, "
              + Numbers.fixed(tile.spacing(), 1)
              + " m apart, sigma "
              + Numbers.fixed(tile.sigma(), 1)
              + " m: "
              + output.folder("tile").file("receiver.map")
              + "\n");
    }
    return 0;
  }
}
