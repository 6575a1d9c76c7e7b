package lnss.world.orbit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import lnss.io.BadInput;
import lnss.io.Numbers;
import lnss.io.Progress;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import lnss.world.moon.Sky;
import lnss.world.moon.Vectors;

/**
 * Joins an OEM's segments, and estimates how far the path between its states may be off. A fault
 * within the run is refused with its line; one after it only ends the table.
 */
final class TableAudit {
  /** Estimated errors, in metres. */
  private static final double DOUBTFUL = 1;

  private static final double HOPELESS = 1000;

  /** No lander's engine is stronger, in m/s². */
  private static final double STRONGEST = 30;

  /**
   * More than any force that a scenario can leave out, and less than a wrong frame's Coriolis
   * force.
   */
  private static final double STRAY_FORCE = 1.5e-3;

  /** Radians of orbit over which a step leaves too much to the forces. */
  private static final double LONG_SWEEP = 0.6;

  private final Path path;
  private final Sky sky;
  private final ForceModel forces;
  private final double seconds;
  private final boolean satellite;
  private final List<StateTable.Arc> arcs = new ArrayList<>();
  private final DoubleSummaryStatistics steps = new DoubleSummaryStatistics();
  private double error;
  private long worstLine;
  private long strayLegs;
  private double sweep;
  private boolean restored;

  TableAudit(Path path, Environment environment, double seconds, boolean satellite) {
    this.path = path;
    this.seconds = seconds;
    this.satellite = satellite;
    sky = environment.sky();
    forces = new ForceModel(environment, false);
  }

  List<StateTable.Arc> run(Progress progress) {
    OemReader.Contents contents = OemReader.read(path, sky, seconds);
    double reached =
        satellite || contents.segments().isEmpty() || contents.segments().get(0).from() > seconds
            ? 0
            : Math.max(0, contents.segments().get(0).from());
    for (OemReader.Segment segment : contents.segments()) {
      if (segment.from() > reached + StateTable.SLACK) {
        if (!arcs.isEmpty() && reached < seconds - StateTable.SLACK) {
          throw BadInput.at(
              path,
              segment.states().get(0).line(),
              "there is a hole from "
                  + sky.utc(reached)
                  + " to "
                  + sky.utc(segment.from())
                  + ", before this segment. Export the ephemeris without gaps.");
        }
        break;
      }
      try {
        reached = join(segment, reached);
      } catch (BadInput fault) {
        if (arcs.isEmpty() || segment.from() < seconds - StateTable.SLACK) {
          throw fault;
        }
        break;
      }
    }
    if (arcs.isEmpty() || (satellite && reached < seconds - StateTable.SLACK)) {
      throw new BadInput(
          path
              + " has no usable states at "
              + sky.utc(reached)
              + ", but the run lasts from "
              + sky.utc(0)
              + " to "
              + sky.utc(seconds)
              + ". "
              + contents.extent()
              + ", less what USEABLE_START_TIME and USEABLE_STOP_TIME leave out. Change start or duration, or export a longer ephemeris.");
    }
    report(contents.description(), progress);
    return List.copyOf(arcs);
  }

  /** Returns how far the table now reaches. */
  private double join(OemReader.Segment segment, double reached) {
    List<OemReader.State> states = Stamps.withoutSlivers(segment.states());
    var whole = new StateTable.Arc(states, reached, segment.to());
    int first = whole.legAt(Math.max(0, segment.from()));
    int end = first;
    // Nothing is flown until it is known to be near the Moon, and without holes.
    for (; end < states.size() - 1 && states.get(end).time() < segment.to(); end++) {
      Optional<BadInput> flaw = flaw(states, end);
      if (flaw.isPresent()) {
        if (end == first || states.get(end).time() < seconds - StateTable.SLACK) {
          throw flaw.get();
        }
        break;
      }
    }
    List<OemReader.State> sound = states.subList(first, end + 1);
    Optional<List<OemReader.State>> better =
        segment.inMilliseconds() ? Stamps.restored(sound, forces) : Optional.empty();
    restored |= better.isPresent();
    var arc =
        new StateTable.Arc(
            better.orElse(sound), reached, Math.min(segment.to(), states.get(end).time()));
    if (!arcs.isEmpty()) {
      compare(arc, Math.max(arcs.get(0).from(), segment.from()));
      compare(arc, Math.min(reached, arc.to()));
    }
    if (arc.to() <= reached) {
      return reached;
    }
    arcs.add(new StateTable.Arc(arc.states(), reached, Math.min(arc.to(), measure(arc))));
    return arcs.get(arcs.size() - 1).to();
  }

  private Optional<BadInput> flaw(List<OemReader.State> states, int k) {
    double step = states.get(k + 1).time() - states.get(k).time();
    double usual = Math.max(usualStep(states, k - 5, k), usualStep(states, k + 1, k + 6));
    if (step > 86_400 || (step > 120 && usual > 0 && step > 4 * usual)) {
      return Optional.of(
          BadInput.at(
              path,
              states.get(k + 1).line(),
              "there is a hole of "
                  + Numbers.plain(Math.rint(step))
                  + " s before this state. Export the ephemeris without gaps."));
    }
    return misplaced(states.get(k)).or(() -> misplaced(states.get(k + 1)));
  }

  private static double usualStep(List<OemReader.State> states, int from, int to) {
    double[] steps =
        IntStream.range(Math.max(0, from), Math.min(to, states.size() - 1))
            .mapToDouble(k -> states.get(k + 1).time() - states.get(k).time())
            .sorted()
            .toArray();
    return steps.length == 0 ? 0 : steps[steps.length / 2];
  }

  private Optional<BadInput> misplaced(OemReader.State state) {
    double radius = Vectors.norm(state.vector());
    DoublePredicate near =
        r ->
            r >= Moon.RADIUS + Site.LOWEST
                && r < (satellite ? Orbit.ESCAPE_RADIUS : Moon.RADIUS + Site.HIGHEST);
    return near.test(radius)
        ? Optional.empty()
        : Optional.of(
            BadInput.at(
                path,
                state.line(),
                "this state is "
                    + Numbers.length(radius)
                    + " from the Moon's centre. "
                    + (radius > Orbit.ESCAPE_RADIUS && near.test(radius / 1000)
                        ? "It seems to be in metres, but an OEM is in km and km/s."
                        : satellite
                            ? "A satellite must be above the ground and within 70000 km. Check the centre, and that the unit is km."
                            : "A user must be from 20 km below the sphere to 500 km above it. Check that the unit is km, or shorten the run.")));
  }

  /** Where two segments hold the same time, they must hold the same place. */
  private void compare(StateTable.Arc later, double t) {
    StateTable.Arc earlier = arcs.get(arcs.size() - 1);
    for (int k = arcs.size() - 2; k >= 0 && earlier.from() > t; k--) {
      earlier = arcs.get(k);
    }
    double[] a = earlier.leg(forces, earlier.legAt(t)).at(t);
    Leg leg = later.leg(forces, later.legAt(t));
    double[] b = leg.at(t);
    Arrays.setAll(a, i -> a[i] - b[i]);
    if (!(Vectors.norm(a) < HOPELESS)) {
      throw BadInput.at(
          path,
          leg.first.line(),
          "at "
              + sky.utc(t)
              + " this segment is "
              + Numbers.length(Vectors.norm(a))
              + " from the one before. Keep one trajectory in the file, and mark overlaps with USEABLE_START_TIME and USEABLE_STOP_TIME.");
    }
    if (t < seconds) {
      admit(Vectors.norm(a), leg.first.line());
    }
  }

  /** Returns the time up to which the arc is sound. */
  private double measure(StateTable.Arc arc) {
    int first = arc.legAt(arc.from());
    Leg before = null;
    Leg leg = arc.leg(forces, first);
    for (int k = first; leg != null; k++) {
      Leg after = k + 2 < arc.states().size() ? arc.leg(forces, k + 1) : null;
      double estimate = leg.error(before, after);
      // Two metres are allowed for rounding.
      boolean impossible = leg.contradiction() * leg.span > 2 + STRONGEST * leg.span * leg.span / 6;
      boolean needed = k == first || leg.first.time() < seconds - StateTable.SLACK;
      if (impossible || !(estimate < HOPELESS)) {
        if (!needed) {
          return leg.first.time();
        }
        throw BadInput.at(
            path,
            leg.last.line(),
            "this state does not follow from the one before: the velocities contradict the positions by "
                + Numbers.plain(Numbers.round(leg.contradiction(), 2))
                + " m/s, and the path between them may be "
                + Numbers.length(estimate)
                + " off. Check that the velocities are in km/s and in the file's frame, start a new segment at a manoeuvre, or export a shorter step.");
      }
      if (needed && arc.from() <= seconds) {
        admit(estimate, leg.last.line());
        steps.accept(leg.span);
        strayLegs += leg.unexplained() > STRAY_FORCE ? 1 : 0;
        sweep = Math.max(sweep, leg.sweep(forces.gm));
      }
      before = leg;
      leg = after;
    }
    return Double.POSITIVE_INFINITY;
  }

  private void admit(double estimate, long line) {
    if (estimate > error) {
      error = estimate;
      worstLine = line;
    }
  }

  private void report(String description, Progress progress) {
    progress.note(
        path
            + ": "
            + description
            + ", "
            + steps.getCount()
            + " steps of up to "
            + Numbers.plain(Numbers.round(steps.getMax(), 3))
            + " s within the run; estimated interpolation error "
            + Numbers.length(error)
            + (restored ? ", and up to 0.5 ms of path from its rounded stamps" : ""));
    if (error > DOUBTFUL) {
      progress.warn(
          path
              + ":"
              + worstLine
              + ": the path before this state may be "
              + Numbers.length(error)
              + " off. Export a shorter step and more digits, and start a new segment at a manoeuvre");
    } else if (sweep > LONG_SWEEP) {
      progress.warn(
          path
              + " is coarse, so the path between its states rests on the scenario's forces; estimated error "
              + Numbers.length(error)
              + ". Export a shorter step");
    }
    if (satellite && 2 * strayLegs > steps.getCount()) {
      progress.warn(
          path
              + " does not move as the Moon's gravity would have it. Check its REF_FRAME and CENTER_NAME");
    }
  }
}
