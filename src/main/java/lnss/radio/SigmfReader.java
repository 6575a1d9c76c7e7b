package lnss.radio;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lnss.firmware.afs.Afs;
import lnss.io.BadInput;
import lnss.io.Dates;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.TextFile;
import lnss.io.TimeScales;
import org.jspecify.annotations.Nullable;

/** Reads the metadata of a SigMF recording of one channel at one tuning. */
public final class SigmfReader {
  public static final int MAX_CHARACTERS = 4_000_000;

  /** The carrier to which other programs move the signal for an L1 front end, in hertz. */
  private static final double L1 = 1575.42e6;

  /** The most seconds that may be lost between two captures. */
  private static final double LONGEST_GAP = 3600;

  /** The largest index that a JSON number holds exactly. */
  private static final double LAST_INDEX = 0x1p53;

  public final Sigmf meta;
  public final Dataset dataset;

  /** The name of the file of samples, if it is not that of the metadata with another ending. */
  public final Optional<String> datasetName;

  private final Path file;
  private final Json global;
  private final List<Json> captures;

  /** Reads the text of that file, which serves only to name it in messages. */
  public SigmfReader(Path file, InputStream text) throws IOException {
    this.file = file;
    Json all =
        Json.parse(whole(text))
            .orElseThrow(
                () ->
                    problem("is not JSON. Mend it, or move it away and give --rate and --format."));
    global = all.object("global");
    captures = all.objects("captures").isEmpty() ? List.of(new Json()) : all.objects("captures");
    refuseWhatCannotBeRead();
    List<Integer> prns = prns();
    Sampling sampling = sampling(!prns.isEmpty());
    meta = new Sigmf(sampling, start(), prns, global.text("lnss:ephemeris"));
    dataset =
        new Dataset(sampling, chunks(sampling), index(global, "core:trailing_bytes", 0), List.of());
    datasetName = Optional.of(global.text("core:dataset")).filter(name -> !name.isEmpty());
    if (datasetName.filter(name -> !name.matches("[^/\\\\\\x00]+")).isPresent()) {
      throw problem("has a core:dataset with a folder in it. Name a file beside the metadata.");
    }
  }

  private String whole(InputStream bytes) throws IOException {
    Reader in = TextFile.reader(file, bytes);
    var text = new StringBuilder();
    for (CharBuffer some = CharBuffer.allocate(8192); in.read(some.clear()) >= 0; ) {
      if (text.append(some.flip()).length() > MAX_CHARACTERS) {
        throw problem(
            "is longer than the limit of "
                + MAX_CHARACTERS
                + " characters. Remove its annotations.");
      }
    }
    return text.toString();
  }

  private void refuseWhatCannotBeRead() {
    if (global.number("core:num_channels") > 1) {
      throw problem("describes several channels. Cut out one unbroken channel.");
    }
    for (Json extension : global.objects("core:extensions")) {
      if (Boolean.FALSE.equals(extension.get("optional"))) {
        throw problem(
            "needs the extension "
                + BadInput.quote(extension.text("name"))
                + ", which lnss does not know. Mark it as optional if it does not change the samples' meaning.");
      }
    }
    if (tunings().distinct().count() > 1) {
      throw problem("has captures at different frequencies. Cut out those of one core:frequency.");
    }
  }

  private Stream<Double> tunings() {
    return captures.stream()
        .filter(capture -> capture.get("core:frequency") != null)
        .map(capture -> number(capture, "core:frequency", -1e12, 1e12));
  }

  /**
   * The carrier is the known one that lies in the band. Otherwise, and in lnss's own files that
   * name no other, it is the tuning. A tuning that no carrier can have is that of a converter's
   * output, and is taken for the standard's carrier.
   */
  private Sampling sampling(boolean ours) {
    double rate = number(global, "core:sample_rate", Sampling.LOWEST_RATE, Sampling.HIGHEST_RATE);
    double tuning =
        tunings()
            .filter(hertz -> hertz >= Sampling.LOWEST_CARRIER && hertz <= Sampling.HIGHEST_CARRIER)
            .findFirst()
            .orElse(Afs.CARRIER);
    double carrier =
        global.get("lnss:carrier") != null
            ? number(global, "lnss:carrier", Sampling.LOWEST_CARRIER, Sampling.HIGHEST_CARRIER)
            : Stream.of(Afs.CARRIER, L1)
                .filter(known -> !ours && Math.abs(known - tuning) < rate / 2)
                .findFirst()
                .orElse(tuning);
    String datatype = global.text("core:datatype");
    SampleFormat format =
        SampleFormat.ofDatatype(datatype)
            .orElseThrow(
                () ->
                    problem(
                        "has the core:datatype "
                            + BadInput.quote(datatype)
                            + ". Give one of SigMF's, such as ci8, ci16_le or rf32_be."));
    boolean twoBits = format.equals(SampleFormat.I8) && global.text("lnss:format").equals("2bit");
    return new Sampling(rate, twoBits ? SampleFormat.TWO_BIT : format, carrier, carrier - tuning);
  }

  /** A recorder that never had the time starts in 1970, before the signal's week 0. */
  private @Nullable Instant start() {
    return Dates.parse(captures.get(0).text("core:datetime"))
        .filter(date -> date.isAfter(TimeScales.GPS_EPOCH) && date.getEpochSecond() < 1L << 32)
        .orElse(null);
  }

  private List<Integer> prns() {
    return global.get("lnss:prns") instanceof List<?> list
        ? list.stream()
            .filter(prn -> prn instanceof Number number && number.doubleValue() % 1 == 0)
            .map(prn -> ((Number) prn).intValue())
            .filter(prn -> prn >= 1 && prn <= Afs.MAX_PRN)
            .distinct()
            .toList()
        : List.of();
  }

  /**
   * One for each capture. No capture describes the samples before the first, so they are skipped.
   */
  private List<Dataset.Chunk> chunks(Sampling sampling) {
    long[] starts =
        captures.stream().mapToLong(capture -> index(capture, "core:sample_start", 0)).toArray();
    // Writers differ in whether a capture's start counts from this offset or from the file's start.
    long offset = index(global, "core:offset", 0);
    long first = starts[0] >= offset ? starts[0] - offset : starts[0];
    int size = sampling.format().bytes();
    List<Dataset.Chunk> chunks = new ArrayList<>();
    long lag = index(captures.get(0), "core:global_index", starts[0]) - starts[0];
    for (int k = 0; k < starts.length; k++) {
      long lost = index(captures.get(k), "core:global_index", starts[k] + lag) - starts[k] - lag;
      long samples = k + 1 < starts.length ? starts[k + 1] - starts[k] : 0;
      if (samples < 0 || lost < 0 || (double) lost > LONGEST_GAP * sampling.rate()) {
        throw problem(
            "has captures that go back, or that lie over an hour apart, at number "
                + (k + 1)
                + ". Sort them, or cut the recording there.");
      }
      lag += lost;
      chunks.add(
          new Dataset.Chunk(
              index(captures.get(k), "core:header_bytes", 0) + (k == 0 ? first * size : 0),
              lost,
              k + 1 < starts.length ? samples * size : Dataset.Chunk.REST));
    }
    return chunks;
  }

  private long index(Json object, String key, long fallback) {
    return object.get(key) == null ? fallback : (long) number(object, key, 0, LAST_INDEX);
  }

  private double number(Json object, String key, double least, double most) {
    double value = object.number(key);
    if (!(value >= least && value <= most)) {
      throw new BadInput(
          file
              + ": "
              + key
              + " is "
              + BadInput.quote(object.text(key))
              + (object.get(key) instanceof String text && text.matches("[-+.eE\\d]+")
                  ? ". Take away the quotation marks"
                  : "")
              + ". It must be a number from "
              + Numbers.plain(least)
              + " to "
              + Numbers.plain(most)
              + ".");
    }
    return value;
  }

  private BadInput problem(String what) {
    return new BadInput(file + " " + what);
  }
}
