package lnss.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An ordered JSON object, on Jackson's streaming layer alone so that it fits the receiver jar. A
 * number that does not exist is NaN here and null in the text.
 */
public final class Json {
  /** The key of a record's component, where its name in snake case will not do. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface Key {
    String value();
  }

  /** A record's component whose own members stand in its place. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface Inline {}

  /** A record's component that stored files may lack. It then reads as null or NaN. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface MayLack {}

  /** A record's component that is left out while it is null. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface UnlessNull {}

  private static final JsonFactory FACTORY = new JsonFactory();

  private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

  public static Json of(Record record) {
    return Records.toJson(record);
  }

  /** An enum key is written in lower case. */
  public static Json of(Map<?, ?> map) {
    return Records.toJson(map);
  }

  public static List<Json> rows(List<? extends Record> records) {
    return records.stream().map(Json::of).toList();
  }

  /** Empty if a key is missing or holds the wrong kind of value. Other keys are ignored. */
  public <R extends Record> Optional<R> as(Class<R> type) {
    try {
      return Optional.of(Records.fromJson(this, type));
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  /** Takes text, numbers, booleans, enums, double arrays, lists and other objects. */
  public Json put(String key, @Nullable Object value) {
    members.put(key, value);
    return this;
  }

  public Json putAll(Json other) {
    members.putAll(other.members);
    return this;
  }

  public Set<String> keys() {
    return members.keySet();
  }

  /** The value at a dotted path, or null. */
  public @Nullable Object get(String path) {
    int dot = path.indexOf('.');
    return dot < 0 || members.containsKey(path)
        ? members.get(path)
        : object(path.substring(0, dot)).get(path.substring(dot + 1));
  }

  public double number(String path) {
    return get(path) instanceof Number value ? value.doubleValue() : Double.NaN;
  }

  public String text(String path) {
    Object value = get(path);
    return value instanceof Enum<?> constant
        ? Spelling.of(constant)
        : value instanceof Double number ? Numbers.plain(number) : Objects.toString(value, "");
  }

  public Json only(Predicate<String> wanted) {
    var part = new Json().putAll(this);
    part.members.keySet().removeIf(wanted.negate());
    return part;
  }

  public boolean flag(String path) {
    return get(path) instanceof Boolean value && value;
  }

  public Json object(String path) {
    return get(path) instanceof Json value ? value : new Json();
  }

  public List<Json> objects(String path) {
    return get(path) instanceof List<?> list
        ? list.stream().filter(Json.class::isInstance).map(Json.class::cast).toList()
        : List.of();
  }

  @Override
  public String toString() {
    return render(false);
  }

  public String pretty() {
    return render(true) + "\n";
  }

  private String render(boolean pretty) {
    var text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(pretty ? out.useDefaultPrettyPrinter() : out, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Json object) {
      out.writeStartObject();
      for (var member : object.members.entrySet()) {
        out.writeFieldName(member.getKey());
        write(out, member.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof double[] numbers) {
      write(out, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof Integer || value instanceof Long) {
      out.writeNumber(((Number) value).longValue());
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      out.writeNumber(Numbers.plain(number.doubleValue()));
    } else if (value == null || value instanceof Number) {
      out.writeNull();
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeString(value instanceof Enum<?> constant ? Spelling.of(constant) : value.toString());
    }
  }

  /** Empty unless the text is one whole JSON object. */
  public static Optional<Json> parse(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      return in.nextToken() == JsonToken.START_OBJECT
              && read(in) instanceof Json object
              && in.nextToken() == null
          ? Optional.of(object)
          : Optional.empty();
    } catch (IOException malformed) {
      return Optional.empty();
    }
  }

  private static @Nullable Object read(JsonParser in) throws IOException {
    return switch (in.currentToken()) {
      case START_OBJECT -> {
        var object = new Json();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
          in.nextToken();
          object.put(key, read(in));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<@Nullable Object> list = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          list.add(read(in));
        }
        yield list;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      case VALUE_STRING -> in.getText();
      default -> null;
    };
  }
}
