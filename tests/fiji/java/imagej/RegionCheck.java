package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.column;

import java.awt.Shape;
import java.io.IOException;
import java.nio.file.Path;

/** Checks a region by the rows that it let in. */
final class RegionCheck {
  private RegionCheck() {}

  /** The shape is in nm. Rows within a nanometre of its outline may go either way. */
  static void assertAnalysed(Shape region, Path results) throws IOException {
    Path rows = results.resolve("localizations.csv");
    double[] xs = column(rows, "x [nm]");
    double[] ys = column(rows, "y [nm]");
    double[] owners = column(rows, "molecule");
    int inside = 0;
    for (int row = 0; row < xs.length; row++) {
      boolean isInside = region.contains(xs[row] - 1, ys[row] - 1, 2, 2);
      if (isInside || !region.intersects(xs[row] - 1, ys[row] - 1, 2, 2)) {
        assertEquals(isInside, owners[row] >= 0, "at " + xs[row] + ", " + ys[row]);
      }
      inside += isInside ? 1 : 0;
    }
    assertTrue(inside > 100 && inside < xs.length - 100, inside + " rows are inside");
  }
}
