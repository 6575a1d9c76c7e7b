package lnss.rig.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Signal;
import lnss.api.Solution;
import lnss.board.host.ReceiverHost;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.wire.Correction;
import lnss.firmware.wire.Crc24q;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.io.Progress;
import lnss.link.Link;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.plugin.AlgorithmSpec;
import lnss.scenario.Scenario;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;

/** The real receiver as an outside device, with a hook at each stage for one bug or one liberty. */
public final class Device {
  /** Stands between two stages of the message path. */
  interface Filter {
    void pass(MessageType type, int id, byte[] bytes, Port next);
  }

  public static final Path SUITE = Path.of("firmware-config/acceptance");
  private static final Filter PLAIN =
      (type, id, bytes, next) -> next.accept(type, id, bytes, bytes.length);

  /** The last observation and ephemerides that went in, for bugs that need them. */
  final Observation observation = new Observation();

  final Map<Integer, Ephemeris> sky = new HashMap<>();
  Port out = Port.NONE;

  private Supplier<Algorithm> algorithm = AlgorithmSpec.parse("raim", null)::build;
  private Filter inward = PLAIN;
  private Filter outward = PLAIN;
  private BiConsumer<Signal, Measurements> signals = (signal, in) -> {};
  private boolean monitors = true;
  private long arrival;
  private Receiver receiver = boot();

  private Receiver boot() {
    return new Receiver(0, run -> wrapped(algorithm.get()), this::send, Stage::ignore);
  }

  void restart() {
    receiver = boot();
  }

  private Algorithm wrapped(Algorithm inner) {
    return new Algorithm() {
      @Override
      public void solve(Measurements in, Solution solution) {
        Arrays.stream(in.signals, 0, in.count).forEach(signal -> signals.accept(signal, in));
        inner.solve(in, solution);
      }

      @Override
      public void monitor(Measurements in, Solution solution) {
        if (monitors) {
          inner.monitor(in, solution);
        }
      }
    };
  }

  private void receive(MessageType type, int id, byte[] bytes, int length) {
    arrival = System.nanoTime();
    var in = new Packet();
    var ephemeris = new Ephemeris();
    if (in.open(type, bytes, length) == null
        && type == MessageType.EPHEMERIS
        && ephemeris.read(in)) {
      sky.put(id, ephemeris);
    } else if (type == MessageType.OBSERVATION && in.open(type, bytes, length) == null) {
      observation.read(in);
    }
    receiver.accept(type, id, bytes, length);
  }

  private void send(MessageType type, int id, byte[] bytes, int length) {
    if (type == MessageType.FIX) {
      Fix.stampDeviceTime(bytes, length, System.nanoTime() - arrival);
    }
    outward.pass(type, id, Arrays.copyOf(bytes, length), out);
  }

  Device running(String name) {
    return running(AlgorithmSpec.parse(name, null)::build);
  }

  Device running(Supplier<Algorithm> other) {
    algorithm = other;
    return this;
  }

  Device unmonitored() {
    monitors = false;
    return this;
  }

  Device signals(BiConsumer<Signal, Measurements> change) {
    signals = change;
    return this;
  }

  Device inward(Filter filter) {
    inward = filter;
    return this;
  }

  Device outward(Filter filter) {
    outward = filter;
    return this;
  }

  /** Changes each whole message of one type on its way in; null drops it. */
  Device whole(MessageType wanted, Function<Packet, Packet> change) {
    return inward(
        (type, id, bytes, next) -> {
          var in = new Packet();
          Packet changed =
              type == wanted && in.open(type, bytes, bytes.length) == null ? change.apply(in) : in;
          if (changed != null) {
            PLAIN.pass(type, id, changed.equals(in) ? bytes : changed.copy(), next);
          }
        });
  }

  Device observations(Consumer<Observation> change) {
    return whole(
        MessageType.OBSERVATION,
        in -> {
          var read = new Observation();
          read.read(in);
          change.accept(read);
          return read.write(new Packet());
        });
  }

  Device ephemerides(Consumer<Ephemeris> change) {
    return whole(
        MessageType.EPHEMERIS,
        in -> {
          var read = new Ephemeris();
          read.read(in);
          change.accept(read);
          return read.write(new Packet());
        });
  }

  /** Overwrites a double of each announcement, by its place in the message. */
  Device announced(int offset, DoubleUnaryOperator change) {
    return whole(
        MessageType.ANNOUNCEMENT,
        in -> {
          ByteBuffer bytes = ByteBuffer.wrap(in.copy());
          return Fixtures.opened(
              MessageType.ANNOUNCEMENT,
              sealed(
                  bytes.putDouble(offset, change.applyAsDouble(bytes.getDouble(offset))).array()));
        });
  }

  Device fixes(Consumer<Fix> change) {
    return outward(
        (type, id, bytes, next) -> {
          if (type != MessageType.FIX) {
            PLAIN.pass(type, id, bytes, next);
            return;
          }
          var fix = new Fix();
          fix.read(Fixtures.opened(type, bytes));
          change.accept(fix);
          fix.write(new Packet()).sendTo(next);
        });
  }

  Device corrections(Consumer<Correction> change) {
    return outward(
        (type, id, bytes, next) -> {
          var correction = new Correction();
          if (type == MessageType.CORRECTION && correction.read(Fixtures.opened(type, bytes))) {
            change.accept(correction);
            correction.write(new Packet()).sendTo(next);
          } else {
            PLAIN.pass(type, id, bytes, next);
          }
        });
  }

  /** With its length and CRC made good. */
  static byte[] sealed(byte[] bytes) {
    ByteBuffer.wrap(bytes).putShort(2, (short) bytes.length);
    int crc = Crc24q.of(bytes, bytes.length - 3);
    for (int i = 0; i < 3; i++) {
      bytes[bytes.length - 1 - i] = (byte) (crc >> (8 * i));
    }
    return bytes;
  }

  Transport joining(Transport transport) {
    join(transport);
    return transport;
  }

  Link join(Transport transport) {
    return transport.join(
        ReceiverHost.subscriptions(0),
        way -> {
          out = way;
          return (type, id, bytes, length) ->
              inward.pass(type, id, Arrays.copyOf(bytes, length), this::receive);
        });
  }

  /** Those of the options are in folders of their own. */
  static List<Path> files(String numbers) {
    try (Stream<Path> all = Files.walk(SUITE)) {
      return all.filter(file -> file.toFile().getName().matches("(" + numbers + ")-.*\\.toml"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The shipped scenarios whose numbers match, as an outside device meets them. */
  static Map<String, Scenario> scenarios(String numbers, String... settings) {
    Map<String, Scenario> scenarios = new TreeMap<>();
    for (Path file : files(numbers)) {
      Section root = TomlFile.read(file);
      Stream<String> common =
          Stream.of(
                  "receiver.external=true",
                  "rig.device_timeout=4s",
                  "rig.start_timeout=4s",
                  "constellation.trim=false")
              .limit(root.mentions("satellite") ? 3 : 4);
      scenarios.put(
          file.toFile().getName().replace(".toml", ""),
          Fixtures.scenario(
              file, Stream.concat(common, Stream.of(settings)).toArray(String[]::new)));
    }
    assertThat(scenarios).isNotEmpty();
    return scenarios;
  }

  /** Runs those scenarios of the suite, each of which must reach its end. */
  List<Suite.Run> face(String numbers, String... settings) {
    List<Suite.Run> runs = faceUntilItStops(numbers, settings);
    assertThat(runs).allSatisfy(run -> assertThat(run.summary().stoppedBy()).isNull());
    return runs;
  }

  /** For a device whose bug may end a run. A bug in the rig still fails the test. */
  List<Suite.Run> faceUntilItStops(String numbers, String... settings) {
    var suite = new Suite(() -> joining(new MemoryTransport()), Set.of(), Set.of(), Progress.NONE);
    suite.run(scenarios(numbers, settings), name -> null, run -> true);
    assertThat(complaints(suite.runs())).noneMatch(line -> line.contains("a bug in lnss"));
    return suite.runs();
  }

  /** Each failed check, broken limit and stop, as a line that starts with its name. */
  static List<String> complaints(List<Suite.Run> runs) {
    return runs.stream()
        .flatMap(
            run ->
                Stream.of(
                        run.summary().failed(),
                        run.summary().broken(),
                        Stream.ofNullable(run.summary().stoppedBy())
                            .map(why -> "finished: " + why)
                            .toList())
                    .flatMap(List::stream)
                    .map(line -> line + " [" + run.name() + "]"))
        .toList();
  }
}
