package lnss.study.explore;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Outline;

/** The keys of one trial while they are being drawn, beside those that the user gave. */
final class Draft {
  final Dice dice;
  final Envelope envelope;
  private Outline drawn;

  Draft(Dice dice, Envelope envelope, Outline drawn) {
    this.dice = dice;
    this.envelope = envelope;
    this.drawn = drawn;
  }

  Outline drawn() {
    return drawn;
  }

  boolean has(String key) {
    return drawn.mentions(key) || envelope.given.mentions(key);
  }

  String text(String key, String fallback) {
    return envelope.given.get(key, drawn.get(key, fallback));
  }

  double number(String key, double fallback) {
    return Double.parseDouble(text(key, String.valueOf(fallback)));
  }

  /** In seconds. */
  double step() {
    return Durations.parse(text("step", "10s")) / 1e9;
  }

  double duration() {
    return Durations.parse(text("duration", "24h")) / 1e9;
  }

  double latitude() {
    return has("user.site") ? -90 : number("user.latitude_deg", -90);
  }

  boolean moves() {
    return Stream.of("user.speed_mps", "user.land_after", "user.in_orbit", "user.trajectory")
        .anyMatch(this::has);
  }

  boolean flies() {
    return has("user.land_after")
        || has("user.in_orbit")
        || number("user.speed_mps", 0) > Vehicle.ROVER_SPEED;
  }

  /** Those of the satellites; none if they come from an almanac. */
  List<Integer> prns() {
    List<Outline> listed = envelope.given.and(drawn).tables("satellite");
    if (!listed.isEmpty()) {
      return IntStream.range(0, listed.size())
          .mapToObj(k -> Integer.valueOf(listed.get(k).get("prn", String.valueOf(k + 1))))
          .toList();
    }
    int count = (int) (number("constellation.planes", 2) * number("constellation.per_plane", 4));
    return has("constellation.almanac")
        ? List.of()
        : IntStream.rangeClosed(1, count).boxed().toList();
  }

  /** A key that the user gave stays as it is. */
  Draft set(String key, String value) {
    drawn = envelope.given.mentions(key) ? drawn : drawn.with(key, value);
    return this;
  }

  Draft set(String key, double value) {
    return set(key, brief(value));
  }

  /** Sets it with that probability. */
  Draft maybe(double probability, String key, double value) {
    return dice.chance(probability) ? set(key, value) : this;
  }

  void remove(Feature feature) {
    drawn = feature.removeFrom(drawn);
  }

  void add(String list, Outline table) {
    drawn =
        drawn.withTables(
            list, Stream.concat(drawn.tables(list).stream(), Stream.of(table)).toList());
  }

  /** A whole number as it is, and any other to four digits, which keeps a finding easy to read. */
  static String brief(double value) {
    return Numbers.plain(value == Math.rint(value) ? value : Numbers.round(value, 4));
  }

  /** Seconds as a span of a scenario, to the millisecond. */
  static String span(double seconds) {
    return Durations.format(Math.round(1000 * seconds) * 1_000_000);
  }
}
