package lnss.radio;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import lnss.firmware.afs.Afs;
import lnss.io.BadInput;
import lnss.io.Build;
import lnss.io.Dates;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import org.jspecify.annotations.Nullable;

/**
 * The metadata of a SigMF recording, as far as it bears on the signal.
 *
 * @param start what the receiver's clock read at the first sample, in UTC
 * @param prns of the whole constellation, in view or not; empty unless lnss made the samples
 * @param layout of subframe 2, as --ephemeris names it; empty unless lnss made the samples
 */
public record Sigmf(Sampling sampling, @Nullable Instant start, List<Integer> prns, String layout) {
  public static final String DATA = ".sigmf-data";
  public static final String META = ".sigmf-meta";
  private static final int MAX_CHARACTERS = 4_000_000;

  public boolean isOurs() {
    return !prns.isEmpty();
  }

  /** The samples may have gone elsewhere than into a file beside it. */
  public String text(String description, boolean withData) {
    var global =
        new Json()
            .put("core:datatype", sampling.format().sigmf)
            .put("core:sample_rate", sampling.rate())
            .put("core:version", "1.2.0")
            .put("core:description", description)
            .put("core:recorder", "lnss " + Build.NAME)
            .put(
                "core:extensions",
                List.of(
                    new Json().put("name", "lnss").put("version", "1.0.0").put("optional", true)))
            .put("lnss:format", sampling.format().word)
            .put("lnss:ephemeris", layout)
            .put("lnss:prns", prns);
    if (!withData) {
      global.put("core:metadata_only", true);
    }
    var capture =
        new Json()
            .put("core:sample_start", 0)
            .put("core:frequency", sampling.carrier())
            .put("core:datetime", start);
    return new Json()
        .put("global", global)
        .put("captures", List.of(capture))
        .put("annotations", List.of())
        .pretty();
  }

  public static Sigmf read(Path file) {
    Json meta =
        Json.parse(TextFile.read(file, MAX_CHARACTERS))
            .orElseThrow(
                () ->
                    new BadInput(
                        file
                            + " is not JSON. Mend it, or move it away and give --rate and --format."));
    Json global = meta.object("global");
    List<Json> captures = meta.objects("captures");
    Json capture = captures.isEmpty() ? new Json() : captures.get(0);
    if (captures.size() > 1
        || global.number("core:num_channels") > 1
        || capture.number("core:header_bytes") > 0
        || capture.number("core:sample_start") > 0
        || global.get("core:dataset") != null) {
      throw new BadInput(
          file
              + " describes several captures or channels, or samples within another file. Cut out one unbroken channel.");
    }
    double carrier =
        capture.get("core:frequency") == null
            ? Afs.CARRIER
            : number(
                file, capture, "core:frequency", Sampling.LOWEST_CARRIER, Sampling.HIGHEST_CARRIER);
    return new Sigmf(
        new Sampling(
            number(file, global, "core:sample_rate", Sampling.LOWEST_RATE, Sampling.HIGHEST_RATE),
            format(file, global),
            carrier),
        // A recorder that never had the time starts in 1970, before the signal's week 0.
        Dates.parse(capture.text("core:datetime"))
            .filter(date -> date.isAfter(TimeScales.GPS_EPOCH) && date.getEpochSecond() < 1L << 32)
            .orElse(null),
        global.get("lnss:prns") instanceof List<?> list
            ? list.stream()
                .filter(Integer.class::isInstance)
                .map(Integer.class::cast)
                .filter(prn -> prn >= 1 && prn <= Afs.MAX_PRN)
                .distinct()
                .toList()
            : List.of(),
        global.text("lnss:ephemeris"));
  }

  private static double number(Path file, Json object, String key, double least, double most) {
    double value = object.number(key);
    if (!(value >= least && value <= most)) {
      throw new BadInput(
          file
              + ": "
              + key
              + " is "
              + BadInput.quote(object.text(key))
              + ". It must be a number from "
              + Numbers.plain(least)
              + " to "
              + Numbers.plain(most)
              + ".");
    }
    return value;
  }

  private static SampleFormat format(Path file, Json global) {
    String type = global.text("core:datatype").replaceFirst("^ci8_[lb]e$", "ci8");
    return Arrays.stream(SampleFormat.values())
        .filter(format -> format.sigmf.equals(type))
        .max(Comparator.comparing(format -> format.word.equals(global.text("lnss:format"))))
        .orElseThrow(
            () ->
                new BadInput(
                    file
                        + ": core:datatype is "
                        + BadInput.quote(type)
                        + ". Convert the samples to ci8, ci16_le or cf32_le."));
  }
}
