package lnss.rig.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lnss.io.BadInput;
import lnss.io.Json;
import lnss.io.RowSink;
import lnss.report.Page;
import lnss.rig.score.RunResult;
import lnss.rig.score.Tables;
import lnss.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * What a run would have written to its folder, in memory. The report is drawn only when it is asked
 * for.
 */
public final class KeptResults implements Tables {
  /** These take about 500 MB. */
  private static final int MAX_EPOCHS = 2_000_000;

  public final Map<String, MemoryTable> tables = new LinkedHashMap<>();
  public final boolean withTables;
  private @Nullable RunResult result;
  private @Nullable Supplier<Page> page;

  /** Without the tables, which then go to a folder, it keeps the rest. */
  public KeptResults(boolean withTables) {
    this.withTables = withTables;
  }

  public void requireRoom(Scenario scenario) {
    if (withTables && (long) scenario.epochs() * scenario.stations().size() > MAX_EPOCHS) {
      throw new BadInput(
          "the receivers have more than the limit of "
              + MAX_EPOCHS
              + " epochs that are kept in memory. Give a folder as out, or lengthen the step.");
    }
  }

  @Override
  public RowSink open(String name, String header) {
    return tables.computeIfAbsent(name, absent -> new MemoryTable(header));
  }

  public void finish(RunResult outcome, Supplier<Page> report) {
    result = outcome;
    page = report;
  }

  /** The text of scenario.toml. */
  public String scenario() {
    return requireNonNull(result).scenario().toml();
  }

  /** A JSON object whose {@code events} are the rows of events.csv. */
  public String events() {
    return new Json().put("events", Json.rows(requireNonNull(result).events())).toString();
  }

  /** The figures that the command line prints. */
  public String digest() {
    return requireNonNull(page).get().digest();
  }

  /** The text of report.html. */
  public String report() throws IOException {
    var html = new ByteArrayOutputStream();
    requireNonNull(page).get().write(html, "", List.of());
    return html.toString(UTF_8);
  }
}
