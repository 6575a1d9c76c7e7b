package lnss.rig.score;

import lnss.io.Json;
import lnss.world.signal.SignalInSpace;
import org.jspecify.annotations.Nullable;

/** How a run ended. It is the last record of a recording. */
public record RunEnd(
    boolean partial,
    @Json.MayLack @Nullable String stoppedBy,
    double minAltitudeKm,
    @Json.MayLack SignalInSpace.@Nullable Figures sise) {
  /** Of a run about which nothing more is known than that it did not finish. */
  public static final RunEnd UNKNOWN = new RunEnd(true, null, Double.NaN, null);

  /** The same figures, for a run that ended early. A null reason means that it was interrupted. */
  public RunEnd early(@Nullable String reason) {
    return new RunEnd(true, reason, minAltitudeKm, sise);
  }
}
