package unblink;

import ij.ImagePlus;
import ij.ImageStack;
import ij.Prefs;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Finds where a rendering begins. ThunderSTORM's often begin at the first localization, or where
 * the user said, and their calibration does not tell. So each place that it may have used is tried
 * against the table.
 */
final class RenderingOrigin {
  private static final double FINER_THAN_A_CAMERA = 50;
  private static final int MOST_ROWS = 5000;
  private static final int MOST_SLICES = 200;

  /** Of 1 at best. Rows that are placed at random give about 0. */
  private static final double LEAST_CONTRAST = 0.3;

  private final ImagePlus image;
  private final double pixel;
  private final Positions positions;
  private final List<ImageProcessor> slices;

  RenderingOrigin(ImagePlus image, double pixel, Positions positions) {
    this.image = image;
    this.pixel = pixel;
    this.positions = positions;
    slices = slicesOf(image);
  }

  /** A camera's image has coarse pixels, and hardly one of exactly 0. A mask is no rendering. */
  static boolean isRendering(ImagePlus image, double pixel) {
    if (image.getStackSize() > MOST_SLICES || image.getProcessor().isBinary()) {
      return false;
    }
    if (pixel < FINER_THAN_A_CAMERA || image.getBitDepth() != 32) {
      return pixel < FINER_THAN_A_CAMERA;
    }
    float[] values = (float[]) image.getProcessor().getPixels();
    int zeros = 0;
    for (float value : values) {
      zeros += value == 0 ? 1 : 0;
    }
    return zeros > values.length / 10;
  }

  /** In nm. The table of ThunderSTORM may be null. */
  Point2D find(ThunderStorm live) {
    Point2D best = Collections.max(candidates(live), Comparator.comparing(this::brightness));
    if (contrast(best) < LEAST_CONTRAST) {
      throw UnblinkException.badData(
          Texts.quoted(image.getTitle())
              + " does not line up with the table, so a region drawn on it cannot be placed. Draw"
              + " it on an image of this table from Unblink, or give the place of the image's top"
              + " left corner in nm as roi_origin (0,0 if it shows the whole field)");
    }
    return best;
  }

  /**
   * Whether the image shows these rows, from where its calibration says or from any usual place.
   */
  boolean linesUp(ThunderStorm live) {
    List<Point2D> corners = candidates(live);
    Calibration calibration = image.getCalibration();
    corners.add(new Point2D.Double(-calibration.xOrigin * pixel, -calibration.yOrigin * pixel));
    return corners.stream().anyMatch(corner -> contrast(corner) >= LEAST_CONTRAST);
  }

  private List<Point2D> candidates(ThunderStorm live) {
    List<Point2D> corners = new ArrayList<>();
    corners.add(new Point2D.Double());
    double left = Math.max(0, lowest(positions.xs));
    double top = Math.max(0, lowest(positions.ys));
    corners.add(new Point2D.Double(left - left % pixel, top - top % pixel));
    if (live != null) {
      double camera = ThunderStorm.cameraPixelSize();
      Point2D lastInDialog =
          new Point2D.Double(
              Prefs.get("thunderstorm.rendering.imleft", 0.0),
              Prefs.get("thunderstorm.rendering.imtop", 0.0));
      for (Point2D corner : Arrays.asList(live.previewCorner(), lastInDialog)) {
        if (corner != null) {
          corners.add(new Point2D.Double(corner.getX() * camera, corner.getY() * camera));
        }
      }
    }
    return corners;
  }

  private static double lowest(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
  }

  /** Square roots, so that a bead does not outweigh the rest. */
  private double brightness(Point2D corner) {
    double sum = 0;
    for (int row = 0; row < positions.xs.length; row += positions.stepFor(MOST_ROWS)) {
      double value = valueAt(corner, row, 0, 0);
      sum += value > 0 ? Math.sqrt(value) : 0;
    }
    return sum;
  }

  /** How much more often the image is brighter at a row than a little beside it. */
  private double contrast(Point2D corner) {
    double away = Math.max(4 * pixel, 150);
    double lead = 0;
    int compared = 0;
    for (int row = 0; row < positions.xs.length; row += positions.stepFor(MOST_ROWS)) {
      double difference =
          valueAt(corner, row, 0, 0)
              - valueAt(corner, row, away * Math.cos(row), away * Math.sin(row));
      if (!Double.isNaN(difference)) {
        lead += Math.signum(difference);
        compared++;
      }
    }
    return lead / Math.max(compared, 20);
  }

  /** NaN outside the image. */
  private double valueAt(Point2D corner, int row, double right, double down) {
    double x = (positions.xs[row] + right - corner.getX()) / pixel;
    double y = (positions.ys[row] + down - corner.getY()) / pixel;
    if (!(x >= 0 && x < image.getWidth() && y >= 0 && y < image.getHeight())) {
      return Double.NaN;
    }
    return slices.stream().mapToDouble(slice -> slice.getPixelValue((int) x, (int) y)).sum();
  }

  private static List<ImageProcessor> slicesOf(ImagePlus image) {
    ImageStack stack = image.getStack();
    List<ImageProcessor> slices = new ArrayList<>();
    for (int slice = 1; slice <= stack.getSize(); slice++) {
      slices.add(stack.getProcessor(slice));
    }
    return slices;
  }
}
