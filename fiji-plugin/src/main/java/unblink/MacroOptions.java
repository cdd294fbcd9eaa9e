package unblink;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * The text of a macro's options. ImageJ's own reader would take background_roi for roi, and pass
 * over a misspelt key.
 */
final class MacroOptions {
  private final String text;
  private int at;

  private MacroOptions(String text) {
    this.text = text;
  }

  /** A key with no value is a switch that is on. */
  static Map<String, String> parse(String text) {
    MacroOptions reader = new MacroOptions(text);
    Map<String, String> values = new LinkedHashMap<>();
    for (String key = reader.key(); key != null; key = reader.key()) {
      if (values.put(key, reader.value(key)) != null) {
        throw UnblinkException.badOption(key + " is given twice");
      }
    }
    return values;
  }

  /** What {@link #parse} reads back. */
  static String format(Map<String, String> values) {
    StringJoiner text = new StringJoiner(" ");
    values.forEach((key, value) -> text.add(key + "=" + enclosed(value)));
    return text.toString();
  }

  private static String enclosed(String value) {
    if (value.matches("[^\\s\\['][^\\s]*")) {
      return value;
    }
    String bracketed = "[" + value + "]";
    return closingBracket(bracketed, 0) == bracketed.length() - 1
        ? bracketed
        : "'" + value.replace("'", "''") + "'";
  }

  private static int closingBracket(String text, int opening) {
    for (int i = opening, depth = 0; i < text.length(); i++) {
      depth += text.charAt(i) == '[' ? 1 : 0;
      if (text.charAt(i) == ']' && --depth == 0) {
        return i;
      }
    }
    return -1;
  }

  private String key() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at == text.length() ? null : word('=').toLowerCase(Locale.ROOT);
  }

  private String word(char end) {
    int start = at;
    while (at < text.length()
        && text.charAt(at) != end
        && !Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  private String value(String key) {
    if (!text.startsWith("=", at)) {
      return "true";
    }
    int start = ++at;
    boolean isBracketed = text.startsWith("[", start);
    if (!isBracketed && !text.startsWith("'", start)) {
      return word(' ');
    }
    int end = isBracketed ? closingBracket(text, start) : closingQuote(start);
    if (end < 0 || end + 1 < text.length() && !Character.isWhitespace(text.charAt(end + 1))) {
      throw UnblinkException.badOption(
          "the value of " + key + " must end with " + (isBracketed ? "]" : "'") + " and a space");
    }
    at = end + 1;
    String value = text.substring(start + 1, end);
    return isBracketed ? value : value.replace("''", "'");
  }

  private int closingQuote(int opening) {
    int end = text.indexOf('\'', opening + 1);
    while (end >= 0 && text.startsWith("''", end)) {
      end = text.indexOf('\'', end + 2);
    }
    return end;
  }
}
