package lnss.firmware.afs;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.Fixtures;
import lnss.firmware.wire.Ephemeris;
import lnss.io.Digests;
import lnss.io.Json;
import lnss.io.TimeScales;
import lnss.world.orbit.Elements;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AfsTest {
  private static Json vectors() {
    return Fixtures.json(Fixtures.shared("afs/vectors.json"));
  }

  private static String sha256(Stream<byte[]> parts) {
    var text = new StringBuilder();
    parts.forEach(bits -> IntStream.range(0, bits.length).forEach(i -> text.append(bits[i])));
    return Digests.of(text.toString());
  }

  private static byte[] bits(String hex, int count) {
    byte[] bits = new byte[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (byte) ((Character.digit(hex.charAt(i / 4), 16) >> (3 - i % 4)) & 1);
    }
    return bits;
  }

  private static byte[] bch(int fid, int toi) {
    byte[] bits = new byte[52];
    Bits.put(bits, 0, 52, Bch.encode(fid << 7 | toi));
    return bits;
  }

  private static final Map<String, Function<SpreadingCodes, byte[]>> KINDS =
      Map.of(
          "gold",
          SpreadingCodes::data,
          "weil",
          SpreadingCodes::pilot,
          "tertiary",
          SpreadingCodes::tertiary);

  @Test
  void theStandardsOwnExamplesComeOut() {
    SpreadingCodes first = SpreadingCodes.of(1);
    assertThat(first.data()).startsWith(bits("5D6430", 24)).endsWith(bits("CF00CE", 24));
    assertThat(first.pilot()).startsWith(bits("17D437", 24)).endsWith(bits("40F7E2", 24));
    assertThat(first.tertiary()).startsWith(bits("E4D09E", 24)).endsWith(bits("F2164C", 24));
    assertThat(Bch.encode(69)).isEqualTo(0x229F61DBB84A0L);
    assertThat(Bits.crc(bits("313233343536373839", 72), 72, new byte[9])).isEqualTo(0xCDE703);
  }

  /**
   * The digests are of our own output, taken while it matched the outside vectors below. They guard
   * every table where those vectors are absent. Random data reaches each entry of the LDPC tables.
   */
  @Test
  void codesHeadersAndFramesKeepTheirDigests() {
    assertThat(
            sha256(
                IntStream.rangeClosed(1, 210)
                    .mapToObj(SpreadingCodes::of)
                    .flatMap(
                        codes ->
                            Stream.of(
                                codes.data(), codes.pilot(), codes.tertiary(), codes.overlay()))))
        .as("the spreading codes")
        .isEqualTo("294582d1609f346ef8bb314dd2665101e4eea07acf80f53616273c8aabca61a6");
    assertThat(sha256(IntStream.range(0, 400).mapToObj(k -> bch(k / 100, k % 100))))
        .as("the BCH headers")
        .isEqualTo("58691d587ab855c570f3c0d5a04e846393768a4d56e3926beffd86dbc7bf7045");
    var random = new Random(5);
    assertThat(
            sha256(
                IntStream.range(0, 40)
                    .mapToObj(
                        toi ->
                            AfsFrame.encode(
                                0,
                                toi,
                                randomBits(random, 1176),
                                randomBits(random, 846),
                                randomBits(random, 846)))))
        .as("the frames: CRC, LDPC and interleaver")
        .isEqualTo("ae947fc4f129632da323b1ef22316df87c0d87db60d4bf5a19161c83e81b716c");
  }

  private static byte[] randomBits(Random random, int count) {
    byte[] bits = new byte[count];
    IntStream.range(0, count).forEach(i -> bits[i] = (byte) random.nextInt(2));
    return bits;
  }

  @Test
  void allCodesMatchTheVectors() {
    List<SpreadingCodes> all = IntStream.rangeClosed(1, 210).mapToObj(SpreadingCodes::of).toList();
    Json vectors = vectors();
    KINDS.forEach(
        (kind, code) ->
            assertThat(sha256(all.stream().map(code)))
                .isEqualTo(vectors.text("all_codes_sha256." + kind)));
    assertThat(vectors.objects("codes"))
        .hasSize(24)
        .allSatisfy(
            row ->
                assertThat(
                        sha256(
                            Stream.of(
                                KINDS
                                    .get(row.text("code"))
                                    .apply(all.get((int) row.number("prn") - 1)))))
                    .isEqualTo(row.text("sha256")));
    assertThat(Fixtures.table(Fixtures.shared("afs/codes.csv")))
        .hasSize(210)
        .allSatisfy(
            row -> {
              SpreadingCodes codes = all.get((int) row.number("prn") - 1);
              for (int k = 0; k < 6000; k += 7) {
                assertThat(codes.overlay()[k] ^ codes.tertiary()[k / 4])
                    .isEqualTo(row.text("secondary").charAt(k % 4) - '0');
              }
            });
  }

  @Test
  void allHeadersAndFramesMatchTheVectors() {
    Json vectors = vectors();
    assertThat(sha256(IntStream.range(0, 400).mapToObj(k -> bch(k / 100, k % 100))))
        .isEqualTo(vectors.text("all_bch_sha256"));
    assertThat(vectors.objects("frames"))
        .hasSize(2)
        .allSatisfy(
            frame -> {
              byte[] second = bits(frame.text("sb2_data"), 1176);
              byte[] symbols = bits(frame.text("symbols"), 6000);
              assertThat(
                      AfsFrame.encode(
                          0,
                          (int) frame.number("toi"),
                          second,
                          bits(frame.text("sb3_data"), 846),
                          bits(frame.text("sb4_data"), 846)))
                  .isEqualTo(symbols);
              var decoder = new FrameDecoder();
              assertThat(decoder.decode(soft(symbols, 0, new Random(1))) && decoder.whole).isTrue();
              assertThat(decoder.message.bits).isEqualTo(second);
            });
  }

  @Test
  void theKeplerLayoutIsThePeersOwn() {
    Json frame = vectors().objects("frames").get(0);
    Json given = frame.object("elements");
    long week = 604_800 * (long) given.number("wn");
    var elements = new KeplerElements();
    elements.toe = week + (long) given.number("toe");
    elements.toc = elements.toe;
    elements.eccentricity = given.number("e");
    elements.rootAxis = given.number("sqrt_a");
    Arrays.setAll(elements.angles, i -> given.number(List.of("i", "node", "argp", "m0").get(i)));
    long next = (week + 1200 * (long) given.number("itow")) / 12 + (long) frame.number("toi");
    assertThat(AfsFrame.of(next - 1, elements.write()))
        .isEqualTo(bits(frame.text("symbols"), 6000));
  }

  private static float[] soft(byte[] symbols, double sigma, Random random) {
    float[] soft = new float[symbols.length];
    for (int i = 0; i < soft.length; i++) {
      soft[i] = (float) (1 - 2 * symbols[i] + sigma * random.nextGaussian());
    }
    return soft;
  }

  @ParameterizedTest
  @CsvSource({
    "2451, 17, 98, 2451, 17, 99",
    "2451, 17, 99, 2451, 18, 0",
    "2451, 503, 99, 2452, 0, 0",
    "8191, 503, 99, 0, 0, 0"
  })
  void allTimeFieldsNameTheNextFrame(
      int week, int interval, int toi, int nextWeek, int nextInterval, int nextToi) {
    byte[] symbols =
        AfsFrame.of((604_800L * week + 1200L * interval + 12L * toi) / 12, new Subframe2());
    var decoder = new FrameDecoder();
    assertThat(decoder.decode(soft(symbols, 0, new Random(1)))).isTrue();
    assertThat(Bits.unsigned(decoder.message.bits, 0, 22)).isEqualTo(nextWeek << 9 | nextInterval);
    assertThat(Arrays.copyOfRange(symbols, 68, 120)).isEqualTo(bch(0, nextToi));
    assertThat(12 * decoder.nextFrame)
        .isEqualTo(604_800L * nextWeek + 1200L * nextInterval + 12L * nextToi);
  }

  @Test
  void itsTimeIsGpsTime() {
    assertThat(Afs.fromTt(TimeScales.fromUtc(Instant.parse("2023-08-30T16:44:30Z"))))
        .isEqualTo((2277 * 604_800L + 319_488) * 1_000_000_000);
  }

  /** At 29.5 dB-Hz in all, a symbol has −0.5 dB, and one in eleven has the wrong sign. */
  @Test
  void softDecodingGetsRandomFramesThroughNoiseEitherWayUp() {
    var random = new Random(2);
    var decoder = new FrameDecoder();
    for (int k = 0; k < 100; k++) {
      byte[] message = new byte[Ephemeris.BYTES];
      random.nextBytes(message);
      long number = random.nextInt(400_000_000);
      float[] soft = soft(AfsFrame.of(number, Subframe2.of(7, message)), 0.75, random);
      for (int i = 0; i < soft.length && k % 2 == 1; i++) {
        soft[i] = -soft[i];
      }
      byte[] body = new byte[Ephemeris.BODY];
      assertThat(decoder.decode(soft) && decoder.message.readBody(7, body)).isTrue();
      assertThat(body).isEqualTo(Arrays.copyOfRange(message, 8, 147));
      assertThat(decoder.message.readBody(8, body)).isFalse();
      assertThat(decoder.nextFrame).isIn(number + 1, FrameDecoder.UNKNOWN);
    }
  }

  @Test
  void noiseSilenceAndAFewSymbolsAreNoFrame() {
    var random = new Random(3);
    var decoder = new FrameDecoder();
    assertThat(decoder.decode(new float[6000])).isFalse();
    for (int k = 0; k < 20; k++) {
      float[] soft = soft(new byte[6000], 1000, random);
      Arrays.fill(soft, 0, 310 * k, 0);
      assertThat(decoder.decode(soft)).isFalse();
    }
  }

  @Test
  void elementsGiveBackTheStateThatTheyCameFrom() {
    var random = new Random(4);
    var read = new KeplerElements();
    double[] state = new double[6];
    for (int k = 0; k < 200; k++) {
      double[] truth =
          new Elements(
                  2e6 + random.nextDouble(2e7),
                  k % 5 == 0 ? 0 : random.nextDouble(0.9),
                  k % 7 == 0 ? 0 : random.nextDouble(3.1),
                  random.nextDouble(7),
                  random.nextDouble(7),
                  random.nextDouble(7))
              .toState(4.9028e12, MatrixUtils.createRealIdentityMatrix(3));
      long toe = 2451 * 604_800L + 16L * (k - 100);
      assertThat(read.read(KeplerElements.through(truth, toe).write(), 2451 * 604_800L)).isTrue();
      read.state(read.fromToe(Afs.toTt(toe * 1_000_000_000)), 0, state);
      assertThat(Fixtures.gap(state, truth, 0)).isLessThan(0.3);
      assertThat(Fixtures.gap(state, truth, 3)).isLessThan(1e-3);
    }
    assertThat(read.read(new Subframe2(), 0)).isFalse();
  }
}
