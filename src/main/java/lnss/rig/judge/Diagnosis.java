package lnss.rig.judge;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lnss.firmware.wire.Ephemeris;

/**
 * Names the likely cause of an error that has a signature. Each term that a device might have got
 * wrong is carried through the geometry, and set against the error that it made.
 */
final class Diagnosis {
  static final String SINGLE = "the position is held in single precision";

  /** How far an error may be from a signature, as a share of its size. */
  private static final double CLOSE = 0.25;

  private final Evidence evidence;
  private final List<RangeTerms> terms;
  private String cause = "";
  private double closest = CLOSE;

  private Diagnosis(Evidence evidence) {
    this.evidence = evidence;
    terms = evidence.terms(evidence.used(), evidence.truth());
  }

  /** Empty if the error has no known signature. */
  static String ofPosition(Evidence evidence, Axis axis) {
    var diagnosis = new Diagnosis(evidence);
    Estimate position = evidence.position();
    diagnosis.tryTerms(position, each -> each.ofRange);
    diagnosis.tryError(
        position, each -> each.rounding, "the pseudoranges are held in single precision");
    diagnosis.tryValues(position, axis);
    return diagnosis.cause.isEmpty() && isSingle(position.reported()) ? SINGLE : diagnosis.cause;
  }

  static boolean isSingle(double[] position) {
    return IntStream.range(0, 3)
        .allMatch(i -> position[i] != 0 && (float) position[i] == position[i]);
  }

  static String ofVelocity(Evidence evidence, Axis axis) {
    var diagnosis = new Diagnosis(evidence);
    Estimate velocity = evidence.velocity();
    diagnosis.tryTerms(velocity, each -> each.ofRate);
    diagnosis.tryError(
        velocity,
        each -> -2 * each.measuredRate,
        "Doppler has the wrong sign: it is positive while approaching");
    diagnosis.tryError(
        velocity,
        each -> each.measuredRate * (2492.028 / 1575.42 - 1),
        "the wavelength is that of GPS L1");
    diagnosis.tryError(
        velocity,
        each -> each.measuredRate * (3e8 / Ephemeris.LIGHT_SPEED - 1),
        "c is rounded to 3e8 m/s");
    diagnosis.tryValues(velocity, axis);
    return diagnosis.cause;
  }

  private void tryTerms(Estimate estimate, Function<RangeTerms, Map<String, Double>> kind) {
    for (String name : terms.isEmpty() ? Set.<String>of() : kind.apply(terms.get(0)).keySet()) {
      tryError(estimate, each -> requireNonNull(kind.apply(each).get(name)), name + " is left out");
      tryError(
          estimate,
          each -> 2 * requireNonNull(kind.apply(each).get(name)),
          name + " has the wrong sign");
    }
  }

  /** The device may weight its measurements or not. */
  private void tryError(Estimate estimate, ToDoubleFunction<RangeTerms> error, String what) {
    for (boolean weighted : new boolean[] {false, true}) {
      Snapshot snapshot =
          Snapshot.of(
              evidence.used(),
              each -> Math.hypot(evidence.observation().rangeSigma[each.row()], each.accuracy()),
              Double.NaN,
              weighted);
      if (snapshot != null && terms.size() == evidence.used().size()) {
        offer(
            estimate.error(),
            snapshot.response(terms.stream().mapToDouble(error).toArray()),
            0,
            Double.isNaN(estimate.error()[3]) ? 3 : 4,
            what);
      }
    }
  }

  /** Mistakes made after the solution: a sign, a unit, other axes. */
  private void tryValues(Estimate estimate, Axis axis) {
    int from = axis == Axis.CLOCK ? 3 : 0;
    int to = axis == Axis.CLOCK ? 4 : 3;
    double[] reported = estimate.reported();
    if (IntStream.range(from, to).allMatch(i -> reported[i] == 0)) {
      cause = "it is always 0; a value that does not exist must be NaN";
      return;
    }
    Map<Double, String> factors =
        Map.of(
            -1.0,
            "it has the wrong sign",
            1e-3,
            "it is in kilometres",
            1 / Ephemeris.LIGHT_SPEED,
            "it is in seconds, and not times c",
            1e9 / Ephemeris.LIGHT_SPEED,
            "it is in nanoseconds, and not times c");
    factors.forEach(
        (factor, what) ->
            offer(
                reported,
                Arrays.stream(estimate.truth()).map(value -> factor * value).toArray(),
                from,
                to,
                what));
    if (axis != Axis.CLOCK && estimate.equals(evidence.velocity())) {
      offer(
          reported,
          Estimate.toLocal(evidence.truth(), estimate.truth(), 0),
          from,
          to,
          "it is in east, north and up, and not in ME");
    }
  }

  private void offer(double[] found, double[] signature, int from, int to, String what) {
    double miss = 0;
    double size = 0;
    for (int i = from; i < to; i++) {
      miss += Math.pow(found[i] - signature[i], 2);
      size += found[i] * found[i];
    }
    if (Math.sqrt(miss / size) < closest) {
      closest = Math.sqrt(miss / size);
      cause = what;
    }
  }
}
