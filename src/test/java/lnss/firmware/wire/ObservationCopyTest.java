package lnss.firmware.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ObservationCopyTest {
  @Test
  void aCopyWritesTheSameBytesAndSharesNothing() {
    var random = new Random(1);
    var observation = new Observation();
    observation.run = 7;
    observation.receiver = 2;
    observation.epoch = 9;
    observation.time = 123;
    observation.lockstep = true;
    observation.correctionEpoch = 8;
    observation.count = 5;
    observation.carrier.present = true;
    Stream.of(observation.prn, observation.issue)
        .forEach(values -> Arrays.setAll(values, i -> 1 + random.nextInt(255)));
    Stream.of(
            observation.range,
            observation.doppler,
            observation.cn0,
            observation.rangeSigma,
            observation.dopplerSigma,
            observation.carrier.value,
            observation.carrier.sigma,
            observation.carrier.lockTime)
        .forEach(values -> Arrays.setAll(values, i -> random.nextDouble(1, 50)));
    byte[] bytes = observation.write(new Packet()).copy();
    Observation copy = observation.copy();
    observation.thin(2);
    assertThat(copy.write(new Packet()).copy()).isEqualTo(bytes);
    assertThat(copy.range).hasSize(5);
  }
}
