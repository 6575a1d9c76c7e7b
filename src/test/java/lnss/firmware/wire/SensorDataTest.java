package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.api.SensorSuite;
import lnss.api.Solution;
import lnss.io.TextFile;
import org.junit.jupiter.api.Test;

class SensorDataTest {
  private final Measurements sent = new Measurements();
  private final Measurements got = new Measurements();
  private final SensorData gathered = new SensorData(got::samples);

  /** Random samples with random gaps, whose values a float holds exactly. */
  private List<byte[]> parts(long seed, int count) {
    var random = new Random(seed);
    var source = new Measurements();
    for (Sensor sensor : Sensor.values()) {
      double interval = 1.0 / (1 + random.nextInt(1000));
      for (int k = 1; k <= (sensor == Sensor.INITIAL_STATE ? 1 : count); k++) {
        if (random.nextInt(20) > 0) {
          source
              .samples(sensor)
              .add(
                  k * interval, random.doubles(sensor.width).map(value -> (float) value).toArray());
        }
      }
    }
    sent.copyFrom(source);
    return new SensorData(source::samples).drain(7, 0, 3, 1e9);
  }

  private boolean gather(byte[] part) {
    return gathered.gather(Fixtures.opened(MessageType.SENSORS, part));
  }

  @Test
  void anyLossAndOrderOfPartsEndsInTheSamplesThatWereSentOnceAllAreSentAgain() {
    for (long seed = 0; seed < 40; seed++) {
      var random = new Random(seed);
      var all = new Measurements();
      var receiver = new SensorData(all::samples);
      List<byte[]> parts = parts(seed, random.nextInt(400));
      List<byte[]> first = new ArrayList<>(parts);
      first.remove(random.nextInt(first.size()));
      Collections.shuffle(first, random);
      first.forEach(
          part -> assertThat(receiver.gather(Fixtures.opened(MessageType.SENSORS, part))).isTrue());
      assertThat(receiver.hasReached(3)).isFalse();
      parts.forEach(part -> receiver.gather(Fixtures.opened(MessageType.SENSORS, part)));
      assertThat(receiver.hasReached(3)).isTrue();
      assertThat(parts).allMatch(part -> part.length <= SensorData.MAX_BYTES);
      for (Sensor sensor : Sensor.values()) {
        Samples expected = sent.samples(sensor);
        assertThat(all.samples(sensor).count()).isEqualTo(expected.count());
        for (int i = 0; i < expected.count(); i++) {
          assertThat(all.samples(sensor).time(i)).isCloseTo(expected.time(i), within(1e-9));
          assertThat(all.samples(sensor).value(i, sensor.width - 1))
              .isEqualTo(expected.value(i, sensor.width - 1));
        }
      }
    }
  }

  @Test
  void onlyTheNewestSamplesPassTheLimit() {
    parts(1, 12_000).forEach(part -> assertThat(gather(part)).isTrue());
    Samples all = sent.samples(Sensor.IMU);
    assertThat(got.samples(Sensor.IMU).count()).isEqualTo(Samples.MAX);
    assertThat(got.samples(Sensor.IMU).value(Samples.MAX - 1, 0))
        .isEqualTo(all.value(all.count() - 1, 0));
  }

  @Test
  void aValueThatIsNotFiniteSpoilsItsPart() {
    sent.samples(Sensor.IMU).add(1, new double[] {0, 0, Double.NaN, 0, 0, 0});
    assertThat(gather(new SensorData(sent::samples).drain(7, 0, 0, 1).get(0))).isFalse();
    assertThat(got.samples(Sensor.IMU).count()).isZero();
    assertThat(gathered.hasReached(0)).isFalse();
  }

  @Test
  void noChangeOfABodyThrows() {
    var random = new Random(5);
    byte[] sound = parts(2, 12).get(0);
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      byte[] part = sound.clone();
      Packet.patch(
          part, part.length, Packet.HEADER + random.nextInt(part.length - 15), random.nextInt());
      refused +=
          new SensorData(got::samples).gather(Fixtures.opened(MessageType.SENSORS, part)) ? 0 : 1;
    }
    assertThat(refused).isPositive();
  }

  /** The file was made from the protocol page by another encoder, sensor_vectors.py. */
  @Test
  void theVectorsHold() {
    Map<String, List<String>> lines = new HashMap<>();
    TextFile.read(Path.of("hil/sensor-vectors.txt"), 100_000)
        .lines()
        .filter(line -> line.matches("[a-z].*"))
        .forEach(
            line ->
                lines
                    .computeIfAbsent(line.split(" ", 2)[0], kind -> new ArrayList<>())
                    .add(line.split(" ", 2)[1]));
    Function<String, byte[]> bytes = kind -> HexFormat.of().parseHex(lines.get(kind).get(0));
    Function<String, double[]> numbers =
        text -> Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();

    Announcement run =
        Announcement.read(Fixtures.opened(MessageType.ANNOUNCEMENT, bytes.apply("announcement")));
    SensorSuite suite = run.sensors();
    assertThat(
            new double[] {
              suite.leverArm()[2],
              suite.imu().interval(),
              suite.imu().accelerometer().range(),
              suite.imu().attitudeSigma(),
              suite.altimeter().maxRange(),
              suite.odometer().noise(),
              suite.starTracker().aboutSigma()
            })
        .isEqualTo(numbers.apply(lines.get("sheets").get(0)));
    assertThat(run.write(new Packet()).copy()).isEqualTo(bytes.apply("announcement"));

    for (String sample : lines.get("sample")) {
      double[] row = numbers.apply(sample);
      sent.samples(Sensor.values()[(int) row[0]])
          .add(row[1], Arrays.copyOfRange(row, 2, row.length));
    }
    assertThat(new SensorData(sent::samples).drain(run.run(), 0, 0, 1))
        .containsExactly(bytes.apply("sensors"));
    assertThat(gather(bytes.apply("sensors")) && gathered.hasReached(0)).isTrue();

    var fix = new Fix();
    assertThat(fix.read(Fixtures.opened(MessageType.FIX, bytes.apply("fix")))).isTrue();
    assertThat(
            Stream.of(
                    fix.solution.attitude,
                    fix.solution.attitudeSigma,
                    fix.solution.imuBias,
                    fix.solution.imuBiasSigma)
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .isEqualTo(numbers.apply(lines.get("inertial").get(0)));
    assertThat(fix.solution.sensorUse[1]).isEqualTo(Solution.SensorUse.REJECTED);
    assertThat(fix.write(new Packet()).copy()).isEqualTo(bytes.apply("fix"));
  }

  @Test
  void anAttitudeBlockThatIsCutShortOrHasAnUnknownUseIsRefused() {
    var solution = new Solution();
    solution.attitude[0] = 1;
    byte[] whole =
        InertialBlock.write(solution, new Packet().begin(MessageType.FIX, 0, 1)).seal().copy();
    for (int lastUse : new int[] {-1, 2, 3}) {
      Packet out = new Packet().begin(MessageType.FIX, 0, 1);
      for (int i = 0; i < 4 + 4 * 19 + 4; i++) {
        out.put(whole[Packet.HEADER + i], 1);
      }
      Packet in =
          Fixtures.opened(MessageType.FIX, out.put(lastUse, lastUse < 0 ? 0 : 1).seal().copy());
      assertThat(InertialBlock.read(in, solution)).isEqualTo(lastUse == 2);
    }
  }
}
