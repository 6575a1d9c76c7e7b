package lnss.radio;

import java.time.Instant;
import java.util.List;
import lnss.io.Build;
import lnss.io.Json;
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

  public boolean isOurs() {
    return !prns.isEmpty();
  }

  /** The samples may have gone elsewhere than into a file beside it. */
  public String text(String description, boolean withData) {
    var global =
        new Json()
            .put("core:datatype", sampling.format().datatype())
            .put("core:sample_rate", sampling.rate())
            .put("core:version", "1.2.0")
            .put("core:description", description)
            .put("core:recorder", "lnss " + Build.NAME)
            .put(
                "core:extensions",
                List.of(
                    new Json().put("name", "lnss").put("version", "1.0.0").put("optional", true)))
            .put("lnss:format", sampling.format().word())
            .put("lnss:ephemeris", layout)
            .put("lnss:prns", prns);
    if (sampling.intermediate() != 0) {
      global.put("lnss:carrier", sampling.carrier());
    }
    if (!withData) {
      global.put("core:metadata_only", true);
    }
    var capture =
        new Json()
            .put("core:sample_start", 0)
            .put("core:frequency", sampling.carrier() - sampling.intermediate())
            .put("core:datetime", start);
    return new Json()
        .put("global", global)
        .put("captures", List.of(capture))
        .put("annotations", List.of())
        .pretty();
  }
}
