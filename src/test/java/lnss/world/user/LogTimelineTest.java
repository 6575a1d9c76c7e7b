package lnss.world.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs of a minute, in a scenario whose step is a second. */
class LogTimelineTest {
  private static final double[] RATES = {1, 2, 3, 4, 5, 7, 8, 10, 20, 30, 50, 100};

  /** The share of the time that has an answer. */
  private static double answered(double[] times, double duration) {
    Arrays.sort(times);
    var timeline = new LogTimeline(times, duration, 1);
    double[] nanos = new double[2];
    long answers = 0;
    while (timeline.hasNext()) {
      LogTimeline.Epoch epoch = timeline.next();
      nanos[Math.min(1, epoch.answers())] += epoch.nanos();
      answers += epoch.answers();
    }
    assertThat(answers).isEqualTo(timeline.answers());
    return nanos[1] / (nanos[0] + nanos[1]);
  }

  /** Up to three rates in turn, with stamps that are late, rounded or logged twice. */
  private static double[] log(Random random, int spells) {
    DoubleStream.Builder times = DoubleStream.builder();
    int flaw = random.nextInt(5);
    for (int spell = 0; spell < spells; spell++) {
      double rate = RATES[random.nextInt(RATES.length)];
      int seconds = 60 / spells;
      for (int k = 0; k < rate * seconds + (spell == spells - 1 ? 1 : 0); k++) {
        double time = spell * seconds + k / rate;
        switch (flaw) {
          case 0 -> times.add(time);
          case 1 -> times.add(Math.rint(time * 100) / 100);
          case 2 -> times.add(time + random.nextDouble(0.3) / rate);
          case 3 -> times.add(time).add(time + 0.001);
          default -> times.add(time).add(time);
        }
      }
    }
    return times.build().toArray();
  }

  @Property(seed = "21", tries = 400)
  void aWholeLogIsWholeAtAnyRate(@ForAll long seed) {
    var random = new Random(seed);
    assertThat(answered(log(random, 1 + random.nextInt(3)), 60)).isEqualTo(1);
  }

  @Property(seed = "22", tries = 400)
  void aGapCostsItsLength(@ForAll long seed) {
    var random = new Random(seed);
    double[] whole = log(random, 1 + random.nextInt(3));
    int length = 2 + random.nextInt(20);
    double from = random.nextInt(62 - length) - 0.004;
    double[] cut =
        Arrays.stream(whole).filter(time -> time < from || time >= from + length).toArray();
    assertThat(answered(cut, 60))
        .as("%d s from %.0f s, of %d answers", length, from, whole.length)
        .isCloseTo(1 - length / 60.0, within(0.025));
  }

  @Property(seed = "23", tries = 100)
  void lostEpochsCountThoughTheyAreShorterThanTheStep(@ForAll long seed) {
    var random = new Random(seed);
    double share = random.nextDouble(0.2);
    double[] kept =
        IntStream.rangeClosed(0, 600)
            .filter(k -> random.nextDouble() > share)
            .mapToDouble(k -> k / 10.0)
            .toArray();
    assertThat(answered(kept, 60)).isCloseTo(kept.length / 601.0, within(0.005));
  }

  @Test
  void aBurstOfFastAnswersDoesNotSetTheWorkForADay() {
    double[] burst = IntStream.range(0, 1000).mapToDouble(k -> k * 1e-5).toArray();
    assertThat(new LogTimeline(burst, 86_400, 1).epochs()).isLessThan(88_000);
    assertThat(answered(burst, 86_400)).isLessThan(1e-4);
  }

  @ParameterizedTest
  @CsvSource({"3,1", "4,1", "6,1", "7,1", "8,1", "16,2", "40,2", "60,2", "80,2"})
  void stampsThatAreRoundedToEvenLoseNothing(double rate, int decimals) {
    double[] times =
        IntStream.rangeClosed(0, (int) (60 * rate))
            .mapToDouble(
                k ->
                    new BigDecimal(k / rate)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .doubleValue())
            .toArray();
    assertThat(answered(times, 60)).isEqualTo(1);
  }
}
