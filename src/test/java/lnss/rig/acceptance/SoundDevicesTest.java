package lnss.rig.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.io.Progress;
import lnss.link.memory.MemoryTransport;
import lnss.rig.judge.CheckResult;
import lnss.rig.score.RunResult;
import lnss.scenario.Check;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices that are right by the protocol, and unlike ours. Set -Dseeds=30 for the evidence. */
class SoundDevicesTest {
  private static final String ALL = "[0-5]\\d";

  /** Only the fields that every device must give. */
  private static void strip(Fix fix) {
    Stream.of(fix.solution.velocity, fix.solution.covariance, fix.solution.velocityCovariance)
        .forEach(values -> Arrays.fill(values, Double.NaN));
    Arrays.fill(fix.dop, 1, 5, Double.NaN);
    fix.solution.position[3] = Double.NaN;
    fix.solution.horizontalProtection = Double.NaN;
    fix.solution.verticalProtection = Double.NaN;
    fix.tracked = 0;
    fix.deviceNanos = 0;
  }

  /**
   * The built-in filter has no integrity of its own, so it gets only the ranges that RAIM trusts.
   */
  private static Algorithm monitoredFilter(String dynamics) {
    Algorithm raim = BuiltIn.RAIM.create(new Settings(Map.of()));
    Algorithm filter = BuiltIn.KALMAN.create(new Settings(Map.of("dynamics", dynamics)));
    var checked = new Solution();
    return (in, out) -> {
      checked.clear();
      raim.solve(in, checked);
      raim.monitor(in, checked);
      if (checked.integrity == Solution.Integrity.ALERT
          || checked.integrity == Solution.Integrity.UNAVAILABLE) {
        out.copyFrom(checked);
      } else {
        filter.solve(in, out);
        out.integrity = checked.integrity;
      }
    };
  }

  private static void unweight(Signal signal, Measurements in) {
    if (signal.equals(in.signals[0])) {
      List<Signal> all = List.of(in.signals).subList(0, in.count);
      double noise =
          Math.sqrt(
              all.stream()
                  .mapToDouble(each -> each.noiseSigma * each.noiseSigma)
                  .average()
                  .orElseThrow());
      double rate =
          Math.sqrt(
              all.stream()
                  .mapToDouble(each -> each.rateSigma * each.rateSigma)
                  .average()
                  .orElseThrow());
      all.forEach(
          each -> {
            each.noiseSigma = noise;
            each.rateSigma = rate;
          });
    }
  }

  /** Leaves out the satellite that the geometry can best do without, until six are left. */
  private static void keepBestSix(Signal signal, Measurements in) {
    List<Signal> used = new ArrayList<>(List.of(in.signals).subList(0, in.count));
    ToDoubleFunction<Signal> nearest =
        one ->
            used.stream()
                .filter(other -> !other.equals(one))
                .mapToDouble(
                    other ->
                        Math.sin(one.elevation) * Math.sin(other.elevation)
                            + Math.cos(one.elevation)
                                * Math.cos(other.elevation)
                                * Math.cos(one.azimuth - other.azimuth))
                .max()
                .orElseThrow();
    while (signal.equals(in.signals[0]) && used.size() > 6) {
      Signal spare = used.stream().max(Comparator.comparingDouble(nearest)).orElseThrow();
      spare.used = false;
      used.remove(spare);
    }
  }

  private static Device sound(String kind) {
    return switch (kind) {
      case "unweighted" -> new Device().signals(SoundDevicesTest::unweight);
      case "best six" -> new Device().signals(SoundDevicesTest::keepBestSix);
      case "bare" -> new Device().fixes(SoundDevicesTest::strip);
      case "rover", "lander" -> new Device().running(() -> monitoredFilter(kind));
      default -> new Device().running(kind);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "raim",
        "raim:false_alarm_rate=1e-4,integrity_risk=1e-5",
        "unweighted",
        "best six",
        "bare",
        "rover",
        "lander"
      })
  void passesTheWholeSuite(String kind) {
    List<String> complaints = new ArrayList<>();
    for (int seed = 1; seed <= Integer.getInteger("seeds", 1); seed++) {
      List<Suite.Run> runs = sound(kind).face(ALL, "seed=" + seed);
      assertThat(runs).hasSameSizeAs(Device.files(ALL));
      for (String complaint : Device.complaints(runs)) {
        complaints.add("seed " + seed + ": " + complaint);
      }
    }
    assertThat(complaints).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"raim", "bare", "lander"})
  void passesTheScenariosOfTheVehiclesAndOfABase(String kind) {
    assertThat(Device.complaints(sound(kind).face("[6-8]\\d"))).isEmpty();
  }

  @Test
  void whatIsLeftOutIsNotCheckedUnlessItIsRequired() {
    List<Suite.Run> runs = sound("bare").face("02");
    assertThat(runs.get(0).summary().checks())
        .filteredOn(check -> check.check().optional)
        .hasSize(Check.optionals().size() - 5)
        .allMatch(check -> check.outcome() == CheckResult.Outcome.NOT_CHECKED);
    assertThat(Device.complaints(sound("bare").face("02", "checks.require=velocity, Protection")))
        .map(line -> line.split(":", 2)[0])
        .containsExactly("velocity", "protection");
  }

  /** It counts every satellite in its first fix, and looks where they stand only afterwards. */
  @Test
  void theMaskMayWaitForAPosition() {
    Device device =
        new Device().fixes(fix -> fix.visible = fix.epoch == 0 ? fix.tracked : fix.visible);
    assertThat(Device.complaints(device.face("18"))).isEmpty();
  }

  @Test
  void aDeviceThatRestartsIsNotTakenForTwo() {
    var messages = new AtomicInteger();
    var device = new Device();
    device.whole(
        MessageType.OBSERVATION,
        in -> {
          if (messages.incrementAndGet() % 130 == 0) {
            device.restart();
          }
          return in;
        });
    assertThat(Device.complaints(device.face("12|14"))).isEmpty();
  }

  @Test
  void aSoundDeviceCannotCoverForOneWhoseAnswersAreRejected() {
    Device bad = new Device().fixes(fix -> fix.receiver = 3);
    RunResult result =
        Trial.of(Fixtures.quick("receiver.external=true"))
            .over(bad.joining(new Device().joining(new MemoryTransport())))
            .toFailure();
    assertThat(result.summary().stoppedBy()).contains("two devices share its ID");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void twoDevicesOnOneIdEndTheRunThoughBothAreSound(int lag) {
    var late = new ArrayDeque<byte[]>();
    Device second =
        new Device()
            .outward(
                (type, id, bytes, next) -> {
                  late.add(bytes);
                  if (late.size() > lag) {
                    next.accept(type, id, late.element(), late.remove().length);
                  }
                });
    var suite =
        new Suite(
            () -> second.joining(new Device().joining(new MemoryTransport())),
            Set.of(),
            Set.of(),
            Progress.NONE);
    suite.run(Device.scenarios("0[23]"), name -> null, run -> true);
    assertThat(suite.runs())
        .singleElement()
        .satisfies(
            run -> assertThat(run.summary().stoppedBy()).contains("two devices share its ID"));
    assertThat(suite.runs().get(0).summary().user().algorithm()).isEqualTo("external");
  }
}
