package unblink;

import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The x and y of a table's rows, in nm. Some may be missing. */
final class Positions {
  static final String X = "x [nm]";
  static final String Y = "y [nm]";

  final double[] xs;
  final double[] ys;

  Positions(Table inNanometres) {
    xs = inNanometres.view(X);
    ys = inNanometres.view(Y);
  }

  /** Of the rows that an analysis with these options takes for its channel's. */
  static Positions of(Table table, Map<String, ?> options) {
    Map<String, Object> reading = howToRead(options);
    boolean isReady =
        table.getNames().containsAll(Arrays.asList(X, Y))
            && reading.keySet().stream().allMatch("pixel_size"::equals);
    return new Positions(isReady ? table : converted(table, reading));
  }

  /** All rows, as ThunderSTORM can hold them: under its names, in its units, and with no text. */
  static Table forThunderStorm(Table table, Map<String, ?> options) {
    Map<String, Object> reading = howToRead(options);
    reading.remove("channel");
    reading.remove("filter");
    reading.put("numbers_only", true);
    return converted(table, reading);
  }

  static Map<String, Object> howToRead(Map<String, ?> options) {
    Map<String, Object> reading = new HashMap<>(options);
    reading.keySet().removeIf(key -> !Analysis.named("info").has(key));
    reading.values().removeIf(value -> value == null || value.equals("auto"));
    return reading;
  }

  private static Table converted(Table table, Map<String, Object> reading) {
    return Unblink.run("convert", table, reading).inRole(Role.PRODUCT);
  }

  /** The step between rows that leaves at most so many. */
  int stepFor(int most) {
    return 1 + xs.length / most;
  }

  /** The box around the rows, without any stray one that would dwarf the rest. */
  Rectangle2D extent() {
    double[] across = range(xs);
    double[] down = range(ys);
    return new Rectangle2D.Double(across[0], down[0], across[1] - across[0], down[1] - down[0]);
  }

  private static double[] range(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (sorted.length == 0) {
      return new double[2];
    }
    int low = sorted.length / 1000;
    int high = sorted.length - 1 - low;
    double span = sorted[high] - sorted[low];
    while (low > 0 && sorted[low] - sorted[low - 1] < span) {
      low--;
    }
    while (high < sorted.length - 1 && sorted[high + 1] - sorted[high] < span) {
      high++;
    }
    return new double[] {sorted[low], sorted[high]};
  }
}
