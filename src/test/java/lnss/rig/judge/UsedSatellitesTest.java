package lnss.rig.judge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lnss.firmware.wire.Fix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsedSatellitesTest {
  private final Hearing world = new Hearing();
  private final Fix fix = world.fix();

  private List<Integer> found() {
    List<TrackedSatellite> sky =
        IntStream.range(0, 7)
            .mapToObj(
                k ->
                    new TrackedSatellite(
                        k + 1,
                        k,
                        world.unit(k % 6),
                        Double.NaN,
                        Set.of(k < 6 ? Fix.Use.USED : Fix.Use.MASKED),
                        null))
            .toList();
    return UsedSatellites.of(fix, sky).stream().map(TrackedSatellite::prn).toList();
  }

  @Test
  void aSkyViewThatAgreesWithTheCountIsBelieved() {
    fix.used = 5;
    fix.use[2] = Fix.Use.LEFT_OUT;
    assertThat(found()).containsExactly(1, 2, 4, 5, 6);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "2,0", "5,0", "3,1"})
  void withoutASkyViewTheDopTellsWhichWasLeftOut(int without, int withVdop) {
    fix.used = 5;
    fix.tracked = 0;
    Arrays.fill(fix.dop, Double.NaN);
    fix.dop[Fix.HDOP] = Hearing.dop(world.cofactors(without), Axis.HORIZONTAL);
    fix.dop[Fix.VDOP] =
        withVdop == 0 ? Double.NaN : Hearing.dop(world.cofactors(without), Axis.VERTICAL);
    assertThat(found()).hasSize(5).doesNotContain(without + 1, 7);
  }

  @Test
  void tooFewForADopStillGiveAsManyAsWereCounted() {
    fix.used = 3;
    assertThat(found()).hasSize(3);
  }
}
