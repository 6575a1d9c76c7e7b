package lnss.firmware.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.Map;
import lnss.api.SensorSuite;
import org.jspecify.annotations.Nullable;

/**
 * Opens a run for one receiver, and tells it what an operator would key in.
 *
 * @param start TT nanoseconds since J2000
 * @param leapSeconds TAI − UTC at the start
 * @param base the receiver whose corrections to apply, or {@link #NO_BASE}
 * @param poleLongitudeDeg the meridian that sets north and east close to a pole
 * @param surveyed a base station's own position; NaN for any other receiver
 * @param sensors null unless {@link SensorData} comes before each observation
 */
public record Announcement(
    int run,
    int receiver,
    long start,
    long step,
    int leapSeconds,
    int base,
    double maskDeg,
    double poleLongitudeDeg,
    double mapHeight,
    double mapHeightSigma,
    double[] surveyed,
    String algorithm,
    Map<String, String> settings,
    @Nullable SensorSuite sensors) {
  public static final int NO_BASE = 255;

  public boolean isBase() {
    return !Double.isNaN(surveyed[0]);
  }

  /** The same run with another algorithm. */
  public Announcement withAlgorithm(String name, Map<String, String> itsSettings) {
    return new Announcement(
        run,
        receiver,
        start,
        step,
        leapSeconds,
        base,
        maskDeg,
        poleLongitudeDeg,
        mapHeight,
        mapHeightSigma,
        surveyed,
        name,
        itsSettings,
        sensors);
  }

  public Packet write(Packet out) {
    out.begin(MessageType.ANNOUNCEMENT, receiver, run)
        .putLong(start)
        .putLong(step)
        .put(leapSeconds, 1)
        .put(base, 1)
        .putDouble(maskDeg)
        .putDouble(poleLongitudeDeg)
        .putDouble(mapHeight)
        .putDouble(mapHeightSigma);
    for (double axis : surveyed) {
      out.putDouble(axis);
    }
    out.putText(algorithm.getBytes(UTF_8), 2).put(settings.size(), 1);
    settings.forEach(
        (key, value) -> out.putText(key.getBytes(UTF_8), 2).putText(value.getBytes(UTF_8), 2));
    return DataSheets.write(sensors, out).seal();
  }

  public static @Nullable Announcement read(Packet in) {
    var read =
        new Announcement(
            in.run(),
            in.id(),
            in.i64(),
            in.i64(),
            in.u8(),
            in.u8(),
            in.f64(),
            in.f64(),
            in.f64(),
            in.f64(),
            new double[] {in.f64(), in.f64(), in.f64()},
            in.text(in.u16()),
            settings(in),
            DataSheets.read(in));
    return in.sufficed() ? read : null;
  }

  private static Map<String, String> settings(Packet in) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (int left = in.u8(); left > 0; left--) {
      settings.put(in.text(in.u16()), in.text(in.u16()));
    }
    return settings;
  }
}
