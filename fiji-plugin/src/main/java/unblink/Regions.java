package unblink;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.Calibration;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Brings selections from the pixels of an image to the table's nanometres. */
final class Regions {
  /** As between 107 and 106.67 nm. */
  private static final double ROUNDED_PIXEL = 0.01;

  /** How each was mapped, for the user to check. */
  final Set<String> notes = new LinkedHashSet<>();

  private final Input input;
  private final Map<String, String> options;
  private final ImagePlus chosenImage;
  private final Point2D chosenOrigin;

  /** The options are the core's, and checked. The image and its origin in nm may be null. */
  Regions(Input input, Map<String, String> options, ImagePlus image, Point2D origin) {
    this.input = input;
    this.options = options;
    chosenImage = image;
    chosenOrigin = origin;
  }

  /** The selections as one region, for the option with this key. */
  String geoJson(String key, List<Roi> rois) {
    // The core multiplies GeoJSON by roi_pixel_size if that is given, as it does a file's pixels.
    Double given = option("roi_pixel_size");
    double toCore = given == null ? 1 : 1 / given;
    StringJoiner polygons = new StringJoiner(",", "[", "]");
    for (Roi roi : Selections.areasAmong(key, rois, notes)) {
      ImagePlus image = chosenImage != null ? chosenImage : Selections.imageOf(roi);
      AffineTransform mapping = toNanometres(image);
      notes.add(
          String.format(
              Locale.ROOT,
              "%s: drawn on %s, at %.4g nm per pixel, with its corner at %.0f, %.0f nm%s.",
              key,
              image == null ? "an image" : image.getTitle(),
              Math.hypot(mapping.getScaleX(), mapping.getShearY()),
              mapping.getTranslateX() + 0.0,
              mapping.getTranslateY() + 0.0,
              mapping.getDeterminant() < 0 ? ", and with its rows along the table's x" : ""));
      mapping.preConcatenate(AffineTransform.getScaleInstance(toCore, toCore));
      polygons.add(Outlines.rings(roi, mapping));
    }
    return "{\"type\":\"MultiPolygon\",\"coordinates\":" + polygons + "}";
  }

  private AffineTransform toNanometres(ImagePlus image) {
    Point2D pixel = pixelSize(image);
    if (chosenOrigin == null && isCamerasImage(image, pixel)) {
      AffineTransform mapping =
          AffineTransform.getScaleInstance(cameraPixelSize(), cameraPixelSize());
      mapping.concatenate(input.table.cameraImage());
      return mapping;
    }
    Point2D origin = chosenOrigin != null ? chosenOrigin : origin(image, pixel);
    return new AffineTransform(pixel.getX(), 0, 0, pixel.getY(), origin.getX(), origin.getY());
  }

  private Point2D pixelSize(ImagePlus image) {
    Double size = option("roi_pixel_size");
    if (size == null && isRaw(image)) {
      // ThunderSTORM ignores the stack's calibration, so we must too.
      size = cameraPixelSize() != null ? cameraPixelSize() : ThunderStorm.cameraPixelSize();
    }
    if (size == null && image != null && nanometresPerUnit(image) > 0) {
      Calibration calibration = image.getCalibration();
      double unit = nanometresPerUnit(image);
      return new Point2D.Double(calibration.pixelWidth * unit, calibration.pixelHeight * unit);
    }
    if (size == null && image != null) {
      size = cameraPixelSize();
    }
    if (size == null) {
      throw UnblinkException.badData(
          (image == null
                  ? "it is not known on which image the region was drawn. Name it as roi_image, or"
                  : Texts.quoted(image.getTitle())
                      + " has no scale. Set it in Image > Properties, or")
              + " give the size of its pixels in nm as roi_pixel_size");
    }
    return new Point2D.Double(size, size);
  }

  private Point2D origin(ImagePlus image, Point2D pixel) {
    if (image == null) {
      return new Point2D.Double();
    }
    Calibration calibration = image.getCalibration();
    Point2D zero = new Point2D.Double(calibration.xOrigin, calibration.yOrigin);
    if (input.live != null && (isRaw(image) || nanometresPerUnit(image) == 0 && isUnscaled())) {
      zero = input.live.analysedCorner();
    } else if (zero.distance(0, 0) == 0
        && input.table != null
        && RenderingOrigin.isRendering(image, pixel.getX())) {
      Positions positions = Positions.of(input.table, options);
      return new RenderingOrigin(image, pixel.getX(), positions).find(input.live);
    }
    return new Point2D.Double(-zero.getX() * pixel.getX(), -zero.getY() * pixel.getY());
  }

  /** For a table that is not ThunderSTORM's own, only the size of the pixels can tell. */
  private boolean isCamerasImage(ImagePlus image, Point2D pixel) {
    Double camera = cameraPixelSize();
    if (input.live != null || input.table == null || camera == null) {
      return false;
    }
    boolean hasItsPixels =
        Math.min(Math.abs(pixel.getX() / camera - 1), Math.abs(pixel.getY() / camera - 1))
            < ROUNDED_PIXEL;
    if (image == null || !hasItsPixels) {
      return hasItsPixels;
    }
    Calibration calibration = image.getCalibration();
    return calibration.xOrigin == 0
        && calibration.yOrigin == 0
        && !RenderingOrigin.isRendering(image, pixel.getX());
  }

  /** Whether pixels are taken for the camera's. */
  private boolean isUnscaled() {
    Double given = option("roi_pixel_size");
    return given == null || given.equals(cameraPixelSize());
  }

  /** The stack that ThunderSTORM analysed, or an image of its size, such as its projection. */
  private boolean isRaw(ImagePlus image) {
    ImagePlus raw = input.live == null ? null : input.live.rawStack();
    return raw != null
        && image != null
        && image.getWidth() == raw.getWidth()
        && image.getHeight() == raw.getHeight()
        && (image == raw || !RenderingOrigin.isRendering(image, scaleOf(image)));
  }

  /** Not ThunderSTORM's current camera setup, which need not belong to this table. */
  private Double cameraPixelSize() {
    Double size = option("pixel_size");
    if (size == null && input.live != null) {
      size = input.live.recordedPixelSize();
    }
    return size == null && input.table != null ? input.table.pixelSize() : size;
  }

  private Double option(String key) {
    String text = options.getOrDefault(key, "auto").trim();
    return text.equalsIgnoreCase("auto") ? null : Double.valueOf(text);
  }

  /** In nm, or infinite for an image with no scale. */
  static double scaleOf(ImagePlus image) {
    double unit = nanometresPerUnit(image);
    return unit == 0 ? Double.POSITIVE_INFINITY : unit * image.getCalibration().pixelWidth;
  }

  /** 0 for no scale. Inches and centimetres come from a TIFF's print size, not a microscope. */
  private static double nanometresPerUnit(ImagePlus image) {
    String unit = image.getCalibration().getUnit().toLowerCase(Locale.ROOT);
    if (unit.matches("nm|nanomet(er|re)s?")) {
      return 1;
    }
    if (unit.matches("[uµμ]m|microns?|micromet(er|re)s?")) {
      return 1e3;
    }
    return unit.equals("mm") ? 1e6 : 0;
  }
}
