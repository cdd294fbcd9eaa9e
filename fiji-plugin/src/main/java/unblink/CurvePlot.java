package unblink;

import ij.gui.Plot;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The one plotter for all curves but maps. */
final class CurvePlot {
  // Okabe and Ito's colours, which stay apart for colour-blind readers.
  static final Color DATA = new Color(0x0072B2);
  private static final Color MODEL = new Color(0xD55E00);
  private static final Color BAND = new Color(0xDDDDDD);
  private static final Color BAND_EDGE = new Color(0x888888);
  private static final Color[] OTHERS = {new Color(0x009E73), new Color(0xCC79A7), Color.BLACK};
  private static final int BAND_STRIPS = 1200;
  // In pixels.
  static final double WIDTH = 440;
  static final double HEIGHT = 280;
  static final int LINE_HEIGHT = 16;

  private final Curve curve;
  private final Table table;
  private final double[] xs;
  private final Plot plot;
  private final Map<String, Color> legend = new LinkedHashMap<>();

  private CurvePlot(Curve curve) {
    this.curve = curve;
    table = curve.getTable();
    xs = table.view(0);
    plot =
        titled(
            "Unblink " + curve.name, curve.getTitle(), curve.horizontalLabel, curve.verticalLabel);
  }

  static Plot of(Curve curve) {
    return curve.isHistogram ? new CurvePlot(curve).drawBars() : new CurvePlot(curve).draw();
  }

  static Plot titled(String window, String title, String across, String up) {
    Plot plot = new Plot(window, across, up);
    plot.setFrameSize((int) WIDTH, (int) HEIGHT);
    plot.setFormatFlags(
        Plot.X_NUMBERS
            | Plot.Y_NUMBERS
            | Plot.X_TICKS
            | Plot.Y_TICKS
            | Plot.X_LOG_TICKS
            | Plot.Y_LOG_TICKS);
    plot.setOptions("addvspace=" + LINE_HEIGHT);
    plot.addLabel(0, -LINE_HEIGHT / HEIGHT, title);
    return plot;
  }

  private Plot drawBars() {
    double halfWidth = (xs[1] - xs[0]) / 2;
    double top = 1.05 * shown(column("estimate"), false).getMax();
    plot.setLimits(xs[0] - halfWidth, xs[xs.length - 1] + halfWidth, 0, top);
    plot.setColor(Color.WHITE, DATA);
    plot.addPoints(xs, column("estimate"), Plot.BAR);
    plot.setColor(Color.BLACK);
    return plot;
  }

  private Plot draw() {
    List<String> lines = new ArrayList<>(table.getNames().subList(1, table.getNames().size()));
    lines.removeAll(Arrays.asList("low", "high"));
    setLimits(lines);
    if (table.getNames().contains("high")) {
      fillBand(column("low"), column("high"));
      // As lines too, so that the plot's List and Save hold them.
      addLine(column("low"), BAND_EDGE, 1, Plot.LINE, "95% band, low");
      addLine(column("high"), BAND_EDGE, 1, Plot.LINE, "95% band, high");
    }
    int others = 0;
    for (String name : lines) {
      if (name.equals("theory")) {
        addLine(column(name), MODEL, 2, Plot.LINE, curve.labelOfTheory());
      } else if (!name.equals("estimate")) {
        addLine(
            column(name), OTHERS[others++ % OTHERS.length], 1, Plot.LINE, name.replace('_', ' '));
      }
    }
    boolean isSparse = xs.length <= 100;
    addLine(
        column("estimate"),
        DATA,
        isSparse ? 1 : 2,
        isSparse ? Plot.CONNECTED_CIRCLES : Plot.LINE,
        "observed");
    List<String> labels = new ArrayList<>(legend.keySet());
    Collections.reverse(labels);
    Map<String, Color> entries = new LinkedHashMap<>();
    labels.forEach(label -> entries.put("\u2014 " + label, legend.get(label)));
    drawLegend(plot, entries);
    plot.setColor(Color.BLACK);
    plot.setLineWidth(1);
    return plot;
  }

  /** Above the frame. ImageJ's own legend lies inside it, and can cover the data. */
  static void drawLegend(Plot plot, Map<String, Color> entries) {
    ImageProcessor ruler = new ByteProcessor(1, 1);
    ruler.setFont(plot.getCurrentFont());
    double left = 0;
    for (Map.Entry<String, Color> entry : entries.entrySet()) {
      String words = entry.getKey() + "    ";
      plot.setColor(entry.getValue());
      plot.addLabel(left / WIDTH, 0, words);
      left += ruler.getStringWidth(words);
    }
  }

  /** A band with no lower column begins at the estimate. */
  private double[] column(String name) {
    return table.view(table.getNames().contains(name) ? name : "estimate");
  }

  private void addLine(double[] values, Color color, int width, int shape, String label) {
    plot.setColor(color, color);
    plot.setLineWidth(width);
    plot.addPoints(xs, values, shape);
    plot.setLabel(-1, label);
    legend.put(label.replaceFirst(", (low|high)$", ""), color);
  }

  /** ImageJ can fill only down to y = 0, so the band is made of thin rectangles. */
  private void fillBand(double[] low, double[] high) {
    ArrayList<float[]> strips = new ArrayList<>();
    int pieces = 1 + BAND_STRIPS / xs.length;
    double floor = plot.getLimits()[2];
    for (int i = 1; i < xs.length; i++) {
      for (int piece = 0; piece < pieces; piece++) {
        double middle = (piece + 0.5) / pieces;
        float[] strip = {
          between(xs, i, (double) piece / pieces, curve.logX),
          between(low, i, middle, curve.logY),
          between(xs, i, (piece + 1.0) / pieces, curve.logX),
          between(high, i, middle, curve.logY)
        };
        if (Float.isFinite(strip[1] + strip[3])
            && strip[3] > floor
            && (strip[0] > 0 || !curve.logX)) {
          strip[1] = curve.logY && strip[1] <= 0 ? (float) floor : strip[1];
          strips.add(strip);
        }
      }
    }
    plot.setColor(BAND, BAND);
    plot.setLineWidth(1);
    plot.drawShapes("rectangles", strips);
  }

  /** On the straight line that the plot draws from point i - 1 to point i. */
  private static float between(double[] values, int i, double along, boolean log) {
    double from = values[i - 1];
    double to = values[i];
    return (float)
        (log && from > 0 && to > 0
            ? from * Math.pow(to / from, along)
            : from + along * (to - from));
  }

  private void setLimits(List<String> lines) {
    DoubleSummaryStatistics across = shown(xs, curve.logX);
    DoubleSummaryStatistics up = new DoubleSummaryStatistics();
    boolean logY = curve.logY && shown(column("estimate"), true).getCount() > 0;
    lines.forEach(name -> up.combine(shown(column(name), logY)));
    double bottom = Math.min(0, Math.min(up.getMin(), shown(column("low"), false).getMin()));
    double top = Math.max(up.getMax(), shown(column("high"), false).getMax());
    if (logY) {
      bottom = shown(column("estimate"), true).getMin() / 3;
      top *= 2;
    } else {
      // A band that is very wide where there are few data must not flatten the curve.
      top = bottom == 0 ? Math.min(top, 1.6 * up.getMax()) : top;
      top = top > bottom ? top + 0.05 * (top - bottom) : bottom + 1;
      bottom *= 1.05;
    }
    plot.setAxisXLog(curve.logX);
    plot.setAxisYLog(logY);
    plot.setLimits(across.getMin(), across.getMax(), bottom, top);
  }

  private static DoubleSummaryStatistics shown(double[] values, boolean log) {
    return Arrays.stream(values)
        .filter(v -> Double.isFinite(v) && (v > 0 || !log))
        .summaryStatistics();
  }
}
