package lnss.radio;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lnss.io.BadInput;

/**
 * How a sample is stored. A complex one is I and then Q.
 *
 * @param word its name for {@code --format}
 * @param width the bytes of one value
 */
public record SampleFormat(String word, boolean complex, Kind kind, int width, boolean bigEndian) {
  /** An unsigned value has its zero in the middle of its range. */
  public enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT
  }

  public static final SampleFormat I8 = new SampleFormat("i8", true, Kind.SIGNED, 1, false);
  public static final SampleFormat U8 = new SampleFormat("u8", true, Kind.UNSIGNED, 1, false);
  public static final SampleFormat I16 = new SampleFormat("i16", true, Kind.SIGNED, 2, false);
  public static final SampleFormat F32 = new SampleFormat("f32", true, Kind.FLOAT, 4, false);

  /** A byte of −3, −1, 1 or 3. */
  public static final SampleFormat TWO_BIT = new SampleFormat("2bit", true, Kind.SIGNED, 1, false);

  public static final String CHOICES = "i8|i16|f32|2bit";

  /** The letters of the kinds in SigMF, in their order. */
  private static final String LETTERS = "iuf";

  private static final Pattern DATATYPE =
      Pattern.compile("([cr])(?:([iu])8(?:_[lb]e)?|(f32|f64|[iu]16|[iu]32)_([lb])e)");

  /** The bytes of a whole sample. */
  public int bytes() {
    return complex ? 2 * width : width;
  }

  /** Its name in SigMF. */
  String datatype() {
    return (complex ? "c" : "r")
        + LETTERS.charAt(kind.ordinal())
        + 8 * width
        + (width == 1 ? "" : bigEndian ? "_be" : "_le");
  }

  private static Stream<SampleFormat> named() {
    return Stream.of(I8, U8, I16, F32, TWO_BIT);
  }

  /** It has its short name if there is one, and otherwise its name in SigMF. */
  static SampleFormat of(boolean complex, Kind kind, int width, boolean bigEndian) {
    String datatype = new SampleFormat("", complex, kind, width, bigEndian).datatype();
    return named()
        .filter(format -> format.datatype().equals(datatype))
        .findFirst()
        .orElse(new SampleFormat(datatype, complex, kind, width, bigEndian));
  }

  /** Empty unless that is a datatype of SigMF. */
  static Optional<SampleFormat> ofDatatype(String datatype) {
    Matcher parts = DATATYPE.matcher(datatype);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String type = parts.group(2) != null ? parts.group(2) + 8 : parts.group(3);
    return Optional.of(
        of(
            parts.group(1).equals("c"),
            Kind.values()[LETTERS.indexOf(type.charAt(0))],
            Integer.parseInt(type.substring(1)) / 8,
            "b".equals(parts.group(4))));
  }

  public static SampleFormat parse(String text) {
    return named()
        .filter(format -> format.word.equalsIgnoreCase(text))
        .findFirst()
        .or(() -> ofDatatype(text.toLowerCase(Locale.ROOT)))
        .orElseThrow(
            () ->
                new BadInput(
                    "--format is "
                        + BadInput.quote(text)
                        + ". Give i8, i16, f32 or 2bit. Samples that are read may also be u8, or have a datatype of SigMF, such as ri8 or ci16_be."));
  }
}
