package unblink;

import java.io.File;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Values as text, the same in every locale. */
final class Texts {
  private Texts() {}

  /** The shortest plain decimal that reads back exactly. */
  static String of(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  /** An option's value as a user would type it. Empty is "auto". */
  static String ofOption(String key, Object value) {
    if (value == null) {
      return "";
    }
    if (value instanceof Number) {
      // Through its own text, so that the float 0.1 is 0.1.
      return of(Double.parseDouble(value.toString()));
    }
    if (value instanceof CharSequence
        || value instanceof Boolean
        || value instanceof File
        || value instanceof Path) {
      return value.toString();
    }
    StringJoiner items = new StringJoiner(",");
    if (value instanceof Iterable) {
      ((Iterable<?>) value).forEach(item -> items.add(ofOption(key, item)));
    } else if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        items.add(ofOption(key, Array.get(value, i)));
      }
    } else {
      throw UnblinkException.badOption(
          key + " is a " + value.getClass().getName() + "; it must be a number, numbers or text");
    }
    return items.toString();
  }

  static String quoted(String text) {
    return '"' + text + '"';
  }

  /** Throws an exception that lists the names there are. */
  static <T> T find(Map<String, T> named, String noun, String name) {
    if (!named.containsKey(name)) {
      String known = named.isEmpty() ? "none" : String.join(", ", named.keySet());
      throw UnblinkException.badOption(
          "there is no " + noun + " " + quoted(name) + ". There are: " + known);
    }
    return named.get(name);
  }

  /** ImageJ's message boxes and its Log do not wrap lines. */
  static String wrapped(String text) {
    return text.replaceAll("(?=.{91})(.{1,90}|\\S+) +", "$1\n");
  }

  /** The options may be null. A value of null is left out. */
  static Map<String, String> ofOptions(Map<?, ?> options) {
    Map<String, String> texts = new LinkedHashMap<>();
    if (options != null) {
      options.forEach(
          (key, value) -> {
            if (value != null) {
              texts.put(String.valueOf(key), ofOption(String.valueOf(key), value));
            }
          });
    }
    return texts;
  }
}
