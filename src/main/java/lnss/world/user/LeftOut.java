package lnss.world.user;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts what a reader has passed over, by reason. */
final class LeftOut {
  private record Tally(long count, long firstLine) {}

  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  /** The reason must read well after any number, as "with a wrong checksum" does. */
  void add(String reason, long line) {
    tallies.merge(
        reason, new Tally(1, line), (all, one) -> new Tally(all.count + 1, all.firstLine));
  }

  /** Empty if nothing was left out. */
  @Override
  public String toString() {
    return tallies.entrySet().stream()
        .map(
            each ->
                each.getValue().count
                    + " "
                    + each.getKey()
                    + (each.getValue().count == 1 ? " (line " : " (from line ")
                    + each.getValue().firstLine
                    + ")")
        .collect(Collectors.joining(", "));
  }
}
