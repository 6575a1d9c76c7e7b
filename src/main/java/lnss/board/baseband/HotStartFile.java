package lnss.board.baseband;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import lnss.firmware.afs.Afs;
import lnss.firmware.baseband.HotStart;
import lnss.firmware.wire.Ephemeris;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.OutputFolder;
import lnss.io.TextFile;
import lnss.io.TimeScales;

/** The file of a hot start, which docs/radio.md describes. */
public final class HotStartFile {
  public static final String NAME = "hot-start.json";
  private static final int FORMAT = 1;
  private static final int MAX_CHARACTERS = 1_000_000;
  private static final List<String> STATE =
      List.of("x_m", "y_m", "z_m", "vx_mps", "vy_mps", "vz_mps");

  private HotStartFile() {}

  public static void write(HotStart stored, OutputFolder folder) {
    Json json =
        new Json().put("hot_start_format", FORMAT).put("time_utc", TimeScales.toUtc(stored.time()));
    for (int i = 0; i < STATE.size(); i++) {
      json.put(STATE.get(i), Math.rint(1000 * stored.state()[i]) / 1000);
    }
    List<Json> ephemerides =
        stored.ephemerides().entrySet().stream()
            .map(
                each ->
                    new Json()
                        .put("prn", each.getKey())
                        .put("body", HexFormat.of().formatHex(each.getValue()))
                        .put("crc32", crc(each.getValue())))
            .toList();
    json.put("oscillator_ppm", Numbers.round(1e6 * stored.oscillator(), 6))
        .put("ephemerides", ephemerides);
    folder.write(NAME, json.pretty());
  }

  /** Reads the file, or the one in that folder. */
  public static HotStart read(Path named) {
    Path file = named.toFile().isDirectory() ? named.resolve(NAME) : named;
    Json json = Json.parse(TextFile.read(file, MAX_CHARACTERS)).orElseGet(Json::new);
    if (json.number("hot_start_format") > FORMAT) {
      throw new BadInput(
          file + " is newer than this lnss, which reads up to format " + FORMAT + ". Update lnss.");
    }
    require(json.number("hot_start_format") == FORMAT, file, "hot_start_format");
    Instant time = Dates.parse(json.text("time_utc")).orElseThrow(() -> bad(file, "time_utc"));
    double[] state = STATE.stream().mapToDouble(json::number).toArray();
    for (int i = 0; i < state.length; i++) {
      require(Math.abs(state[i]) < (i < 3 ? 1e9 : 1e4), file, STATE.get(i));
    }
    require(Arrays.stream(state, 0, 3).anyMatch(value -> value != 0), file, "position");
    require(Math.abs(json.number("oscillator_ppm")) <= 100, file, "oscillator_ppm");
    Map<Integer, byte[]> ephemerides = new TreeMap<>();
    for (Json each : json.objects("ephemerides")) {
      int prn = (int) each.number("prn");
      require(prn >= 1 && prn <= Afs.MAX_PRN && prn == each.number("prn"), file, "prn");
      String body = each.text("body");
      require(body.matches("\\p{XDigit}{" + 2 * Ephemeris.BODY + "}"), file, "body of PRN " + prn);
      byte[] bytes = HexFormat.of().parseHex(body);
      if (each.get("crc32") != null && !each.text("crc32").equalsIgnoreCase(crc(bytes))) {
        throw new BadInput(
            file
                + " is damaged: the body of PRN "
                + prn
                + " does not match its crc32. Take that entry out, or make a cold start.");
      }
      ephemerides.put(prn, bytes);
    }
    require(!ephemerides.isEmpty(), file, "ephemerides");
    return new HotStart(
        TimeScales.fromUtc(time), state, json.number("oscillator_ppm") / 1e6, ephemerides);
  }

  private static String crc(byte[] body) {
    var crc = new CRC32();
    crc.update(body);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  private static void require(boolean sound, Path file, String key) {
    if (!sound) {
      throw bad(file, key);
    }
  }

  private static BadInput bad(Path file, String key) {
    return new BadInput(
        file + " has no valid " + key + ". Give a " + NAME + " that lnss track or lnss iq wrote.");
  }
}
