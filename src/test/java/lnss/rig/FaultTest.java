package lnss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.Trial;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Port;
import lnss.link.Link;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.rig.event.Event;
import lnss.rig.score.RunResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultTest {
  @TempDir Path out;

  /** The fault lasts from epoch 60 to epoch 119. */
  private List<Fixtures.Row> with(String kind, String... keys) {
    Stream<String> fault =
        Stream.concat(Stream.of("kind=" + kind, "at=10min", "duration=10min"), Stream.of(keys))
            .map(key -> "fault.1." + key);
    return Fixtures.epochs(
        Fixtures.quick(
            Stream.concat(Stream.of("errors.enabled=false"), fault).toArray(String[]::new)),
        out);
  }

  @ParameterizedTest
  @ValueSource(strings = {"outage", "unhealthy"})
  void aSatelliteDropsOutAndComesBack(String kind) {
    List<Fixtures.Row> rows = with(kind, "prn=3");
    assertThat(
            IntStream.of(59, 60, 119, 120)
                .mapToDouble(epoch -> rows.get(epoch).number("used") - rows.get(59).number("used"))
                .toArray())
        .containsExactly(0, -1, -1, 0);
  }

  @Test
  void aStaleEphemerisIsUsedUntilItExpires() {
    List<Fixtures.Row> rows =
        Fixtures.epochs(
            Fixtures.quick("duration=2h", "fault.1.kind=stale-ephemeris", "fault.1.duration=90min"),
            out);
    assertThat(IntStream.of(359, 360, 539, 540).mapToObj(epoch -> rows.get(epoch).text("status")))
        .containsExactly("fix", "too-few-satellites", "too-few-satellites", "fix");
  }

  @ParameterizedTest
  @CsvSource({"603s,1s", "600s,1s", "609s,1ms", "603s,1h"})
  void aDisconnectHappensOnceHoweverShortItIs(String at, String duration) {
    var drops = new AtomicInteger();
    var memory = new MemoryTransport();
    Link dropping =
        new Link() {
          @Override
          public void accept(MessageType type, int id, byte[] bytes, int length) {
            memory.accept(type, id, bytes, length);
          }

          @Override
          public String address() {
            return "memory";
          }

          @Override
          public boolean canDropClients() {
            return true;
          }

          @Override
          public void dropClients() {
            drops.incrementAndGet();
          }
        };
    Transport broker =
        new Transport() {
          @Override
          public Link join(List<Subscription> subscriptions, UnaryOperator<Port> client) {
            memory.join(subscriptions, client);
            return dropping;
          }

          @Override
          public String address() {
            return "memory";
          }
        };
    RunResult result =
        Trial.of(
                Fixtures.quick(
                    "fault.1.kind=disconnect", "fault.1.at=" + at, "fault.1.duration=" + duration))
            .over(broker)
            .toEnd();
    assertThat(drops).hasValue(1);
    assertThat(result.events())
        .contains(new Event(at.equals("600s") ? 600 : 610, "fault begins: disconnect"));
  }

  @ParameterizedTest
  @CsvSource({"603s,7s,1", "603s,8s,0", "600s,1s,0"})
  void anyOtherFaultThatCoversNoEpochIsReported(String at, String duration, int warnings) {
    var notes = new Fixtures.Notes();
    Trial.of(
            Fixtures.quick(
                "fault.1.kind=outage", "fault.1.at=" + at, "fault.1.duration=" + duration))
        .telling(notes)
        .toEnd();
    assertThat(notes.lines)
        .hasSize(warnings)
        .allMatch(
            line ->
                line.startsWith("warning: at 610 s, a fault began and ended between two epochs"));
  }

  @Test
  void aFaultAfterTheLastEpochIsReported() {
    var notes = new Fixtures.Notes();
    Trial.of(
            Fixtures.quick(
                "duration=305s",
                "fault.1.kind=disconnect",
                "fault.1.at=302s",
                "fault.2.kind=outage",
                "fault.2.at=300s"))
        .telling(notes)
        .toEnd();
    assertThat(notes.lines)
        .singleElement()
        .asString()
        .contains("after the last epoch", "disconnect");
  }

  /** What all ranges share goes into the clock. */
  @ParameterizedTest
  @CsvSource({
    "range-bias,bias_m=200,200",
    "range-ramp,rate_mps=0.5,150",
    "clock-jump,bias_m=3000,3000"
  })
  void aCommonErrorMovesTheClockAlone(String kind, String size, double metres) {
    Fixtures.Row struck = with(kind, size).get(90);
    assertThat(
            struck.number("clock_bias_m")
                - with("range-bias", "bias_m=0").get(90).number("clock_bias_m"))
        .isCloseTo(metres, within(0.01));
    assertThat(struck.horizontal()).isLessThan(0.05);
  }

  @Test
  void aWeakerSignalIsNoisierAndThenLost() {
    List<Fixtures.Row> rows = with("cn0-drop", "drop_db=6.0206");
    assertThat(
            rows.get(60).number("horizontal_sigma_m") / rows.get(59).number("horizontal_sigma_m"))
        .isCloseTo(2, within(0.01));
    assertThat(with("cn0-drop", "drop_db=40").get(60).number("visible")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "message-loss,probability=1,delivery.missing,60",
    "bit-errors,probability=1,delivery.missing,60",
    "message-duplication,probability=1,dropped.repeated,60",
    "message-reordering,probability=1,dropped.stale,30",
    "message-delay,delay=25s,delivery.late,58"
  })
  void messageFaultsAreCounted(String kind, String size, String figure, int count) {
    assertThat(
            Fixtures.summary(
                    Fixtures.quick(
                        "fault.1.kind=" + kind,
                        "fault.1." + size,
                        "fault.1.at=10min",
                        "fault.1.duration=10min"))
                .number(figure))
        .isEqualTo(count);
  }
}
