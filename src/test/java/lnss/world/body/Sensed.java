package lnss.world.body;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lnss.Fixtures;
import lnss.api.Measurements;
import lnss.api.Samples;
import lnss.api.Sensor;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.SensorData;
import lnss.io.Progress;
import lnss.rig.event.EventLog;
import lnss.rig.event.RunListener;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.world.Truth;
import lnss.world.user.Attitudes;

/** What the sensors of a scenario's user give, with the truth and the signals at each epoch. */
final class Sensed {
  final Map<Sensor, List<double[]>> samples = new EnumMap<>(Sensor.class);
  final List<Truth> truths = new ArrayList<>();

  /** The samples pass through the wire's format, and each row is a time and then the values. */
  Sensed(String keys) {
    Scenario scenario = Fixtures.quick(("step=1s duration=10s " + keys).strip().split(" ", -1));
    var log = new EventLog(RunListener.NONE, Progress.NONE, null);
    var all = new Measurements();
    var received = new SensorData(all::samples);
    try (TruthModel world = TruthModel.of(scenario, Progress.NONE)) {
      SensorData sent = world.station(0).switchOnSensors();
      for (int epoch = 0; epoch < scenario.epochs(); epoch++) {
        world.advanceTo(epoch * scenario.step(), log);
        truths.add(world.truth(0, epoch));
        if (sent != null) {
          sent.drain(1, 0, epoch, epoch * scenario.step() / 1e9)
              .forEach(
                  part ->
                      assertThat(received.gather(Fixtures.opened(MessageType.SENSORS, part)))
                          .isTrue());
          SensorData.SENSORS.forEach(sensor -> keep(sensor, all.samples(sensor)));
        }
      }
    }
  }

  private void keep(Sensor sensor, Samples epoch) {
    List<double[]> rows = samples.computeIfAbsent(sensor, own -> new ArrayList<>());
    IntStream.range(0, epoch.count())
        .forEach(
            i ->
                rows.add(
                    IntStream.range(-1, sensor.width)
                        .mapToDouble(k -> k < 0 ? epoch.time(i) : epoch.value(i, k))
                        .toArray()));
  }

  List<double[]> of(Sensor sensor) {
    return samples.get(sensor);
  }

  /** One column of a sensor's rows, of which the first is the time. */
  double[] column(Sensor sensor, int column) {
    return of(sensor).stream().mapToDouble(row -> row[column]).toArray();
  }

  /** Roll, pitch and yaw in degrees. */
  double[] angles(int epoch) {
    Truth truth = truths.get(epoch);
    return Attitudes.toAngles(truth.axes, Attitudes.ofQuaternion(truth.attitude));
  }
}
