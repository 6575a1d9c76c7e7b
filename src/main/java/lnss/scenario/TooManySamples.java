package lnss.scenario;

import lnss.io.BadInput;

/** A scenario's step is too long for the rate of one of its sensors. */
public final class TooManySamples extends BadInput {
  private static final long serialVersionUID = 1;

  TooManySamples(BadInput problem) {
    super(String.valueOf(problem.getMessage()));
  }
}
