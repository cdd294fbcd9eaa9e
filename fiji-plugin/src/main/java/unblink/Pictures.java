package unblink;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Plots as PNG files, for the results folder and the report. */
final class Pictures {
  private static final int MOST_DOTS = 100_000;
  private static final int MOST_LARGE_DOTS = 3000;
  private static final int FIELD_SIDE = 400;
  private static final Color INK = new Color(0x10243E);

  private Pictures() {}

  static byte[] ofCurve(Curve curve) {
    return png(sharp(curve.toPlot()));
  }

  /** The region of a result of analyze with its outline, before and after correction. */
  static byte[] ofField(Result result) {
    Table region = result.inRole(Role.REGION);
    Table molecules = result.inRole(Role.MOLECULES);
    Positions rows = Positions.of(result.inRole(Role.LOCALIZATIONS), result.getOptions());
    if (molecules == null) {
      return png(field("Rows of the table", rows, region));
    }
    return png(
        field("Before: localizations", rows, region),
        field("After: molecules", new Positions(molecules), region));
  }

  private static BufferedImage field(String title, Positions points, Table region) {
    Plot plot = CurvePlot.titled(title, title, "x (µm)", "y (µm)");
    plot.setFrameSize(FIELD_SIDE, FIELD_SIDE);
    Positions corners = new Positions(region);
    Rectangle2D box = corners.extent();
    double half = 0.54 * Math.max(box.getWidth(), box.getHeight()) / 1000;
    double x = box.getCenterX() / 1000;
    double y = box.getCenterY() / 1000;
    // y runs downwards, as in an image.
    plot.setLimits(x - half, x + half, y + half, y - half);
    plot.setColor(INK);
    int step = points.stepFor(MOST_DOTS);
    int[] shown = IntStream.range(0, points.xs.length).filter(row -> row % step == 0).toArray();
    plot.setLineWidth(shown.length < MOST_LARGE_DOTS ? 2 : 1);
    addRows(plot, points, shown, Plot.DOT);
    plot.setLineWidth(1);
    plot.setColor(CurvePlot.MODEL);
    for (int[] ring : Outlines.ringsOf(region)) {
      addRows(plot, corners, ring, Plot.LINE);
    }
    return sharp(plot);
  }

  private static void addRows(Plot plot, Positions points, int[] rows, int shape) {
    plot.addPoints(
        IntStream.of(rows).mapToDouble(row -> points.xs[row] / 1000).toArray(),
        IntStream.of(rows).mapToDouble(row -> points.ys[row] / 1000).toArray(),
        shape);
  }

  static BufferedImage sharp(Plot plot) {
    plot.draw();
    return plot.makeHighResolution("", 2, true, false).getBufferedImage();
  }

  /** Panels of one size, side by side. */
  private static byte[] png(BufferedImage... panels) {
    int width = panels[0].getWidth();
    BufferedImage whole =
        new BufferedImage(width * panels.length, panels[0].getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = whole.createGraphics();
    for (int i = 0; i < panels.length; i++) {
      graphics.drawImage(panels[i], i * width, 0, null);
    }
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(whole, "png", stream);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }
}
