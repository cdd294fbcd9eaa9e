package unblink;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.process.FloatPolygon;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import javax.swing.JComponent;

/** Fits an image into its space, with its outlines and, if it is calibrated, a scale bar. */
final class ImageView extends JComponent {
  private static final long serialVersionUID = 1;

  private final transient BufferedImage pixels;
  private final transient Roi[] outlines;

  /** In micrometres, or 0 for a plot. */
  private final double pixelSize;

  private transient BufferedImage shrunk;

  ImageView(ImagePlus image) {
    pixels = image.getProcessor().convertToColorProcessor().getBufferedImage();
    outlines = image.getOverlay() == null ? new Roi[0] : image.getOverlay().toArray();
    pixelSize = image.getCalibration().pixelWidth;
  }

  ImageView(BufferedImage plot) {
    pixels = plot;
    outlines = new Roi[0];
    pixelSize = 0;
  }

  @Override
  protected void paintComponent(Graphics whole) {
    Graphics2D graphics = (Graphics2D) whole.create();
    graphics.setColor(pixelSize > 0 ? Color.BLACK : Color.WHITE);
    graphics.fillRect(0, 0, getWidth(), getHeight());
    double zoom =
        Math.min(
            (double) getWidth() / pixels.getWidth(), (double) getHeight() / pixels.getHeight());
    int width = (int) Math.max(1, zoom * pixels.getWidth());
    int height = (int) Math.max(1, zoom * pixels.getHeight());
    graphics.translate((getWidth() - width) / 2, (getHeight() - height) / 2);
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.drawImage(nearlyOfWidth(width), 0, 0, width, height, null);
    graphics.setStroke(new BasicStroke(0.8f));
    for (Roi outline : outlines) {
      graphics.setColor(outline.getStrokeColor());
      graphics.draw(zoomed(outline.getFloatPolygon(), zoom));
    }
    if (pixelSize > 0) {
      new ScaleBar(width, 1000 * pixelSize / zoom).draw(graphics, height);
    }
    graphics.dispose();
  }

  /** Shrinking by more than half in one step would skip pixels, and so lose molecules. */
  private BufferedImage nearlyOfWidth(int width) {
    if (shrunk == null || shrunk.getWidth() < width && shrunk != pixels) {
      shrunk = pixels;
    }
    while (shrunk.getWidth() > 2 * width && shrunk.getHeight() > 1) {
      BufferedImage half =
          new BufferedImage(
              shrunk.getWidth() / 2, shrunk.getHeight() / 2, BufferedImage.TYPE_INT_RGB);
      Graphics2D graphics = half.createGraphics();
      graphics.setRenderingHint(
          RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
      graphics.drawImage(shrunk, 0, 0, half.getWidth(), half.getHeight(), null);
      graphics.dispose();
      shrunk = half;
    }
    return shrunk;
  }

  private static Path2D zoomed(FloatPolygon corners, double zoom) {
    Path2D path = new Path2D.Double();
    path.moveTo(corners.xpoints[0] * zoom, corners.ypoints[0] * zoom);
    for (int corner = 1; corner < corners.npoints; corner++) {
      path.lineTo(corners.xpoints[corner] * zoom, corners.ypoints[corner] * zoom);
    }
    path.closePath();
    return path;
  }
}
