package unblink;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Plots a map, in the colours and with the outlines that the core has chosen. */
final class MapPlot {
  private static final String BLOCK = "\u2588";
  private static final double MARGIN = 0.006; // So that an outline along the rim shows whole.
  // In pixels.
  private static final int BAR_LEFT = 8;
  private static final int BAR_FONT = 18;
  private static final int BAR_LABELS = 26;
  private static final int BESIDE_FRAME = 72;
  private static final int BELOW_FRAME = 68; // To the words that say what the colours mean.

  private final double[] xs;
  private final double[] ys;
  private final double[] cells;
  private final List<Object[]> scale;
  private final String scaleLabel;
  private final Color noValue;
  private final List<Object[]> outlines;
  private final String remark;
  private final Plot plot;

  private MapPlot(Curve map) {
    Object[] view = Wire.fields(Core.viewOfMap(map.wire()));
    xs = (double[]) view[0];
    ys = (double[]) view[1];
    cells = (double[]) view[2];
    scale = Wire.list(view[3], Wire::fields);
    scaleLabel = Wire.text(view[4]);
    noValue = colour(view[5]);
    outlines = Wire.list(view[6], Wire::fields);
    remark = Wire.text(view[7]);
    plot =
        CurvePlot.titled(
            "Unblink " + map.name, map.getTitle(), map.horizontalLabel, map.verticalLabel);
    plot.setOptions("addhspace=" + BESIDE_FRAME + " addvspace=" + 2 * CurvePlot.LINE_HEIGHT);
    boolean logX = map.logX && xs[0] > 0;
    boolean logY = map.logY && ys[0] > 0;
    plot.setAxisXLog(logX);
    plot.setAxisYLog(logY);
    plot.setLimits(
        along(xs, -MARGIN, logX),
        along(xs, 1 + MARGIN, logX),
        along(ys, -MARGIN, logY),
        along(ys, 1 + MARGIN, logY));
  }

  static Plot of(Curve map) {
    MapPlot drawn = new MapPlot(map);
    drawn.drawCells();
    drawn.drawOutlines();
    drawn.drawScale();
    return drawn.plot;
  }

  private static double along(double[] edges, double share, boolean log) {
    double from = edges[0];
    double to = edges[edges.length - 1];
    return log ? from * Math.pow(to / from, share) : from + share * (to - from);
  }

  private static Color colour(Object sent) {
    List<Integer> levels = Wire.list(sent, level -> Wire.number(level).intValue());
    return new Color(levels.get(0), levels.get(1), levels.get(2));
  }

  private void drawCells() {
    Map<Color, ArrayList<float[]>> byColour = new LinkedHashMap<>();
    for (int cell = 0; cell < cells.length; cell++) {
      int x = cell % (xs.length - 1);
      int y = cell / (xs.length - 1);
      byColour
          .computeIfAbsent(
              Double.isNaN(cells[cell]) ? noValue : colour(scale.get((int) cells[cell])[0]),
              colour -> new ArrayList<>())
          .add(new float[] {(float) xs[x], (float) ys[y], (float) xs[x + 1], (float) ys[y + 1]});
    }
    plot.setLineWidth(1);
    byColour.forEach(
        (colour, boxes) -> {
          plot.setColor(colour, colour);
          plot.drawShapes("rectangles", boxes);
        });
  }

  private void drawOutlines() {
    Map<String, Color> legend = new LinkedHashMap<>();
    plot.setLineWidth(3);
    for (Object[] outline : outlines) {
      plot.setColor(colour(outline[1]));
      plot.addPoints((double[]) outline[2], (double[]) outline[3], Plot.LINE);
      plot.setLabel(-1, Wire.text(outline[0]));
      legend.put("\u2014 " + Wire.text(outline[0]), colour(outline[1]));
    }
    plot.setLineWidth(1);
    legend.put(remark, Color.BLACK);
    CurvePlot.drawLegend(plot, legend);
  }

  /** Of letters, since ImageJ cuts all else off at the frame. Each covers part of the last. */
  private void drawScale() {
    Font usual = plot.getCurrentFont();
    double step = CurvePlot.HEIGHT / scale.size();
    for (int place = 0; place < scale.size(); place++) {
      double bottom = 1 - place * step / CurvePlot.HEIGHT;
      plot.setFont(usual.deriveFont((float) BAR_FONT));
      plot.setColor(colour(scale.get(place)[0]));
      plot.addLabel(1 + BAR_LEFT / CurvePlot.WIDTH, bottom, BLOCK);
      plot.setFont(usual);
      plot.setColor(Color.BLACK);
      plot.addLabel(
          1 + BAR_LABELS / CurvePlot.WIDTH,
          bottom - 1 / CurvePlot.HEIGHT,
          Wire.text(scale.get(place)[1]));
    }
    plot.addLabel(0, 1 + BELOW_FRAME / CurvePlot.HEIGHT, "Colour: " + scaleLabel);
  }
}
