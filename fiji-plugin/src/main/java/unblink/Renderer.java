package unblink;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.plugin.filter.GaussianBlur;
import ij.process.FloatPolygon;
import ij.process.FloatProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.stream.IntStream;

/** Draws tables as calibrated images, all on one grid. A pixel's value is its share of rows. */
final class Renderer {
  private static final double USUAL_SIDE = 2048;
  private static final double MOST_PIXELS = 25e6;
  private static final int MARGIN = 4;

  private final double pixel;
  private final double left;
  private final double top;
  private final int width;
  private final int height;

  /** The pixel size, in nm, may be null. It is raised if the image would be too large. */
  Renderer(Rectangle2D field, Double pixelSize) {
    double side = Math.max(field.getWidth(), field.getHeight());
    double wanted = pixelSize != null ? pixelSize : 5 * Math.ceil((side + 1) / USUAL_SIDE / 5);
    pixel = Math.max(wanted, Math.ceil(side / Math.sqrt(MOST_PIXELS)));
    left = (Math.floor(field.getX() / pixel) - MARGIN) * pixel;
    top = (Math.floor(field.getY() / pixel) - MARGIN) * pixel;
    width = (int) ((field.getMaxX() - left) / pixel) + 1 + MARGIN;
    height = (int) ((field.getMaxY() - top) / pixel) + 1 + MARGIN;
  }

  /** The region, which may be null, is outlined. */
  ImagePlus draw(String title, Positions points, Table region) {
    FloatProcessor counts = new FloatProcessor(width, height);
    for (int row = 0; row < points.xs.length; row++) {
      double x = (points.xs[row] - left) / pixel;
      double y = (points.ys[row] - top) / pixel;
      if (x >= 0 && x < width && y >= 0 && y < height) {
        counts.setf((int) x, (int) y, counts.getf((int) x, (int) y) + 1);
      }
    }
    GaussianBlur blur = new GaussianBlur();
    blur.showProgress(false);
    blur.blurGaussian(counts, 1.2);
    counts.setLut(heat());
    counts.setMinAndMax(0, brightLevel((float[]) counts.getPixels()));
    return calibrated(title, counts, region);
  }

  /** A pixel's value is the density there, relative to its mean in the region. */
  ImagePlus drawDensity(String title, Table density, Table region) {
    FloatProcessor values = new FloatProcessor(width, height);
    Positions middles = new Positions(density);
    double[] sides = density.view("side [nm]");
    double[] relative = density.view("relative_density");
    for (int row = 0; row < sides.length; row++) {
      int side = (int) Math.ceil(sides[row] / pixel) + 1;
      values.setValue(relative[row]);
      values.fillRect(
          (int) ((middles.xs[row] - sides[row] / 2 - left) / pixel),
          (int) ((middles.ys[row] - sides[row] / 2 - top) / pixel),
          side,
          side);
    }
    values.setLut(heat());
    values.resetMinAndMax();
    return calibrated(title, values, region);
  }

  private ImagePlus calibrated(String title, FloatProcessor pixels, Table region) {
    ImagePlus image = new ImagePlus(title, pixels);
    Calibration calibration = image.getCalibration();
    calibration.setUnit("um");
    calibration.pixelWidth = pixel / 1000;
    calibration.pixelHeight = pixel / 1000;
    calibration.xOrigin = -left / pixel;
    calibration.yOrigin = -top / pixel;
    if (region != null) {
      image.setOverlay(outline(region));
    }
    return image;
  }

  private Overlay outline(Table region) {
    Overlay overlay = new Overlay();
    Positions corners = new Positions(region);
    for (int[] ring : Outlines.ringsOf(region)) {
      FloatPolygon polygon = new FloatPolygon();
      for (int row : ring) {
        polygon.addPoint((corners.xs[row] - left) / pixel, (corners.ys[row] - top) / pixel);
      }
      Roi roi = new PolygonRoi(polygon, Roi.POLYGON);
      roi.setStrokeColor(Color.CYAN);
      overlay.add(roi);
    }
    return overlay;
  }

  /** Nearly the highest, so that one bead does not leave the rest dark. */
  private static double brightLevel(float[] values) {
    double[] lit =
        IntStream.range(0, values.length / 7)
            .mapToDouble(i -> values[7 * i])
            .filter(value -> value > 0.01)
            .sorted()
            .toArray();
    return lit.length == 0 ? 1 : lit[(int) (0.98 * lit.length)];
  }

  private static LUT heat() {
    byte[][] channels = new byte[3][256];
    for (int channel = 0; channel < 3; channel++) {
      for (int level = 0; level < 256; level++) {
        channels[channel][level] = (byte) Math.max(0, Math.min(255, 3 * level - 255 * channel));
      }
    }
    return new LUT(channels[0], channels[1], channels[2]);
  }
}
