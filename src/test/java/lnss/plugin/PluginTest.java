package lnss.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import lnss.Fixtures;
import lnss.api.Algorithm;
import lnss.api.Measurements;
import lnss.api.Settings;
import lnss.api.Solution;
import lnss.embed.Simulation;
import lnss.firmware.receiver.algorithm.LeastSquares;
import lnss.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class PluginTest {
  /** Misbehaves at 30 s and 40 s. */
  public static final class Unruly implements Algorithm {
    private String vice;

    @Override
    public void configure(Settings settings) {
      vice = settings.text("vice", "");
    }

    @Override
    public void solve(Measurements in, Solution out) {
      new LeastSquares().solve(in, out);
      if (Math.abs(in.time - 35) > 6) {
        return;
      }
      switch (vice) {
        case "throws" -> throw new IllegalStateException("</script><b>&");
        case "recurses" -> solve(in, out);
        case "hangs" -> new Semaphore(0).acquireUninterruptibly();
        case "null" -> out.status = null;
        default -> out.position[1] = Double.NaN;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "throws,threw java.lang.IllegalStateException",
    "recurses,StackOverflowError",
    "hangs,gave no answer within 1s",
    "null,status",
    "nan,position is NaN"
  })
  void aBadPluginFailsItsEpochsAndTheRestSurvive(String vice, String message, @TempDir Path out) {
    Json summary =
        Fixtures.done(
            out,
            "run --link memory --set duration=100s --set constellation.trim=false --set receiver.timeout=1s --set receiver.vice="
                + vice
                + " --set receiver.algorithm="
                + Unruly.class.getName());
    assertThat(summary.number("status.algorithm_failed")).isEqualTo(2);
    assertThat(summary.number("fixes")).isEqualTo(9);
    assertThat(summary.objects("notes").get(0).text("note")).contains(message);
    assertThat(out.resolve("report.html")).content().doesNotContain("</script><b>");
  }

  public static final class Stillborn implements Algorithm {
    public Stillborn() {
      throw new IllegalStateException("boom");
    }

    @Override
    public void solve(Measurements in, Solution out) {}
  }

  @Test
  void aConstructorThatThrowsIsNamed() {
    assertThatThrownBy(() -> Simulation.defaults().algorithm(Stillborn.class).run())
        .hasMessageContaining("threw java.lang.IllegalStateException: boom as it was constructed");
  }

  @Test
  void theJavaApiRefusesBadInputWithAnOrdinaryException() {
    assertThatThrownBy(
            () -> Simulation.defaults().algorithm(Unruly.class).set("receiver.vise", 1).run())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Did you mean vice?");
  }
}
