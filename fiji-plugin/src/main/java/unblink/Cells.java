package unblink;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;

/** Brings a column, as a script holds it, to a double[] or a String[]. */
final class Cells {
  private Cells() {}

  static int count(Object array) {
    return Array.getLength(array);
  }

  /** A null cell is a missing value. */
  static Object copyOf(String name, Object column) {
    if (column instanceof double[]) {
      return ((double[]) column).clone();
    }
    Object array = column instanceof Collection ? ((Collection<?>) column).toArray() : column;
    if (array == null || !array.getClass().isArray()) {
      throw UnblinkException.badData(
          "the column " + Texts.quoted(name) + " must be an array or a list");
    }
    Object[] cells = new Object[count(array)];
    Arrays.setAll(cells, row -> Array.get(array, row));
    if (Arrays.stream(cells).allMatch(cell -> cell == null || cell instanceof Number)) {
      return Arrays.stream(cells)
          .mapToDouble(cell -> cell == null ? Double.NaN : ((Number) cell).doubleValue())
          .toArray();
    }
    return Arrays.stream(cells)
        .map(cell -> cell == null ? "" : cell.toString())
        .toArray(String[]::new);
  }
}
