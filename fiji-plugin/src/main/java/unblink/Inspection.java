package unblink;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;

/** A molecule or a cluster that was clicked. */
final class Inspection {
  final String description;

  /** Its localizations. */
  final Table rows;

  /** In nm. */
  final Rectangle2D view;

  Inspection(Object[] fields) {
    description = Wire.text(fields[0]);
    rows = new Table(fields[1]);
    view = Wire.rectangle(fields[2]);
  }

  boolean hasTrace() {
    return rows.getNames().contains("frame") && rows.getRows() > 0;
  }

  /**
   * A stem in each frame in which it is seen, as high as it is bright, in its molecule's colour.
   */
  Plot trace() {
    boolean hasIntensity = rows.getNames().contains("intensity");
    double[] frames = rows.view("frame");
    double[] heights = new double[frames.length];
    Arrays.setAll(heights, row -> hasIntensity ? rows.view("intensity")[row] : 1);
    Plot plot =
        CurvePlot.titled(
            "Unblink trace", "Trace in time", "Frame", hasIntensity ? "Intensity" : "Lit");
    plot.setFrameSize(400, 110);
    double first = Arrays.stream(frames).min().orElse(0);
    double last = Arrays.stream(frames).max().orElse(0);
    double margin = 2 + (last - first) / 30;
    double top = Arrays.stream(heights).filter(Double::isFinite).max().orElse(1);
    plot.setLimits(first - margin, last + margin, 0, 1.1 * top);
    double[] owners = rows.view("molecule");
    for (int row = 0; row < frames.length; row++) {
      plot.setColor(Color.getHSBColor(ClusterOutlines.hueOf(owners[row]), 0.9f, 0.8f));
      plot.drawLine(frames[row], 0, frames[row], heights[row]);
    }
    return plot;
  }
}
