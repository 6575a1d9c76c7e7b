package lnss.firmware.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import lnss.api.Measurements;
import lnss.firmware.wire.Fix;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DopTest {
  private final Dop dop = new Dop();

  private double[] computed() {
    double[] values = new double[5];
    dop.compute(values);
    return values;
  }

  @ParameterizedTest
  @CsvSource({"4,false", "8,false", "3,true", "6,true"})
  void theClosedFormAgreesWithTheInverseOfTheWholeMatrix(int count, boolean aided) {
    dop.add(1, 0, 0);
    dop.addHeight();
    dop.clear();
    Measurements in = new Scene(count).at(0);
    for (int k = 0; k < count; k++) {
      Vector3D e = Scene.vector(in.signals[k].position).subtract(Scene.START).normalize();
      dop.add(e.dotProduct(Scene.EAST), e.dotProduct(Scene.NORTH), e.dotProduct(Scene.UP));
    }
    dop.add(0.36, 0.48, 0.8);
    dop.remove(0.36, 0.48, 0.8);
    RealMatrix normal = Scene.information(in, Scene.START, signal -> 1);
    if (aided) {
      dop.addHeight();
      normal = normal.add(Scene.information(Scene.UP, 1));
    }
    RealMatrix q = MatrixUtils.inverse(normal);
    double h = Scene.variance(q, Scene.EAST) + Scene.variance(q, Scene.NORTH);
    double v = Scene.variance(q, Scene.UP);
    assertThat(dop.count()).isEqualTo(count);
    assertThat(computed())
        .containsExactly(
            DoubleStream.of(h, v, h + v, q.getEntry(3, 3), q.getTrace()).map(Math::sqrt).toArray(),
            within(1e-9));
  }

  /** Four satellites on the horizon, with two raised by an angle a, have a VDOP of 1/sin a. */
  @ParameterizedTest
  @CsvSource({"0.002,false", "0.001,true", "0,true"})
  void aGdopOverAThousandIsSingular(double sine, boolean singular) {
    double cosine = Math.sqrt(1 - sine * sine);
    dop.add(cosine, 0, sine);
    dop.add(-cosine, 0, sine);
    dop.add(0, 1, 0);
    dop.add(0, -1, 0);
    assertThat(computed()[Fix.VDOP]).isCloseTo(singular ? Double.NaN : 1 / sine, within(1e-6));
  }
}
