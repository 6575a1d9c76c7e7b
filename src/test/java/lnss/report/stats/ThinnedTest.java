package lnss.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThinnedTest {
  @ParameterizedTest
  @CsvSource({"4,4,1", "4,5,2", "4,100,32", "5,6,2", "5,41,16"})
  void itemsStayEvenlySpacedFromTheFirstAndWithinTheLimit(int limit, int count, int stride) {
    var thinned = new Thinned<Integer>(limit);
    IntStream.range(0, count).forEach(thinned::add);
    assertThat(thinned.items())
        .isEqualTo(IntStream.range(0, count).filter(k -> k % stride == 0).boxed().toList());
  }
}
