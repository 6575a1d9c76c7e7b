package lnss.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Json;
import lnss.io.OutputFolder;
import org.jspecify.annotations.Nullable;

/**
 * A batch's progress as JSON lines: the plan, then one line for each job done. A line cut by a kill
 * is ignored.
 */
public final class Journal implements AutoCloseable {
  public static final int FORMAT = 1;
  private static final String NAME = "journal.jsonl";

  /**
   * Names the command and all that its results depend on, so that journals can be matched.
   *
   * @param program the build of lnss; the first release left it out
   * @param contents a digest of the scenario and of the files that it names; the first release left
   *     it out
   */
  public record Plan(
      int format,
      String command,
      int jobs,
      String title,
      String scenario,
      @Json.MayLack @Nullable String program,
      @Json.MayLack @Nullable String contents,
      @Json.Inline Json options) {
    /** Why the two cannot share their results, as far as both tell. */
    Optional<String> conflict(Plan other) {
      boolean digested = contents != null && other.contents != null;
      if (!command.equals(other.command)
          || jobs != other.jobs
          || !options.toString().equals(other.options.toString())) {
        return Optional.of("another command, other options or another plug-in");
      }
      if (digested ? !Objects.equals(contents, other.contents) : !scenario.equals(other.scenario)) {
        return Optional.of(
            scenario.equals(other.scenario)
                ? "other contents in a file that the scenario names"
                : "another scenario");
      }
      return digested && !Objects.equals(program, other.program)
          ? Optional.of("another build of lnss (" + program + ", not " + other.program + ")")
          : Optional.empty();
    }
  }

  private record Job(int job, List<Json> rows) {}

  /** What a journal holds: its plan, and the rows of each job that is done. */
  public record Contents(Path folder, Plan plan, SortedMap<Integer, List<Json>> rows) {
    /** All the rows, in the order of their jobs. */
    public <R extends Record> List<R> rows(Class<R> type) {
      return rows.values().stream()
          .flatMap(List::stream)
          .map(row -> row.as(type).orElseThrow(this::unreadable))
          .toList();
    }

    /** Refuses a journal that lacks some of its jobs. */
    public void requireWhole() {
      int missing = plan.jobs() - rows.size();
      if (missing > 0) {
        throw new BadInput(
            missing
                + " of "
                + plan.jobs()
                + " jobs are in none of these folders. Add the other shards, or run an unfinished one again.");
      }
    }

    public BadInput unreadable() {
      return Journal.unreadable(folder);
    }

    BadInput stale(String why) {
      return new BadInput(
          folder
              + " holds results that were made with "
              + why
              + ". Choose another --out, or add --force to start again.");
    }
  }

  private final Path path;
  private final FileChannel lock;
  private final FileChannel file;

  /** What it held when it was opened. */
  public final Contents found;

  /**
   * Locks the folder, and goes on with its journal or starts one. The lock is on a file of its own,
   * since closing any reader of a locked file would give it up.
   */
  public Journal(OutputFolder folder, Plan plan, boolean restart) {
    path = folder.file(NAME);
    try {
      lock =
          FileChannel.open(
              folder.file(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (!acquire(lock)) {
          throw new BadInput(
              folder.path() + " is in use by another lnss. Give each shard its own --out.");
        }
        if (restart || !isIn(folder.path())) {
          folder.write(NAME, Json.of(plan) + "\n");
        }
        found = read(folder.path());
        found
            .plan
            .conflict(plan)
            .ifPresent(
                why -> {
                  throw found.stale(why);
                });
        file = FileChannel.open(path, StandardOpenOption.APPEND);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw Breakdown.unwritable(path, e);
    }
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldHere) {
      return false;
    }
  }

  public static boolean isIn(Path folder) {
    return Files.exists(folder.resolve(NAME));
  }

  /** Ends a line that a kill has cut, if there is one. */
  public void resume() {
    append("");
  }

  private static <T> T lines(Path folder, Function<Stream<String>, T> reader) {
    Path path = folder.resolve(NAME);
    try (var in = new BufferedReader(new InputStreamReader(Files.newInputStream(path), UTF_8))) {
      return reader.apply(in.lines());
    } catch (IOException e) {
      throw BadInput.unreadable(path, e);
    } catch (UncheckedIOException e) {
      throw BadInput.unreadable(path, new IOException(e));
    }
  }

  /** The journals of shards as one. They must be of one command, run by one build. */
  public static Contents join(List<Path> shards) {
    Contents whole = read(shards.get(0));
    for (Path shard : shards) {
      Contents part = read(shard);
      Optional<String> conflict =
          (part.plan.program == null) != (whole.plan.program == null)
              ? Optional.of("another release of lnss")
              : part.plan.conflict(whole.plan);
      if (conflict.isPresent()) {
        throw new BadInput(
            shard
                + " was made with "
                + conflict.get()
                + " than "
                + shards.get(0)
                + ". Merge the shards of one command, run by one build.");
      }
      whole.rows.putAll(part.rows);
    }
    return whole;
  }

  public static Contents read(Path folder) {
    List<Json> lines =
        lines(folder, all -> all.flatMap(line -> Json.parse(line).stream()).toList());
    Plan plan =
        lines.stream()
            .findFirst()
            .flatMap(line -> line.as(Plan.class))
            .filter(first -> first.format == FORMAT)
            .orElseThrow(() -> unreadable(folder));
    var contents = new Contents(folder, plan, new TreeMap<>());
    for (Json line : lines.subList(1, lines.size())) {
      Job job = line.as(Job.class).orElseThrow(contents::unreadable);
      contents.rows.put(job.job, job.rows);
    }
    return contents;
  }

  private static BadInput unreadable(Path folder) {
    return new BadInput(
        folder.resolve(NAME)
            + " is not a journal that this lnss can read. Give the folder of a sweep, a campaign or a search, or update lnss.");
  }

  public boolean holds(int job) {
    return found.rows.containsKey(job);
  }

  public void add(int job, List<Json> rows) {
    append(Json.of(new Job(job, rows)).toString());
  }

  private synchronized void append(String line) {
    try {
      ByteBuffer bytes = UTF_8.encode(line + "\n");
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw Breakdown.unwritable(path, e);
    }
  }

  @Override
  public void close() {
    try (lock) {
      file.close();
    } catch (IOException e) {
      throw Breakdown.unwritable(path, e);
    }
  }
}
