package lnss.world.orbit;

import java.util.List;
import java.util.function.Predicate;
import lnss.io.Numbers;
import lnss.world.moon.Moon;
import lnss.world.moon.Sky;
import lnss.world.moon.Vectors;

/**
 * One satellite's true motion in MCI, as a function of seconds from the start.
 *
 * <p>A propagator supplies nodes of position, velocity and acceleration on demand, and quintic
 * Hermite pieces join them. So the orbit does not depend on when it is sampled. Nodes are forgotten
 * two hours behind the latest question, which keeps memory flat. One thread at a time.
 */
public final class Orbit {
  /** About the radius of the Moon's sphere of influence. */
  public static final double ESCAPE_RADIUS = 70_000e3;

  /** Below this altitude, in metres, the user is warned. */
  public static final double LOW_ALTITUDE = 50e3;

  private static final double MEMORY = 7200;

  /** Time, position, velocity, acceleration. */
  private static final int NODE = 10;

  private final int prn;
  private final Sky sky;
  private final double end;
  private final Propagator propagator;
  private final Quintic piece = new Quintic();
  private final Quintic newest = new Quintic();
  private final double[] probe = new double[6];
  private double[] nodes = new double[256 * NODE];
  private int size;
  private int cursor;
  private double latestQuestion;
  private double lowestRadius = Double.POSITIVE_INFINITY;
  private double impact = Double.POSITIVE_INFINITY;

  /** The lowest altitude is tracked up to {@code end}. */
  Orbit(int prn, Sky sky, double end, Propagator propagator) {
    this.prn = prn;
    this.sky = sky;
    this.end = end;
    this.propagator = propagator;
  }

  /** The lowest that any of them has come, in kilometres. */
  public static double lowestKm(List<Orbit> orbits) {
    return orbits.stream().mapToDouble(Orbit::lowestAltitude).min().orElse(Double.NaN) / 1000;
  }

  Propagator propagator() {
    return propagator;
  }

  public int prn() {
    return prn;
  }

  public void position(double t, double[] out) {
    seek(t).position(t, out);
  }

  /** Position and velocity. */
  public void state(double t, double[] out) {
    seek(t).state(t, out);
  }

  public void acceleration(double t, double[] out) {
    seek(t).acceleration(t, out);
  }

  /** Metres above the sphere, between samples too, as far as the orbit has been flown. */
  public double lowestAltitude() {
    return Math.max(0, lowestRadius - Moon.RADIUS);
  }

  public String lowWarning() {
    return "satellite "
        + prn
        + " sinks below 50 km, to "
        + Numbers.fixed(lowestAltitude() / 1000, 1)
        + " km";
  }

  /** Throws if the satellite has hit the Moon by then. */
  public void requireAloft(double t) {
    seek(t);
    if (t >= impact) {
      throw lost(t);
    }
  }

  private Quintic seek(double t) {
    if (!piece.holds(t)) {
      load(t);
    }
    return piece;
  }

  private void load(double t) {
    latestQuestion = Math.max(latestQuestion, t);
    while (size < 2 * NODE || nodes[size - NODE] <= t) {
      propagator.extend(this);
    }
    while (nodes[cursor + NODE] <= t) {
      cursor += NODE;
    }
    while (cursor > 0 && nodes[cursor] > t) {
      cursor -= NODE;
    }
    if (nodes[0] > Math.max(t, 0)) {
      throw new IllegalStateException("the orbit at " + t + " s is forgotten");
    }
    piece.fit(nodes, cursor, cursor + NODE);
  }

  /** Two nodes at one time mark a manoeuvre. */
  void add(double t, double[] state, double ax, double ay, double az) {
    if (size == nodes.length) {
      makeRoom();
    }
    nodes[size] = t;
    System.arraycopy(state, 0, nodes, size + 1, 6);
    nodes[size + 7] = ax;
    nodes[size + 8] = ay;
    nodes[size + 9] = az;
    size += NODE;
    double radius2 = Vectors.dot(state, state);
    if (!(radius2 < ESCAPE_RADIUS * ESCAPE_RADIUS)) {
      throw lost(t);
    }
    if (size == NODE) {
      lowestRadius = Math.sqrt(radius2);
      return;
    }
    int k = size - 2 * NODE;
    boolean wasFalling =
        nodes[k + 1] * nodes[k + 4] + nodes[k + 2] * nodes[k + 5] + nodes[k + 3] * nodes[k + 6] < 0;
    boolean mayBeLowest =
        radius2 < lowestRadius * lowestRadius
            || (wasFalling && Vectors.radial(state) >= 0)
            || t > end;
    if (mayBeLowest && nodes[k] < Math.min(t, end) && impact > t) {
      findLowest(nodes[k], Math.min(t, end));
    }
  }

  /** Why the orbit cannot go on past that time. */
  OrbitLost lost(double t) {
    return new OrbitLost(
        "satellite "
            + prn
            + (Double.isFinite(impact)
                ? " hits the Moon at " + sky.utc(impact) + ". Raise its perilune"
                : " leaves the Moon near " + sky.utc(t) + ". Lower its apolune")
            + " or shorten the run.");
  }

  /** The piece between the last two nodes. */
  Quintic newestPiece() {
    newest.fit(nodes, size - 2 * NODE, size - NODE);
    return newest;
  }

  private void findLowest(double from, double to) {
    newestPiece().state(to, probe);
    double lowest =
        Vectors.radial(probe) < 0 ? to : bisect(from, to, state -> Vectors.radial(state) >= 0);
    newest.state(lowest, probe);
    lowestRadius = Math.min(lowestRadius, Vectors.norm(probe));
    if (lowestRadius < Moon.RADIUS) {
      impact = bisect(from, lowest, state -> Vectors.norm(state) < Moon.RADIUS);
    }
  }

  /** The first time in the newest piece at which a condition holds. */
  private double bisect(double from, double to, Predicate<double[]> reached) {
    double before = from;
    double after = to;
    while (after - before > 0.05) {
      double middle = (before + after) / 2;
      newest.state(middle, probe);
      if (reached.test(probe)) {
        after = middle;
      } else {
        before = middle;
      }
    }
    return after;
  }

  private void makeRoom() {
    int first = 0;
    while (first < size - 2 * NODE && nodes[first + NODE] < latestQuestion - MEMORY) {
      first += NODE;
    }
    size -= first;
    cursor = Math.max(0, cursor - first);
    double[] target = size > nodes.length / 2 ? new double[2 * nodes.length] : nodes;
    System.arraycopy(nodes, first, target, 0, size);
    nodes = target;
  }
}
