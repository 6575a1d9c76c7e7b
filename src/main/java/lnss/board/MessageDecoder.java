package lnss.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.Solution;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.SensorData;
import lnss.firmware.wire.Upload;
import lnss.io.Json;
import lnss.io.Numbers;
import org.jspecify.annotations.Nullable;

/** Any message as JSON, for people and scripts that watch the traffic. */
public final class MessageDecoder {
  private MessageDecoder() {}

  public static Json decode(MessageType type, int id, byte[] bytes, int length) {
    var message = new Json().put("type", type).put("id", id).put("bytes", length);
    if (length == 0) {
      return message.put("cleared", true);
    }
    if (!type.isBinary()) {
      return Json.parse(new String(bytes, 0, length, UTF_8))
          .map(body -> message.put("body", body))
          .orElseGet(() -> message.put("dropped", Drop.CORRUPT));
    }
    var in = new Packet();
    Drop drop = in.open(type, bytes, length);
    Json body =
        drop != null
            ? null
            : switch (type) {
              case ANNOUNCEMENT -> announcement(Announcement.read(in));
              case UPLOAD -> upload(Upload.read(in));
              case EPHEMERIS -> ephemeris(in);
              case OBSERVATION -> observation(in);
              case FIX -> fix(in);
              case CORRECTION -> correction(in);
              case SENSORS -> samples(in);
              case POSE, TICK -> throw new IllegalArgumentException(type + " is not binary");
            };
    return body == null
        ? message.put("dropped", drop == null ? Drop.CORRUPT : drop)
        : message.put("run", Integer.toUnsignedLong(in.run())).putAll(body);
  }

  /** The plain fields on one line; a list shows as its length. */
  public static String line(Json message) {
    return message.text("type")
        + " "
        + message.text("id")
        + message.keys().stream()
            .skip(2)
            .map(key -> " " + key + "=" + brief(message, key))
            .collect(Collectors.joining())
            .replaceAll("\\p{Cntrl}", "?");
  }

  private static String brief(Json message, String key) {
    Object value = message.get(key);
    if (value instanceof double[] numbers) {
      return numbers.length > 6
          ? "[" + numbers.length + "]"
          : Arrays.stream(numbers)
              .mapToObj(number -> Numbers.fixed(number, 3))
              .collect(Collectors.joining(","));
    }
    return value instanceof List<?> list
        ? String.valueOf(list.size())
        : value instanceof Double number ? Numbers.fixed(number, 3) : message.text(key);
  }

  private static @Nullable Json announcement(@Nullable Announcement run) {
    if (run == null) {
      return null;
    }
    var settings = new Json();
    run.settings().forEach(settings::put);
    Json sheets =
        run.sensors() == null ? new Json() : new Json().put("sensors", Json.of(run.sensors()));
    return new Json()
        .put("start_ns", run.start())
        .put("step_ns", run.step())
        .put("leap_seconds", run.leapSeconds())
        .put("base", run.base())
        .put("mask_deg", run.maskDeg())
        .put("pole_longitude_deg", run.poleLongitudeDeg())
        .put("map_height_m", run.mapHeight())
        .put("map_height_sigma_m", run.mapHeightSigma())
        .put("surveyed_m", run.surveyed())
        .put("algorithm", run.algorithm())
        .put("settings", settings)
        .putAll(sheets);
  }

  private static @Nullable Json upload(@Nullable Upload upload) {
    return upload == null
        ? null
        : new Json()
            .put("issue", upload.issue())
            .put("health", upload.health())
            .put("start_s", upload.start())
            .put("accuracy_m", upload.accuracy())
            .put("samples", List.of(upload.samples()));
  }

  private static @Nullable Json ephemeris(Packet in) {
    var ephemeris = new Ephemeris();
    if (!ephemeris.read(in)) {
      return null;
    }
    double[] state = new double[6];
    ephemeris.state(0, state);
    return new Json()
        .put("issue", ephemeris.issue)
        .put("health", ephemeris.health)
        .put("start_s", ephemeris.start)
        .put("length_s", ephemeris.length)
        .put("clock_bias_m", ephemeris.clockBias)
        .put("clock_drift_mps", ephemeris.clockDrift)
        .put("accuracy_m", ephemeris.accuracy)
        .put("state_at_middle", state)
        .put("residual_m", ephemeris.residual);
  }

  private static @Nullable Json observation(Packet in) {
    var o = new Observation();
    return !o.read(in)
        ? null
        : new Json()
            .put("epoch", o.epoch)
            .put("time_ns", o.time)
            .put("lockstep", o.lockstep)
            .put("correction_epoch", o.correctionEpoch)
            .put(
                "signals",
                rows(
                    o.count,
                    i ->
                        new Json()
                            .put("prn", o.prn[i])
                            .put("issue", o.issue[i])
                            .put("range_m", o.range[i])
                            .put("doppler_hz", o.doppler[i])
                            .put("cn0_dbhz", o.cn0[i])
                            .put("range_sigma_m", o.rangeSigma[i])
                            .put("doppler_sigma_hz", o.dopplerSigma[i])
                            .put("phase_cycles", o.carrier.at(i))
                            .put(
                                "lock_time_s",
                                o.carrier.present ? o.carrier.lockTime[i] : Double.NaN)));
  }

  private static @Nullable Json fix(Packet in) {
    var fix = new Fix();
    Solution s = fix.solution;
    return !fix.read(in)
        ? null
        : new Json()
            .put("epoch", fix.epoch)
            .put("status", s.status)
            .put("integrity", s.integrity)
            .put("visible", fix.visible)
            .put("used", fix.used)
            .put("position_m", s.position)
            .put("velocity_mps", s.velocity)
            .put("dop", fix.dop)
            .put("covariance", s.covariance)
            .put("velocity_covariance", s.velocityCovariance)
            .put("hpl_m", s.horizontalProtection)
            .put("vpl_m", s.verticalProtection)
            .put("height_aided", s.heightAided)
            .put("differential", fix.differential)
            .put("converged", s.converged)
            .put("device_ns", fix.deviceNanos)
            .put("drops", Arrays.stream(fix.dropped).asDoubleStream().toArray())
            .put(
                "sky",
                rows(
                    fix.tracked,
                    i ->
                        new Json()
                            .put("prn", fix.prn[i])
                            .put("use", fix.use[i])
                            .put("azimuth_deg", fix.azimuth[i] / 100.0)
                            .put("elevation_deg", fix.elevation[i] / 100.0)))
            .put("note", s.note)
            .putAll(inertial(s));
  }

  private static Json inertial(Solution s) {
    return Double.isNaN(s.attitude[0])
            && Stream.of(s.sensorUse).allMatch(Solution.SensorUse.UNUSED::equals)
        ? new Json()
        : new Json()
            .put("attitude", s.attitude)
            .put("attitude_sigma_rad", s.attitudeSigma)
            .put("imu_bias", s.imuBias)
            .put("imu_bias_sigma", s.imuBiasSigma)
            .put("sensor_use", List.of(s.sensorUse));
  }

  /** Each sample is its time and then its values. */
  private static @Nullable Json samples(Packet in) {
    var all = new Measurements();
    var data = new SensorData(all::samples);
    if (!data.gather(in)) {
      return null;
    }
    var json = new Json().put("epoch", data.epoch());
    for (Sensor sensor : Sensor.values()) {
      Samples samples = all.samples(sensor);
      json.put(
          sensor.name().toLowerCase(Locale.ROOT),
          IntStream.range(0, samples.count())
              .mapToObj(
                  i ->
                      IntStream.range(-1, sensor.width)
                          .mapToDouble(k -> k < 0 ? samples.time(i) : samples.value(i, k))
                          .toArray())
              .toList());
    }
    return json;
  }

  private static @Nullable Json correction(Packet in) {
    var c = new Correction();
    return !c.read(in)
        ? null
        : new Json()
            .put("epoch", c.epoch)
            .put("time_ns", c.time)
            .put("position_m", c.position)
            .put(
                "errors",
                rows(
                    c.count,
                    i ->
                        new Json()
                            .put("prn", c.prn[i])
                            .put("issue", c.issue[i])
                            .put("error_m", c.error[i])
                            .put("sigma_m", c.sigma[i])
                            .put("phase_error_m", c.carrier.at(i))));
  }

  private static List<Json> rows(int count, IntFunction<Json> row) {
    return IntStream.range(0, count).mapToObj(row).toList();
  }
}
