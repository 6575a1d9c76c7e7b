package lnss.receiver;

import java.util.List;
import lnss.api.Algorithm;

/** The algorithms that ship with the receiver. */
public final class BuiltIn {
  public static final List<String> NAMES =
      List.of("least-squares", "height-aided", "raim", "kalman");

  private BuiltIn() {}

  public static Algorithm create(String name) {
    return switch (name) {
      case "least-squares" -> new LeastSquares(false);
      case "height-aided" -> new LeastSquares(true);
      case "raim" -> new Raim();
      case "kalman" -> new Kalman();
      default -> throw new IllegalArgumentException("no algorithm is called " + name);
    };
  }
}
