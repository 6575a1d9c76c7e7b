package lnss.world;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lnss.api.Sensor;
import lnss.firmware.wire.MessageType;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Something that goes wrong from {@code at} for {@code duration}, in nanoseconds of the run.
 *
 * @param message what a message fault strikes
 * @param sensor what a sensor fault strikes; null for any other fault
 * @param prn 0 for every satellite; for a clock jump, 0 is the receiver
 * @param size in the unit that the key of the kind's quantity names; seconds for a delay
 * @param details the value of each of the kind's further quantities
 */
public record Fault(
    Kind kind,
    MessageType message,
    @Nullable Sensor sensor,
    int prn,
    long at,
    long duration,
    double size,
    Map<Quantity, Double> details) {
  public static final long FOR_GOOD = 100 * Durations.YEAR;

  /** What a kind of fault strikes. */
  public enum Target {
    /** A satellite, its signal or the receiver's clock. */
    SIGNAL,
    /** The broker's connections. It happens at one instant. */
    BROKER,
    /** The messages of one type. */
    MESSAGE,
    /** The samples of one sensor. It acts on each sample within its span, and not on epochs. */
    SENSOR,
    /** The radio samples. A run over a link has none. */
    SAMPLES
  }

  /** The quantity that a fault's size or one of its details is. */
  public enum Quantity {
    NONE(""),
    BIAS("bias_m"),
    RATE("rate_mps"),
    DROP("drop_db"),
    CYCLES("cycles"),
    PROBABILITY("probability"),
    DELAY("delay"),
    DRIFT("bias_deg_h"),
    ACCELERATION("bias_mps2"),
    SPEED("bias_mps"),
    ANGLE("bias_deg"),
    SLIP("slip"),
    INTERFERENCE("jn0_dbhz"),
    OFFSET("offset_hz"),
    BANDWIDTH("bandwidth_hz"),
    REPETITION("repeat_hz"),
    DUTY("duty"),
    LAG("delay_m"),
    PHASE("phase_deg"),
    FADING("fading_hz");

    /** The scenario key that gives the size; empty if there is none. */
    public final String key;

    Quantity(String key) {
      this.key = key;
    }
  }

  public enum Kind {
    OUTAGE(Target.SIGNAL, Quantity.NONE),
    UNHEALTHY(Target.SIGNAL, Quantity.NONE),
    UNFIT(Target.SIGNAL, Quantity.NONE),
    STALE_EPHEMERIS(Target.SIGNAL, Quantity.NONE),
    RANGE_BIAS(Target.SIGNAL, Quantity.BIAS),
    RANGE_RAMP(Target.SIGNAL, Quantity.RATE),
    CLOCK_JUMP(Target.SIGNAL, Quantity.BIAS),
    CN0_DROP(Target.SIGNAL, Quantity.DROP),
    CYCLE_SLIP(Target.SIGNAL, Quantity.CYCLES),
    DISCONNECT(Target.BROKER, Quantity.NONE),
    MESSAGE_LOSS(Target.MESSAGE, Quantity.PROBABILITY),
    MESSAGE_DELAY(Target.MESSAGE, Quantity.DELAY),
    MESSAGE_DUPLICATION(Target.MESSAGE, Quantity.PROBABILITY),
    MESSAGE_REORDERING(Target.MESSAGE, Quantity.PROBABILITY),
    BIT_ERRORS(Target.MESSAGE, Quantity.PROBABILITY),
    MESSAGE_TRUNCATION(Target.MESSAGE, Quantity.PROBABILITY),
    MESSAGE_EXTENSION(Target.MESSAGE, Quantity.PROBABILITY),
    OTHER_VERSION(Target.MESSAGE, Quantity.PROBABILITY),
    OTHER_RUN(Target.MESSAGE, Quantity.PROBABILITY),
    EMPTY_MESSAGE(Target.MESSAGE, Quantity.PROBABILITY),
    DROPOUT(Target.SENSOR, Quantity.NONE),
    STUCK(Target.SENSOR, Quantity.NONE),
    GYRO_BIAS(Target.SENSOR, Quantity.DRIFT),
    ACCELEROMETER_BIAS(Target.SENSOR, Quantity.ACCELERATION),
    ALTIMETER_BIAS(Target.SENSOR, Quantity.BIAS),
    ODOMETER_BIAS(Target.SENSOR, Quantity.SPEED),
    WHEEL_SLIP(Target.SENSOR, Quantity.SLIP),
    STAR_TRACKER_BIAS(Target.SENSOR, Quantity.ANGLE),
    DROPPED_SAMPLES(Target.SAMPLES, Quantity.NONE),
    TONE(Target.SAMPLES, Quantity.INTERFERENCE, Quantity.OFFSET),
    CHIRP(
        Target.SAMPLES,
        Quantity.INTERFERENCE,
        Quantity.OFFSET,
        Quantity.BANDWIDTH,
        Quantity.REPETITION),
    PULSED(
        Target.SAMPLES, Quantity.INTERFERENCE, Quantity.OFFSET, Quantity.REPETITION, Quantity.DUTY),
    NOISE(Target.SAMPLES, Quantity.INTERFERENCE, Quantity.OFFSET, Quantity.BANDWIDTH),
    ECHO(Target.SAMPLES, Quantity.LAG, Quantity.DROP, Quantity.PHASE, Quantity.FADING);

    public final Target target;
    public final Quantity quantity;

    /** The quantities that it has besides its size. */
    @SuppressWarnings("ImmutableEnumChecker") // List.of makes it immutable.
    public final List<Quantity> details;

    Kind(Target target, Quantity quantity, Quantity... details) {
      this.target = target;
      this.quantity = quantity;
      this.details = List.of(details);
    }

    /** Whether its table may name a satellite. */
    public boolean takesPrn() {
      return target == Target.SIGNAL || target == Target.BROKER || this == ECHO;
    }

    /** The types of message that it can strike. The first is the default. */
    public List<MessageType> messages() {
      return switch (this) {
        case MESSAGE_LOSS, BIT_ERRORS ->
            List.of(
                MessageType.OBSERVATION,
                MessageType.EPHEMERIS,
                MessageType.ANNOUNCEMENT,
                MessageType.FIX);
        case MESSAGE_DELAY, OTHER_RUN -> List.of(MessageType.OBSERVATION, MessageType.EPHEMERIS);
        case EMPTY_MESSAGE -> List.of(MessageType.ANNOUNCEMENT, MessageType.EPHEMERIS);
        case MESSAGE_DUPLICATION,
            MESSAGE_REORDERING,
            MESSAGE_TRUNCATION,
            MESSAGE_EXTENSION,
            OTHER_VERSION ->
            List.of(MessageType.OBSERVATION, MessageType.EPHEMERIS, MessageType.ANNOUNCEMENT);
        case OUTAGE,
            UNHEALTHY,
            UNFIT,
            STALE_EPHEMERIS,
            RANGE_BIAS,
            RANGE_RAMP,
            CLOCK_JUMP,
            CN0_DROP,
            CYCLE_SLIP,
            DISCONNECT,
            DROPOUT,
            STUCK,
            GYRO_BIAS,
            ACCELEROMETER_BIAS,
            ALTIMETER_BIAS,
            ODOMETER_BIAS,
            WHEEL_SLIP,
            STAR_TRACKER_BIAS,
            DROPPED_SAMPLES,
            TONE,
            CHIRP,
            PULSED,
            NOISE,
            ECHO ->
            List.of();
      };
    }

    /** The sensors that it can strike. */
    public List<Sensor> sensors() {
      return switch (this) {
        case DROPOUT, STUCK ->
            List.of(Sensor.IMU, Sensor.ALTIMETER, Sensor.ODOMETER, Sensor.STAR_TRACKER);
        case GYRO_BIAS, ACCELEROMETER_BIAS -> List.of(Sensor.IMU);
        case ALTIMETER_BIAS -> List.of(Sensor.ALTIMETER);
        case ODOMETER_BIAS, WHEEL_SLIP -> List.of(Sensor.ODOMETER);
        case STAR_TRACKER_BIAS -> List.of(Sensor.STAR_TRACKER);
        case OUTAGE,
            UNHEALTHY,
            UNFIT,
            STALE_EPHEMERIS,
            RANGE_BIAS,
            RANGE_RAMP,
            CLOCK_JUMP,
            CN0_DROP,
            CYCLE_SLIP,
            DISCONNECT,
            MESSAGE_LOSS,
            MESSAGE_DELAY,
            MESSAGE_DUPLICATION,
            MESSAGE_REORDERING,
            BIT_ERRORS,
            MESSAGE_TRUNCATION,
            MESSAGE_EXTENSION,
            OTHER_VERSION,
            OTHER_RUN,
            EMPTY_MESSAGE,
            DROPPED_SAMPLES,
            TONE,
            CHIRP,
            PULSED,
            NOISE,
            ECHO ->
            List.of();
      };
    }
  }

  public Fault during(long from, long span) {
    return new Fault(kind, message, sensor, prn, from, span, size, details);
  }

  /** The value of one of its details; the fallback if its kind has no such detail. */
  public double detail(Quantity quantity, double fallback) {
    return details.getOrDefault(quantity, fallback);
  }

  public boolean isActive(long t) {
    return t >= at && t - at < duration;
  }

  @Override
  public String toString() {
    return Spelling.of(kind)
        + (message == MessageType.OBSERVATION ? "" : " on each " + Spelling.of(message))
        + (sensor != null && kind.sensors().size() > 1 ? " of the " + Spelling.of(sensor) : "")
        + (prn == 0 ? "" : " on PRN " + prn)
        + (kind.quantity == Quantity.NONE
            ? ""
            : ", " + kind.quantity.key + " " + Numbers.plain(size))
        + kind.details.stream()
            .map(each -> ", " + each.key + " " + Numbers.plain(detail(each, Double.NaN)))
            .collect(Collectors.joining());
  }
}
