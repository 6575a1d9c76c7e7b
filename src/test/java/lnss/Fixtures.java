package lnss;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lnss.cli.Main;
import lnss.command.Action;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.io.Json;
import lnss.io.Notice;
import lnss.io.Progress;
import lnss.io.TextFile;
import lnss.link.Subscription;
import lnss.link.Transport;
import lnss.link.memory.MemoryTransport;
import lnss.link.recording.RecordingEntry;
import lnss.rig.score.RunResult;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;
import lnss.scenario.Section;
import lnss.scenario.TomlFile;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Scenarios, runs and tables for tests. */
public final class Fixtures {
  public static final Path REFERENCE = Path.of("src/test/resources/reference");

  public record Ran(int status, String out, String err) {}

  public static final Path CASES = Path.of("src/test/resources/cases");

  /** Keeps what it is told. */
  public static final class Notes implements Progress {
    public final List<String> lines = new ArrayList<>();

    @Override
    public void tell(Notice notice) {
      lines.add(notice.toString());
    }

    @Override
    public String toString() {
      return String.join("\n", lines);
    }
  }

  private Fixtures() {}

  /** Skips the test where the file is absent. CI fails on that skip if ../shared exists. */
  public static Path shared(String name) {
    Path file = Path.of("../shared", name);
    assumeTrue(Files.exists(file), "needs " + file);
    return file;
  }

  public static Scenario scenario(String... settings) {
    return scenario(Section.empty(), settings);
  }

  public static Scenario scenario(Path file, String... settings) {
    return scenario(TomlFile.read(file), settings);
  }

  private static Scenario scenario(Section root, String... settings) {
    Arrays.stream(settings).forEach(root::set);
    return ScenarioReader.read(root);
  }

  /** Without the trim, which most tests would only wait for. */
  public static Scenario quick(String... settings) {
    return scenario(Section.empty().set("constellation.trim=false").set("duration=1h"), settings);
  }

  public static Json summary(Scenario scenario) {
    return Json.of(Trial.of(scenario).toEnd().summary());
  }

  public static RunResult run(Scenario scenario, Transport transport, Path folder) {
    return Trial.of(scenario).over(transport).into(folder).toEnd();
  }

  public static List<Row> epochs(Scenario scenario, Path folder) {
    Trial.of(scenario).into(folder).toEnd();
    List<Row> rows = table(folder.resolve("epochs.csv"));
    assertThat(rows).as("rows of epochs.csv").hasSize(scenario.epochs());
    return rows;
  }

  /** Every message of a run, in order. */
  public static List<RecordingEntry> traffic(Scenario scenario) {
    List<RecordingEntry> traffic = new ArrayList<>();
    var transport = new MemoryTransport();
    transport.join(
        MessageType.ALL.stream().map(Subscription::all).toList(),
        out ->
            (type, id, bytes, length) ->
                traffic.add(
                    new RecordingEntry(
                        RecordingEntry.Kind.MESSAGE, type, id, Arrays.copyOf(bytes, length))));
    Trial.of(scenario).over(transport).toEnd();
    return traffic.stream().filter(item -> item.bytes().length > 0).toList();
  }

  public static Packet opened(MessageType type, byte[] bytes) {
    var packet = new Packet();
    assertThat(packet.open(type, bytes, bytes.length)).isNull();
    return packet;
  }

  /**
   * Runs the command line in this process. Text is split at spaces; anything else is one argument.
   */
  public static Ran lnss(Object... parts) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] arguments =
        Arrays.stream(parts)
            .flatMap(
                part ->
                    part instanceof String words
                        ? Arrays.stream(words.split(" ", -1))
                        : Stream.of(part.toString()))
            .toArray(String[]::new);
    return new Ran(
        Action.execute(
            "",
            Main.COMMANDS,
            new PrintWriter(out),
            new PrintWriter(err),
            Action.Host.NONE,
            arguments),
        out.toString(),
        err.toString());
  }

  /** Runs a command that must succeed and do all its work, and returns its summary. */
  public static Json done(Path out, Object... parts) {
    Json summary = succeeded(out, parts);
    assertThat(summary.text("stopped_by")).as("why the command stopped early").isEmpty();
    return summary;
  }

  /** Runs a command that must succeed with only a part of its work, such as one shard. */
  public static Json partlyDone(Path out, Object... parts) {
    Json summary = succeeded(out, parts);
    assertThat(summary.text("stopped_by")).as("why the command stopped early").isNotEmpty();
    return summary;
  }

  private static Json succeeded(Path out, Object... parts) {
    Ran ran = lnss(Stream.concat(Arrays.stream(parts), Stream.of("--out", out)).toArray());
    assertThat(ran.status).as(ran.out + ran.err).isZero();
    return json(
        out.resolve(Files.exists(out.resolve("timing.json")) ? "timing.json" : "summary.json"));
  }

  public static Json json(Path file) {
    return Json.parse(TextFile.read(file, 100_000_000)).orElseThrow();
  }

  public static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A row as Commons CSV reads it. An empty cell is NaN. */
  public record Row(Map<String, String> cells) {
    public String text(String column) {
      return cells.get(column);
    }

    public double number(String column) {
      return text(column).isEmpty() ? Double.NaN : Double.parseDouble(text(column));
    }

    public double[] numbers(String... columns) {
      return Arrays.stream(columns).mapToDouble(this::number).toArray();
    }

    public double horizontal() {
      return Math.hypot(number("east_error_m"), number("north_error_m"));
    }
  }

  public static List<Row> table(Path file) {
    try (CSVParser parser =
        CSVParser.parse(file, UTF_8, CSVFormat.RFC4180.builder().setHeader().get())) {
      return parser.stream()
          .map(
              row -> {
                assertThat(row.isConsistent()).isTrue();
                return new Row(row.toMap());
              })
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Between the three numbers of each array from that place on. */
  public static double gap(double[] a, double[] b, int at) {
    return new Vector3D(a[at] - b[at], a[at + 1] - b[at + 1], a[at + 2] - b[at + 2]).getNorm();
  }
}
