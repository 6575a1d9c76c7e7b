package lnss.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.api.Sensor;
import lnss.io.BadInput;
import lnss.io.Digests;
import lnss.io.Durations;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.io.Spelling;
import lnss.io.TimeScales;
import lnss.radio.FrontEnd;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.map.ElevationMap;
import lnss.world.moon.Ephemerides;
import lnss.world.moon.GravityReader;
import lnss.world.moon.Site;
import lnss.world.moon.Sky;
import lnss.world.orbit.Constellation;
import lnss.world.orbit.Environment;
import lnss.world.orbit.Forces;
import lnss.world.orbit.Satellite;
import lnss.world.terrain.Terrain;
import org.jspecify.annotations.Nullable;

/**
 * All that defines a run, as an immutable value. Spans are nanoseconds.
 *
 * <p>The other components are what {@link ScenarioReader} made of the keys. A changed copy is made
 * by changing the keys and reading them again, so the two cannot disagree. Scenarios with the same
 * keys are equal, and {@link #toml} reads back as an equal scenario.
 *
 * @param frontEnd the user's, for radio samples
 * @param test null unless it is one of the standard tests of a receiver
 * @param keys null only after {@link #withStations}
 * @param files all that it names
 */
public record Scenario(
    Instant start,
    long duration,
    long step,
    long seed,
    Space space,
    ErrorBudget errors,
    List<Station> stations,
    List<Fault> faults,
    FrontEnd frontEnd,
    @Nullable StandardTest test,
    Loop loop,
    Checks checks,
    @Nullable Keys keys,
    List<Path> files) {
  /** The HDOP that counts as available. */
  public static final double HDOP_LIMIT = 3.5;

  /**
   * The satellites and what moves them. Files that are not named come from the bundle.
   *
   * @param eirpDbw of the satellites that have their own, by PRN
   * @param dateOrigin where the dates were set, for complaints about them
   */
  public record Space(
      Constellation constellation,
      Forces forces,
      @Nullable Path spk,
      @Nullable Path pck,
      @Nullable Path gravity,
      List<Path> terrain,
      Map<Integer, Double> eirpDbw,
      String dateOrigin) {}

  /**
   * How the rig runs its loop.
   *
   * @param pace simulated seconds for each real one; 0 for lockstep
   * @param startTimeout how long it waits for a device to appear
   * @param deviceTimeout how long it waits for one to come back
   * @param scoreAfter earlier epochs stay out of the summary
   * @param firstIssue the issue of data of each satellite's first ephemeris
   */
  public record Loop(
      double pace, long startTimeout, long deviceTimeout, long scoreAfter, int firstIssue) {}

  /**
   * Whether the user's receiver is held to the protocol, and which optional parts it must have.
   *
   * @param consistency whether every error is held to the sigma that the receiver states
   */
  public record Checks(boolean enabled, Set<Check> required, boolean consistency) {
    public Checks {
      required = Collections.unmodifiableSet(required);
    }
  }

  public int epochs() {
    return (int) (duration / step) + 1;
  }

  /** When the last epoch is, in nanoseconds since the start. */
  public long lastEpochAt() {
    return (epochs() - 1) * step;
  }

  public double seconds() {
    return duration / 1e9;
  }

  public Station user() {
    return stations.get(0);
  }

  public boolean isBase(Station station) {
    return stations.stream().anyMatch(other -> other.device().base().equals(station.name()));
  }

  /** Whether any station has that sensor. */
  public boolean hasSensor(Sensor sensor) {
    return stations.stream().anyMatch(station -> station.place().equipment().has(sensor));
  }

  /** One line for the head of a report. */
  public String describe() {
    Site site = user().place().site();
    return Durations.format(duration)
        + " at "
        + Durations.format(step)
        + " from "
        + start
        + ", "
        + (user().place().moves()
            ? "a moving user"
            : (user().place().named() == null ? "" : Spelling.of(user().place().named()) + ", ")
                + "latitude "
                + Numbers.plain(site.latitudeDeg())
                + "°, longitude "
                + Numbers.plain(site.longitudeDeg())
                + "°")
        + (space.terrain.isEmpty() ? "" : ", on terrain")
        + ", mask "
        + Numbers.plain(user().place().maskDeg())
        + "°";
  }

  /** Loads the planetary data, and checks that it covers the run. */
  public Environment environment(Progress progress) {
    var sky = new Sky(new Ephemerides(space.spk, space.pck), TimeScales.fromUtc(start));
    try {
      sky.requireCoverage(seconds());
    } catch (BadInput e) {
      throw new BadInput(space.dateOrigin + ": " + e.getMessage());
    }
    return new Environment(
        sky,
        GravityReader.read(space.gravity, Math.max(2, space.forces.degree()), progress),
        space.forces,
        Terrain.open(space.terrain, progress));
  }

  /** Trimmed, or read from their files. The environment must be this scenario's own. */
  public List<? extends Satellite> satellites(Environment environment, Progress progress) {
    boolean bundled = space.spk == null && space.pck == null && space.gravity == null;
    return bundled && space.constellation instanceof Constellation.Frozen frozen
        ? TrimmedConstellations.of(frozen, environment)
        : space.constellation.satellites(environment, seconds(), progress);
  }

  /** Changes with any key and with the contents of any file, but not with where the files lie. */
  public String digest() {
    String text = toml();
    for (Path file : files) {
      text =
          text.replace(
              Keys.quoted(Keys.nameOf(file)),
              (space.terrain.contains(file) ? ElevationMap.files(file) : List.of(file))
                  .stream().map(Digests::of).collect(Collectors.joining()));
    }
    return Digests.of(text);
  }

  /** The scenario as a file, with every default filled in. */
  public String toml() {
    return ownKeys().toml();
  }

  Keys ownKeys() {
    return requireNonNull(keys, "no file can describe receivers that share an antenna");
  }

  /** None of the edits changes an algorithm, so no plug-in is built again. */
  private Scenario edited(Consumer<Section> edit) {
    Section root = Section.of(ownKeys(), space.dateOrigin);
    edit.accept(root);
    return ScenarioReader.read(
        root, (station, written, receiverKeys) -> stations.get(station).device().spec());
  }

  public Scenario withSeed(long other) {
    return edited(root -> root.set("seed=" + other, "the seed"));
  }

  /** With those KEY=VALUE settings. They must not change an algorithm. */
  public Scenario with(String... settings) {
    return edited(root -> Stream.of(settings).forEach(root::set));
  }

  /** With those faults after its own. */
  public Scenario withFaults(List<Fault> more) {
    return more.isEmpty()
        ? this
        : edited(
            root ->
                more.forEach(
                    fault -> root.append("fault", FaultKeys.of(fault), "an injected fault")));
  }

  /** Refuses a scenario in which anything outside this process takes part. */
  public void requireSelfContained() {
    if (stations.stream()
        .anyMatch(station -> station.place().livePose() || station.device().external())) {
      throw new BadInput(
          "live poses and external receivers need a broker. Use lnss run, or take them out of the scenario.");
    }
  }

  /** With no pace, so that the rig waits for every answer. */
  public Scenario inLockstep() {
    return loop.pace == 0 ? this : edited(root -> root.set("rig.pace=max"));
  }

  /** With a device timeout of at most so many nanoseconds. */
  public Scenario waitingAtMost(long timeout) {
    return timeout >= loop.deviceTimeout
        ? this
        : edited(root -> root.set("rig.device_timeout=" + timeout / 1_000_000 + "ms"));
  }

  /** With those optional checks required too. Without checks there is nothing to require. */
  public Scenario requiring(Set<Check> more) {
    if (!checks.enabled || checks.required.containsAll(more)) {
      return this;
    }
    String names = Check.list(Stream.concat(checks.required.stream(), more.stream()).toList());
    return edited(root -> root.set("checks.require=" + names));
  }

  /**
   * The same world with other receivers, which may share an antenna and its noise. No file can
   * describe that, so the result can be run, but neither written nor changed.
   */
  public Scenario withStations(List<Station> others) {
    return new Scenario(
        start,
        duration,
        step,
        seed,
        space,
        errors,
        List.copyOf(others),
        faults,
        frontEnd,
        test,
        loop,
        checks,
        null,
        files);
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Scenario that && keys != null && keys.equals(that.keys));
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(keys);
  }
}
