package unblink;

import java.awt.geom.Rectangle2D;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The nested arrays in which values cross to and from the core, as wire.h lays them out. */
final class Wire {
  private static final int TEXT_OPTION = 3;

  private Wire() {}

  static byte[] of(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static double[] of(double number) {
    return new double[] {number};
  }

  static Object[] of(Rectangle2D box) {
    return new Object[] {
      of(box.getMinX()), of(box.getMinY()), of(box.getMaxX()), of(box.getMaxY())
    };
  }

  static Rectangle2D rectangle(Object sent) {
    List<Double> corners = list(sent, Wire::number);
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(corners.get(0), corners.get(1), corners.get(2), corners.get(3));
    return box;
  }

  static Object[] variant(int index, Object value) {
    return new Object[] {new double[] {index}, value};
  }

  static <T> Object[] ofMap(Map<String, T> map, Function<T, Object> send) {
    return map.entrySet().stream()
        .map(entry -> new Object[] {of(entry.getKey()), send.apply(entry.getValue())})
        .toArray();
  }

  /** As text, which the core parses alike for every host. */
  static Object[] ofOptions(Map<String, String> options) {
    return ofMap(options, text -> variant(TEXT_OPTION, of(text)));
  }

  static Object[] fields(Object sent) {
    return (Object[]) sent;
  }

  static String text(Object sent) {
    return new String((byte[]) sent, StandardCharsets.UTF_8);
  }

  static Double number(Object sent) {
    return sent == null ? null : Double.valueOf(((double[]) sent)[0]);
  }

  static boolean flag(Object sent) {
    return number(sent) != 0;
  }

  static <T> List<T> list(Object sent, Function<Object, T> receive) {
    List<T> items = new ArrayList<>();
    for (Object item : fields(sent)) {
      items.add(receive.apply(item));
    }
    return Collections.unmodifiableList(items);
  }

  /** Records by their first field, which is a name. */
  static <T> Map<String, T> byName(Object sent, Function<Object[], T> receive) {
    Map<String, T> items = new LinkedHashMap<>();
    for (Object item : fields(sent)) {
      items.put(text(fields(item)[0]), receive.apply(fields(item)));
    }
    return Collections.unmodifiableMap(items);
  }

  /** Null for "auto", or a Boolean, Double, String or double[]. */
  static Object optionValue(Object sent) {
    Object value = fields(sent)[1];
    switch (number(fields(sent)[0]).intValue()) {
      case 0:
        return null;
      case 1:
        return flag(value);
      case 2:
        return number(value);
      case TEXT_OPTION:
        return text(value);
      default:
        return ((double[]) value).clone();
    }
  }
}
