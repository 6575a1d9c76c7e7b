package lnss.study.explore;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lnss.io.Durations;
import lnss.scenario.Scenario;
import lnss.world.Fault;
import lnss.world.user.Course;

/** A case at the edge of the envelope. The report says how many trials reached each. */
record Edge(String name, Predicate<Scenario> isReachedBy) {
  private static final long MINUTE = 60 * Durations.SECOND;

  static final List<Edge> ALL =
      Stream.concat(
              Stream.of(TimeBoundary.values())
                  .map(
                      boundary ->
                          new Edge("across the end of " + boundary.text, boundary::isCrossedBy)),
              Stream.of(
                  new Edge("a step under 1 s", run -> run.step() < Durations.SECOND),
                  new Edge("a step of 10 min or more", run -> run.step() >= 10 * MINUTE),
                  new Edge("a handover of ephemerides", run -> run.duration() >= 60 * MINUTE),
                  new Edge("a run of over 2³² ms", run -> run.duration() > (1L << 32) * 1_000_000),
                  new Edge("an epoch's number over 2¹⁶", run -> run.epochs() > 1 << 16),
                  new Edge(
                      "the northern hemisphere",
                      run -> run.user().place().site().latitudeDeg() > 0),
                  new Edge("the north pole", run -> run.user().place().site().latitudeDeg() > 89.9),
                  new Edge("below the sphere", run -> run.user().place().site().heightM() < 0),
                  new Edge("over 18 km high", run -> run.user().place().site().heightM() > 18_000),
                  new Edge("over 515 m/s", Edge::isFast),
                  new Edge("a mask of 0° or less", run -> run.user().place().maskDeg() <= 0),
                  new Edge(
                      "over 32 satellites", run -> run.space().constellation().prns().size() > 32),
                  new Edge(
                      "128 satellites", run -> run.space().constellation().prns().size() == 128),
                  new Edge("PRN 255", run -> run.space().constellation().prns().contains(255)),
                  new Edge(
                      "all signals lost for over 15 min",
                      run ->
                          run.faults().stream()
                              .anyMatch(
                                  fault ->
                                      fault.kind() == Fault.Kind.OUTAGE
                                          && fault.prn() == 0
                                          && fault.duration() > 15 * MINUTE
                                          && fault.at() + fault.duration() < run.duration())),
                  new Edge(
                      "two faulty ranges at once",
                      run ->
                          anyPair(
                              run,
                              (a, b) ->
                                  Exclusion.spoilsARange(a)
                                      && Exclusion.spoilsARange(b)
                                      && a.prn() != b.prn()
                                      && a.isActive(b.at()))),
                  new Edge(
                      "faults that overlap", run -> anyPair(run, (a, b) -> a.isActive(b.at()))),
                  new Edge(
                      "a fault that begins as another ends",
                      run -> anyPair(run, (a, b) -> a.at() + a.duration() == b.at()))))
          .toList();

  private static boolean isFast(Scenario run) {
    Course course = run.user().place().course();
    return course != null && (course.inOrbit() || course.speed() > 515);
  }

  private static boolean anyPair(Scenario run, BiPredicate<Fault, Fault> test) {
    return run.faults().stream()
        .anyMatch(
            a ->
                run.faults().stream()
                    .anyMatch(b -> !a.equals(b) && b.at() <= run.duration() && test.test(a, b)));
  }
}
