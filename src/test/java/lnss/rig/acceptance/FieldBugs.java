package lnss.rig.acceptance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import lnss.api.Algorithm;
import lnss.api.BuiltIn;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.firmware.receiver.LocalAxes;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.io.Durations;
import lnss.io.TimeScales;
import lnss.scenario.Check;
import lnss.world.moon.Vectors;

/**
 * Bugs of the kinds that firmware has shipped with, which show only in a corner of the envelope.
 */
final class FieldBugs {
  static final String LEAK = "a leak of 1 kB an epoch";

  private static final long WEEK = 7 * Durations.DAY;
  private static final long TIMER = (1L << 32) * 1_000_000;

  private FieldBugs() {}

  /**
   * Time is kept modulo a period, so an ephemeris from the other side of a wrap seems to have
   * expired.
   */
  private static Device wrapping(Device d, long origin, long period) {
    return d.observations(
        o -> {
          Ephemeris first = o.count == 0 ? null : d.sky.get(o.prn[0]);
          long middle =
              first == null ? o.time : o.time - Math.round(1e9 * first.fromMiddle(o.time));
          o.count =
              Math.floorDiv(o.time - origin, period) == Math.floorDiv(middle - origin, period)
                  ? o.count
                  : 0;
        });
  }

  private static void withdraw(Fix fix) {
    fix.solution.clear();
    fix.solution.status = Solution.Status.NO_CONVERGENCE;
    fix.used = 0;
  }

  /**
   * Where RAIM would give an alert, it drops the range with the largest residual and trusts the
   * rest.
   */
  private static Algorithm withoutARetest() {
    Algorithm raim = BuiltIn.RAIM.create(new Settings(Map.of()));
    return (in, out) -> {
      raim.solve(in, out);
      raim.monitor(in, out);
      if (out.integrity == Solution.Integrity.ALERT && in.count > 5) {
        Arrays.stream(in.signals, 0, in.count)
                .max(
                    Comparator.comparingDouble(
                        s ->
                            Math.abs(
                                s.range
                                    - LocalAxes.distance(s.position, out.position)
                                    - out.position[3])))
                .orElseThrow()
                .used =
            false;
        raim.solve(in, out);
        var axes = new LocalAxes(0);
        axes.moveTo(out.position);
        out.integrity = Solution.Integrity.EXCLUDED;
        out.horizontalProtection =
            30
                * Math.sqrt(
                    LocalAxes.project(axes.east, out.covariance, axes.east)
                        + LocalAxes.project(axes.north, out.covariance, axes.north));
        out.verticalProtection =
            30 * Math.sqrt(LocalAxes.project(axes.up, out.covariance, axes.up));
      }
    };
  }

  static Stream<Bug> all() {
    return Stream.of(
        Bug.of(
            "weeks since J2000 not unwrapped",
            "37",
            Check.STATUS,
            "a fix from",
            d -> wrapping(d, 0, WEEK)),
        Bug.of(
            "GPS time of week not unwrapped",
            "38",
            Check.STATUS,
            "a fix from",
            d -> wrapping(d, TimeScales.fromGpsWeek(0, 0), WEEK)),
        Bug.of(
            "32 bits of milliseconds since J2000",
            "39",
            Check.STATUS,
            "a fix from",
            d -> wrapping(d, 0, TIMER)),
        Bug.of(
            "32 bits of milliseconds since the start",
            "40",
            Check.STATUS,
            "a fix from",
            d -> {
              var start = new AtomicLong();
              return d.observations(
                  o -> {
                    start.set(o.epoch == 0 ? o.time : start.get());
                    o.time = start.get() + (o.time - start.get()) % TIMER;
                  });
            }),
        Bug.fatal(
            "epochs compared in 16 bits",
            "41",
            "though it had answered up to epoch",
            d ->
                d.whole(
                    MessageType.OBSERVATION,
                    in -> {
                      var read = new Observation();
                      read.read(in);
                      return read.run == d.observation.run
                              && (read.epoch & 0xFFFF) < (d.observation.epoch & 0xFFFF)
                              && read.epoch > d.observation.epoch
                          ? null
                          : in;
                    })),
        Bug.fatal(
            LEAK,
            "91",
            "though it had answered up to epoch 65535",
            d -> {
              var leaked = new AtomicLong();
              return d.whole(
                  MessageType.OBSERVATION, in -> leaked.addAndGet(1024) > 64 << 20 ? null : in);
            }),
        Bug.fatal(
            "a receive buffer of 1 kB",
            "38|42",
            "first observation of 5281 bytes",
            d -> d.whole(MessageType.OBSERVATION, in -> in.length() > 1024 ? null : in)),
        Bug.of(
            "a solution only once a second",
            "43",
            Check.POSITION,
            "horizontal error",
            d -> {
              var held = new Solution();
              long[] solved = {0, 0};
              return d.fixes(
                  f -> {
                    if (f.run == solved[0]
                        && d.observation.time - solved[1] < Durations.SECOND
                        && f.isFix()
                        && held.status == Solution.Status.FIX) {
                      System.arraycopy(held.position, 0, f.solution.position, 0, 4);
                    } else {
                      held.copyFrom(f.solution);
                      solved[0] = f.run;
                      solved[1] = d.observation.time;
                    }
                  });
            }),
        Bug.of(
            "the 515 m/s limit",
            "60",
            Check.STATUS,
            "a fix from",
            d ->
                d.fixes(
                    f -> {
                      if (Vectors.norm(f.solution.velocity) > 515) {
                        withdraw(f);
                      }
                    })),
        Bug.of(
            "the southern hemisphere assumed",
            "44",
            Check.POSITION,
            "",
            d -> d.fixes(f -> f.solution.position[2] = -Math.abs(f.solution.position[2]))),
        Bug.of(
            "asleep after 15 minutes without a signal",
            "46",
            Check.STATUS,
            "a fix from",
            d -> {
              long[] state = {0, 0, 0};
              return d.fixes(
                  f -> {
                    long now = d.observation.time;
                    state[2] =
                        f.run == state[0]
                                && (state[2] == 1
                                    || (d.observation.count == 0
                                        && now - state[1] > 900 * Durations.SECOND))
                            ? 1
                            : 0;
                    state[1] = f.run != state[0] || d.observation.count > 0 ? now : state[1];
                    state[0] = f.run;
                    if (state[2] == 1 && f.isFix()) {
                      withdraw(f);
                    }
                  });
            }),
        Bug.of(
            "no retest after an exclusion",
            "47",
            Check.INTEGRITY,
            "not tested again",
            d -> d.running(FieldBugs::withoutARetest).unmonitored()),
        Bug.of(
            "a base whose corrections are negated",
            "80",
            Check.BASE,
            "negated",
            d -> d.corrections(c -> Bug.scale(c.error, 0, c.count, -1))),
        Bug.of(
            "protection levels of 5.33 sigmas",
            "48",
            Check.PROTECTION,
            "too small to be detected",
            d ->
                d.fixes(
                    f -> {
                      var axes = new LocalAxes(0);
                      axes.moveTo(f.solution.position);
                      double[] p = f.solution.covariance;
                      double vertical = LocalAxes.project(axes.up, p, axes.up);
                      f.solution.horizontalProtection +=
                          5.33 * Math.sqrt(p[0] + p[5] + p[10] - vertical)
                              - f.solution.horizontalProtection;
                      f.solution.verticalProtection +=
                          5.33 * Math.sqrt(vertical) - f.solution.verticalProtection;
                    })));
  }

  /** Further bugs of a base, which need no search. */
  static Stream<Bug> ofABase() {
    return Stream.of(
        Bug.of(
            "a base that keeps the mean",
            "80",
            Check.BASE,
            "is not subtracted",
            d -> d.corrections(c -> Arrays.setAll(c.error, i -> c.error[i] + 500))),
        Bug.of(
            "a base with negated phases",
            "80",
            Check.BASE,
            "phase corrections",
            d -> d.corrections(c -> Bug.scale(c.carrier.value, 0, c.count, -1))),
        Bug.of(
            "a base that states no noise",
            "80",
            Check.BASE,
            "a noise above 0",
            d -> d.corrections(c -> Bug.scale(c.sigma, 0, c.count, 0))),
        Bug.of(
            "a base with a stuck issue",
            "80",
            Check.BASE,
            "issue 1 for PRN",
            d -> d.corrections(c -> Arrays.fill(c.issue, 0))),
        Bug.of(
            "a base that sends its fix as its position",
            "80",
            Check.BASE,
            "surveyed position",
            d -> d.corrections(c -> c.position[0] += 3)),
        Bug.of(
            "a base with time in microseconds",
            "80",
            Check.BASE,
            "the observation's time",
            d -> d.corrections(c -> c.time /= 1000)),
        Bug.fatal(
            "a base that sends no corrections",
            "80",
            "sent no correction for epoch 0",
            d ->
                d.outward(
                    (type, id, bytes, next) ->
                        next.accept(type, id, bytes, type == MessageType.FIX ? bytes.length : 0))));
  }
}
