package lnss.io;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Records to JSON objects and back. A component's key is its name in snake case, so a renamed
 * component is a changed file format.
 */
final class Records {
  private record Member(String key, Method accessor, boolean inline, boolean unlessNull) {}

  /** Reflection on a record's components takes far longer than reading them. */
  private static final ClassValue<List<Member>> MEMBERS =
      new ClassValue<>() {
        @Override
        protected List<Member> computeValue(Class<?> type) {
          return Arrays.stream(type.getRecordComponents()).map(Records::member).toList();
        }
      };

  private Records() {}

  private static Member member(RecordComponent component) {
    Method accessor = component.getAccessor();
    accessor.setAccessible(true);
    return new Member(
        key(component),
        accessor,
        component.isAnnotationPresent(Json.Inline.class),
        component.isAnnotationPresent(Json.UnlessNull.class));
  }

  static Json toJson(Record record) {
    var json = new Json();
    for (Member member : MEMBERS.get(record.getClass())) {
      try {
        Object value = encode(member.accessor.invoke(record));
        if (member.inline && value instanceof Json members) {
          json.putAll(members);
        } else if (value != null || !member.unlessNull) {
          json.put(member.key, value);
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
    return json;
  }

  static Json toJson(Map<?, ?> map) {
    var json = new Json();
    map.forEach(
        (key, item) ->
            json.put(
                key instanceof Enum<?> constant
                    ? constant.name().toLowerCase(Locale.ROOT)
                    : key.toString(),
                encode(item)));
    return json;
  }

  private static @Nullable Object encode(@Nullable Object value) {
    if (value instanceof Record record) {
      return toJson(record);
    }
    if (value instanceof Map<?, ?> map) {
      return toJson(map);
    }
    return value instanceof List<?> list ? list.stream().map(Records::encode).toList() : value;
  }

  private static String key(RecordComponent component) {
    Json.Key given = component.getAnnotation(Json.Key.class);
    if (given != null) {
      return given.value();
    }
    var key = new StringBuilder();
    for (char letter : component.getName().toCharArray()) {
      key.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
    }
    return key.toString();
  }

  /**
   * Throws {@link IllegalArgumentException} if a key is missing or holds the wrong kind of value.
   */
  static <R> R fromJson(Json json, Class<R> type) {
    RecordComponent[] components = type.getRecordComponents();
    List<String> keys = Arrays.stream(components).map(Records::key).toList();
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordComponent component : components) {
      boolean inline = component.isAnnotationPresent(Json.Inline.class);
      if (!inline
          && !component.isAnnotationPresent(Json.MayLack.class)
          && !json.keys().contains(key(component))) {
        throw new IllegalArgumentException(key(component));
      }
      // A boxed number is null only if its key is absent, since null in the text stands for NaN.
      boolean number = component.getType() == Double.class && json.keys().contains(key(component));
      values.add(
          decode(
              inline ? json.only(key -> !keys.contains(key)) : json.get(key(component)),
              number ? double.class : component.getGenericType()));
    }
    try {
      Constructor<R> constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** What is passed through unchanged is checked by the record's constructor call. */
  private static @Nullable Object decode(@Nullable Object value, Type type) {
    if (type == double.class && value == null) {
      return Double.NaN;
    }
    if (value instanceof Number number) {
      return type == double.class ? (Object) number.doubleValue() : value;
    }
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Type item = arguments[arguments.length - 1];
      if (value instanceof Json members) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        members.keys().forEach(key -> map.put(key, decode(members.get(key), item)));
        return map;
      }
      if (value instanceof List<?> list) {
        return list.stream().map(each -> decode(each, item)).toList();
      }
      throw new IllegalArgumentException(type.toString());
    }
    if (type instanceof Class<?> plain && plain.isEnum() && value instanceof String word) {
      return Arrays.stream(plain.getEnumConstants())
          .filter(constant -> Spelling.of((Enum<?>) constant).equals(word))
          .findAny()
          .orElseThrow(() -> new IllegalArgumentException(word));
    }
    if (type instanceof Class<?> plain && plain.isRecord() && value != null) {
      return fromJson(value instanceof Json members ? members : new Json(), plain);
    }
    return value;
  }
}
