package lnss.study.explore;

import java.util.List;
import lnss.api.BuiltIn;
import lnss.firmware.wire.Upload;
import lnss.io.Spelling;
import lnss.plugin.AlgorithmSpec;
import lnss.rig.acceptance.Scope;
import lnss.rig.acceptance.Vehicle;
import lnss.scenario.Place;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.ErrorBudget;
import lnss.world.Fault;
import lnss.world.orbit.Constellation;
import lnss.world.user.Course;

/**
 * Valid scenarios in which a receiver that is right by the protocol could still fail. No trial is
 * one of these, and no failure is shrunk into one.
 */
enum Exclusion {
  UNMONITORED(
      "range faults for a built-in algorithm other than raim",
      "it has no integrity monitor, and so fails the integrity check by design"),
  SLOW_FILTER(
      "a built-in filter whose dynamics are slower than its user",
      "the filter has been told something false"),
  VEHICLE(
      "a user faster than --vehicle, a rover that turns at over 0.05 m/s², or a lander that needs over 3 m/s²",
      "a filter may be tuned to its vehicle"),
  SIGNALS(
      "more signals than --max-signals, or more satellites than that and 24",
      "the device has no room for them"),
  PHASE_VELOCITY(
      "velocity from phase while landing, on terrain, or in a turn of over 10° a step",
      "a difference of phases cannot show a sudden change of acceleration in the last step"),
  AIDED_FLIGHT(
      "height-aided for a fast user that keeps its height",
      "from three satellites it takes the position at which the user would be slow"),
  CLOCK_STEP(
      "a step in the receiver's clock that is under 0.1 ms, or comes in flight",
      "a filter with few satellites cannot tell it from motion"),
  ONE_PLANE(
      "satellites all in one plane, for a filter or a receiver that is not built in",
      "their ranges fit the user's mirror image as well, and are far from linear across the plane"),
  OUTGROWN(
      "broadcast errors that grow to over 1.25 times their stated accuracy within the run",
      "an ephemeris states one accuracy for its whole hour, while flown errors and those of a satellite's clock grow with its age"),
  MULTIPATH(
      "multipath with an antenna over 2 m high, or with range errors under 0.3 m",
      "no message states it, so it must be small beside the stated sigmas"),
  NEAR_ECHO(
      "an echo that is under 600 m late",
      "it moves the correlation peak, and the software receiver has no means to tell");

  /** In metres: two chips of the data code. */
  static final double SHORTEST_ECHO = 600;

  /** In metres. */
  static final double LEAST_CLOCK_STEP = 30_000;

  final String what;
  final String why;

  Exclusion(String what, String why) {
    this.what = what;
    this.why = why;
  }

  boolean covers(Scenario scenario, Scope scope) {
    AlgorithmSpec spec = scenario.user().device().spec();
    Place place = scenario.user().place();
    Course course = place.course();
    return switch (this) {
      case UNMONITORED ->
          spec.isBuiltIn()
              && !spec.name().equals(Spelling.of(BuiltIn.RAIM))
              && scenario.faults().stream().anyMatch(Exclusion::spoilsARange);
      case SLOW_FILTER ->
          spec.isFilter()
              && course != null
              && !List.of(Spelling.of(Vehicle.of(course)), "lander")
                  .contains(spec.settings().get("dynamics"));
      case VEHICLE ->
          course != null
              && (!scope.vehicle().includes(Vehicle.of(course))
                  || course.speed() > Vehicle.LANDER_SPEED
                  || course.acceleration(place.site().heightM())
                      > (Vehicle.of(course) == Vehicle.ROVER
                          ? UserDraws.ROVER_ACCELERATION
                          : UserDraws.LANDER_ACCELERATION));
      case SIGNALS -> {
        int satellites = scenario.space().constellation().prns().size();
        yield satellites > scope.maxSatellites()
            || Math.min(satellites, scenario.user().device().maxSignals()) > scope.maxSignals();
      }
      case PHASE_VELOCITY ->
          "phase".equals(spec.settings().get("velocity"))
              && course != null
              && (course.landAfter() > 0
                  || (course.turnRadius() != 0
                      && Math.toDegrees(
                              course.speed()
                                  * scenario.step()
                                  / 1e9
                                  / Math.abs(course.turnRadius()))
                          > 10)
                  || !Double.isNaN(place.aboveGround()));
      case AIDED_FLIGHT ->
          spec.name().equals(Spelling.of(BuiltIn.HEIGHT_AIDED))
              && course != null
              && Vehicle.of(course) != Vehicle.ROVER
              && (course.landAfter() == 0 || place.site().heightM() <= 200);
      case CLOCK_STEP ->
          scenario.faults().stream()
              .anyMatch(
                  fault ->
                      fault.kind() == Fault.Kind.CLOCK_JUMP
                          && fault.prn() == 0
                          && (fault.at() > 0 || fault.duration() != Fault.FOR_GOOD)
                          && (Math.abs(fault.size()) < LEAST_CLOCK_STEP
                              || (course != null && Vehicle.of(course) != Vehicle.ROVER)));
      case ONE_PLANE ->
          (!spec.isBuiltIn() || spec.isFilter() || scenario.user().device().external())
              && scenario.space().constellation() instanceof Constellation.Frozen frozen
              && frozen.planes() == 1;
      case OUTGROWN ->
          outgrowsItsAccuracy(scenario.errors(), Math.min(scenario.seconds(), Upload.SPAN));
      case MULTIPATH ->
          scenario.errors().multipath() && (place.antennaHeight() > 2 || isPrecise(scenario));
      case NEAR_ECHO ->
          scenario.faults().stream()
              .anyMatch(fault -> fault.kind() == Fault.Kind.ECHO && fault.size() < SHORTEST_ECHO);
    };
  }

  static boolean spoilsARange(Fault fault) {
    return fault.kind() == Fault.Kind.RANGE_BIAS
        || fault.kind() == Fault.Kind.RANGE_RAMP
        || (fault.kind() == Fault.Kind.CLOCK_JUMP
            && fault.prn() != 0
            && (fault.at() > 0 || fault.duration() != Fault.FOR_GOOD));
  }

  /**
   * Whether the ranges can be better than the multipath: strong or smoothed signals, and little
   * broadcast error left.
   */
  private static boolean isPrecise(Scenario scenario) {
    ErrorBudget errors = scenario.errors();
    Station.Device device = scenario.user().device();
    boolean quiet =
        errors.fixedCn0() > 50
            || errors.eirpDbw() > 20
            || errors.noiseTemperature() < 290
            || device.spec().settings().containsKey("smoothing_s");
    return Math.hypot(errors.orbitSigma(), errors.clockSigma()) < 0.3
        || (quiet && !device.base().isEmpty());
  }

  private static boolean outgrowsItsAccuracy(ErrorBudget errors, double age) {
    double predicted =
        errors.orbitSigma() * errors.orbitSigma() + errors.clockSigma() * errors.clockSigma();
    // A flown error is mostly a wrong rate, and has a mean square of one over the hour.
    double growth =
        errors.broadcast() == ErrorBudget.Broadcast.FLOWN
            ? 0.25 + 2.9 * Math.pow(age / Upload.SPAN, 2)
            : 1;
    double stated =
        Math.pow(errors.accuracyFactor(), 2)
            * (predicted + errors.satelliteClock().variance(Upload.SPAN / 2.0));
    return errors.enabled()
        && growth * predicted + errors.satelliteClock().variance(age) > 1.25 * 1.25 * stated;
  }
}
