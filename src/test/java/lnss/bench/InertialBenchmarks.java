package lnss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Solution;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.link.recording.RecordingEntry;
import lnss.plugin.AlgorithmSpec;

/**
 * The inertial firmware's time for each IMU sample, at 200 Hz with a fix each second. If
 * RIVAL_INERTIAL holds a command, that is run in turn with it. The command must print its own
 * microseconds for each sample as its last line.
 */
final class InertialBenchmarks {
  private static final int EPOCHS = 600;
  private static final int RATE = 200;
  private static final int ROUNDS = 7;

  private InertialBenchmarks() {}

  static void run() throws IOException, InterruptedException {
    String[] aids = {
      "altimeter.rate_hz=10",
      "altimeter.max_range_m=100000",
      "star_tracker.rate_hz=4",
      "antenna.down_m=-2",
      "antenna.cutoff_deg=-90"
    };
    List<RecordingEntry> plain = inputs();
    List<RecordingEntry> aided = inputs(aids);
    String command = System.getenv("RIVAL_INERTIAL");
    double[][] micros = new double[3][ROUNDS];
    for (int round = -30; round < ROUNDS; round++) {
      micros[0][Math.max(0, round)] = microseconds(plain);
      micros[1][Math.max(0, round)] = microseconds(aided);
      if (command != null && round >= 0) {
        micros[2][round] = rival(command);
      }
    }
    double[] medians =
        Arrays.stream(micros)
            .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[ROUNDS / 2])
            .toArray();
    Stopwatch.say(
        "the shipped landing: %.3f µs for each IMU sample; %.3f with an altimeter, a star tracker and a lever arm",
        medians[0], medians[1]);
    if (command != null) {
      Stopwatch.say(
          "  the rival: %.2f µs, which is %.1f times as much (target 10)",
          medians[2], medians[2] / medians[0]);
    }
  }

  private static List<RecordingEntry> inputs(String... more) {
    String[] keys =
        Stream.concat(
                Stream.of("step=1s", "imu.rate_hz=" + RATE, "receiver.algorithm=inertial"),
                Stream.of(more))
            .toArray(String[]::new);
    return Fixtures.traffic(Fixtures.scenario(Path.of("firmware-config/landing.toml"), keys))
        .stream()
        .filter(item -> item.type() != MessageType.FIX && item.type() != MessageType.UPLOAD)
        .toList();
  }

  /** From the bytes of the messages to those of the fixes, for a new receiver. */
  private static double microseconds(List<RecordingEntry> inputs) {
    var fix = new Fix();
    var in = new Packet();
    var receiver =
        new Receiver(
            0,
            run -> new AlgorithmSpec(run.algorithm(), run.settings(), null).build(),
            (type, id, bytes, length) -> in.open(type, bytes, length),
            Stage::ignore);
    double seconds =
        Stopwatch.time(
            () ->
                inputs.forEach(
                    item ->
                        receiver.accept(
                            item.type(), item.id(), item.bytes(), item.bytes().length)));
    assertThat(fix.read(in) && fix.isFix() && fix.epoch == EPOCHS)
        .as("the last epoch has a fix")
        .isTrue();
    assertThat(fix.solution.sensorUse[0]).isEqualTo(Solution.SensorUse.USED);
    return 1e6 * seconds / (EPOCHS * RATE);
  }

  private static double rival(String command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder("sh", "-c", command).start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    return Double.parseDouble(lines.get(lines.size() - 1));
  }
}
