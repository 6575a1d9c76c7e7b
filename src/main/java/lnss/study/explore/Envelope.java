package lnss.study.explore;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lnss.api.BuiltIn;
import lnss.io.BadInput;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Check;
import lnss.scenario.Limit;
import lnss.scenario.Outline;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.scenario.ScenarioReader;

/**
 * The scenarios that a search may try: the keys that the user fixed, and all that may vary beside
 * them.
 */
public final class Envelope {
  /** What no trial has, whatever the options, and why. */
  private static final List<Omission> NEVER =
      List.of(
          new Omission(
              "clocks that are noisier than the receiver expects", "no message tells of them"),
          new Omission(
              "paths, horizons, almanacs, OEM files, kernels and live poses",
              "they need files or programs of the user's; give them in the scenario"),
          new Omission("real-time pace", "a trial must repeat exactly"),
          new Omission(
              "runs in which the device answers over 400 epochs",
              "they are slow; lnss accept --soak has them"));

  /** Keys of the user's that settle a feature, besides the feature's own. */
  private static final Map<Feature, List<String>> RIVALS = rivals();

  /** A part of the possible scenarios that the search leaves out. */
  public record Omission(String what, String why) {}

  /** The user's keys, which every trial has. */
  final Outline given;

  final Scope scope;

  /** Those that may be drawn. */
  final List<Feature> features;

  /** Whether the receiver runs outside this process. */
  final boolean external;

  /** Whether the trials go through radio samples and the software receiver. */
  final boolean samples;

  private final List<Omission> omissions = new ArrayList<>();
  private final List<Exclusion> exclusions;
  private final Path folder;

  /** For a search over a link. */
  public Envelope(Outline given, Scope scope, List<String> unwanted, Path folder) {
    this(given, scope, unwanted, folder, false);
  }

  /**
   * Works out what may vary.
   *
   * @param given the keys of the user's scenario and command line
   * @param unwanted the names of features that the user wants left out
   * @param folder that of the findings, from which a trial's relative paths start
   */
  public Envelope(Outline given, Scope scope, List<String> unwanted, Path folder, boolean samples) {
    this.samples = samples;
    this.given = given;
    this.scope = scope;
    this.folder = folder;
    external = given.get("receiver.external", "false").equals("true");
    Outline bare = complete(Outline.EMPTY.with("receiver.algorithm", "raim"));
    Scenario plain = read(fit(bare, read(bare)));
    // What the user's own keys break cannot be held against the trials.
    exclusions =
        Stream.of(Exclusion.values()).filter(exclusion -> !exclusion.covers(plain, scope)).toList();
    List<Feature> refused =
        unwanted.stream()
            .map(name -> Spelling.choose("--without", name, Feature.values()))
            .toList();
    List<Feature> kept = new ArrayList<>();
    for (Feature feature : Feature.values()) {
      String why = refused.contains(feature) ? "--without names it" : reasonAgainst(feature, plain);
      if (why.isEmpty()) {
        kept.add(feature);
      } else {
        omissions.add(new Omission(Spelling.of(feature), why));
      }
    }
    features = List.copyOf(kept);
    exclusions.forEach(exclusion -> omissions.add(new Omission(exclusion.what, exclusion.why)));
    omissions.addAll(NEVER);
  }

  private static Map<Feature, List<String>> rivals() {
    List<String> path =
        List.of("user.trajectory", "user.speed_mps", "user.land_after", "user.in_orbit");
    List<String> ground = List.of("user.site", "data.terrain");
    List<String> place =
        List.of("user.latitude_deg", "user.longitude_deg", "user.height_m", "user.horizon");
    List<String> all = Stream.of(path, ground, place).flatMap(List::stream).toList();
    List<String> grounded = Stream.concat(ground.stream(), Stream.of("user.trajectory")).toList();
    List<String> flight = Stream.concat(path.stream(), ground.stream()).toList();
    List<String> dated =
        List.of("user.trajectory", "constellation.almanac", "data.spk", "data.pck");
    return Map.ofEntries(
        Map.entry(Feature.SITE, all),
        Map.entry(Feature.TERRAIN, all),
        Map.entry(Feature.PLACE, grounded),
        Map.entry(Feature.HEIGHT, grounded),
        Map.entry(Feature.ORBITER, flight),
        Map.entry(Feature.LANDER, flight),
        Map.entry(Feature.MOTION, path),
        Map.entry(Feature.DATE, dated),
        Map.entry(Feature.CONSTELLATION, List.of("constellation.almanac")),
        Map.entry(Feature.CORRECTIONS, List.of("station")),
        Map.entry(Feature.AS_BASE, Stream.concat(path.stream(), Stream.of("station")).toList()));
  }

  /** Empty if the feature may be drawn. */
  private String reasonAgainst(Feature feature, Scenario plain) {
    if (!feature.suits(samples)) {
      return samples ? "a search without --baseband has it" : "it needs --baseband";
    }
    // The other keys of these can still vary when one is given.
    Stream<String> own =
        feature == Feature.SETTINGS || feature == Feature.PLACE || feature == Feature.IMU
            ? Stream.empty()
            : feature.keys.stream();
    Optional<String> fixed =
        Stream.concat(own, RIVALS.getOrDefault(feature, List.of()).stream())
            .filter(given::mentions)
            .findFirst();
    if (fixed.isPresent()) {
      return "the scenario gives " + fixed.get();
    }
    AlgorithmSpec spec = plain.user().device().spec();

    return switch (feature) {
      case ORBITER -> scope.vehicle().includes(Vehicle.ORBITER) ? "" : "it needs --vehicle orbiter";
      case LANDER -> scope.vehicle().includes(Vehicle.LANDER) ? "" : "it needs --vehicle lander";
      case AS_BASE -> scope.base() ? "" : "it needs --base";
      case DISCONNECTS ->
          plain.checks().required().contains(Check.RECONNECTION)
              ? ""
              : "it needs --require reconnection";
      case SETTINGS ->
          spec.isBuiltIn() && !external ? "" : "the receiver is not a built-in one in this process";
      case ANTENNA, IMU, AIDING ->
          external ? "the device may not know sensors; give their tables in the scenario" : "";
      case SENSOR_FAULTS ->
          external && plain.user().place().equipment().sensors() == null
              ? "the scenario gives the device no sensors"
              : "";
      case RANGE_FAULTS ->
          !spec.isBuiltIn() || spec.name().equals(Spelling.of(BuiltIn.RAIM))
              ? ""
              : spec.name() + " has no integrity monitor";
      default -> "";
    };
  }

  List<Omission> omissions() {
    return omissions;
  }

  /** Whether each trial takes one of the built-in algorithms at random. */
  boolean variesAlgorithm() {
    return !external && !samples && !given.mentions("receiver.algorithm");
  }

  /**
   * The whole scenario of a trial: the user's keys, the drawn ones, and those that follow from
   * them.
   */
  Outline complete(Outline drawn) {
    Outline whole = drawn.and(given);
    if (samples) {
      String limit = "limits." + Limit.MAX_UNFLAGGED_SIGMAS.key();
      whole = whole.mentions(limit) ? whole : whole.with(limit, "6");
    } else if (!whole.mentions("checks.enabled")
        && !whole.mentions("checks.require")
        && !whole.get("checks.consistency", "").equals("true")) {
      whole = whole.with("checks.enabled", "true");
    }
    if (whole.mentions("satellite")) {
      whole = whole.without("constellation");
    }
    return equipped(whole);
  }

  /** With an IMU, if the algorithm needs one. */
  static Outline equipped(Outline keys) {
    boolean inertial =
        keys.get("receiver.algorithm", "").equalsIgnoreCase(Spelling.of(BuiltIn.INERTIAL));
    return inertial && !keys.mentions("imu") ? keys.with("imu.grade", "tactical") : keys;
  }

  /** The trial that the drawn keys make; empty unless it is valid and within the envelope. */
  Optional<Trial> admit(Outline drawn) {
    try {
      Outline whole = complete(drawn);
      Scenario scenario = read(whole);
      Outline fitted = fit(whole, scenario);
      Scenario result = fitted.equals(whole) ? scenario : read(fitted);
      return exclusions.stream().anyMatch(exclusion -> exclusion.covers(result, scope))
          ? Optional.empty()
          : Optional.of(new Trial(drawn, fitted, result));
    } catch (BadInput invalid) {
      return Optional.empty();
    }
  }

  Scenario read(Outline whole) {
    return ScenarioReader.read(whole.section(folder.resolve("trial.toml")));
  }

  /**
   * Tells a built-in filter of its vehicle and its clock, and keeps the signals within the device's
   * limit.
   */
  private Outline fit(Outline whole, Scenario scenario) {
    Place place = scenario.user().place();
    Outline fitted = whole;
    if (scenario.user().device().spec().isFilter()
        && place.moves()
        && !whole.mentions("receiver.dynamics")) {
      fitted =
          fitted.with(
              "receiver.dynamics",
              Spelling.of(place.course() == null ? scope.vehicle() : Vehicle.of(place.course())));
    }
    if (scenario.user().device().spec().isFilter()) {
      for (String key : List.of("clock_white_fm", "clock_walk_fm")) {
        String truth = whole.get("errors.receiver_" + key, "0");
        boolean worse =
            Double.parseDouble(truth)
                > Double.parseDouble(
                    scenario.user().device().spec().settings().getOrDefault(key, "0"));
        fitted =
            worse && !whole.mentions("receiver." + key)
                ? fitted.with("receiver." + key, truth)
                : fitted;
      }
    }
    int satellites = scenario.space().constellation().prns().size();
    if (scenario.user().device().maxSignals() > scope.maxSignals()
        && (satellites == 0 || satellites > scope.maxSignals())) {
      fitted = fitted.with("user.max_signals", String.valueOf(scope.maxSignals()));
    }
    return fitted;
  }
}
