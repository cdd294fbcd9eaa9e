package unblink;

import ij.gui.ImageRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.gui.TextRoi;
import ij.process.FloatPolygon;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Outlines on their way to the core and back. */
final class Outlines {
  // How far the straight edges may lie from a curve: this share of the selection's size, and at
  // most so many pixels, since a wide selection may have small round holes.
  private static final double FLATNESS_SHARE = 1e-4;
  private static final double MOST_FLATNESS = 0.005;

  private Outlines() {}

  /** ImageJ counts text and overlaid images as areas, but nobody means them as a region. */
  static boolean enclosesArea(Roi roi) {
    return roi.isArea() && !(roi instanceof TextRoi || roi instanceof ImageRoi);
  }

  /**
   * The coordinates of a GeoJSON polygon, which the core fills as ImageJ does. ImageJ's own outline
   * follows whole pixels.
   */
  static String rings(Roi roi, AffineTransform fromPixels) {
    Shape shape = shapeOf(roi);
    Rectangle2D box = shape.getBounds2D();
    double flatness = Math.min(FLATNESS_SHARE * (box.getWidth() + box.getHeight()), MOST_FLATNESS);
    List<StringJoiner> rings = new ArrayList<>();
    double[] corner = new double[6];
    for (PathIterator path = shape.getPathIterator(null, flatness); !path.isDone(); path.next()) {
      int step = path.currentSegment(corner);
      if (step == PathIterator.SEG_MOVETO) {
        rings.add(new StringJoiner(",", "[", "]"));
      }
      if (step != PathIterator.SEG_CLOSE) {
        fromPixels.transform(corner, 0, corner, 0, 1);
        rings.get(rings.size() - 1).add("[" + rounded(corner[0]) + "," + rounded(corner[1]) + "]");
      }
    }
    return rings.stream().map(String::valueOf).collect(Collectors.joining(",", "[", "]"));
  }

  /** The rows of each ring in a result's table "region", with the first again at the end. */
  static List<int[]> ringsOf(Table region) {
    double[] ids = region.view("outline");
    List<int[]> rings = new ArrayList<>();
    for (int first = 0, end = 1; first < ids.length; end++) {
      if (end == ids.length || ids[end] != ids[first]) {
        rings.add(IntStream.concat(IntStream.range(first, end), IntStream.of(first)).toArray());
        first = end;
      }
    }
    return rings;
  }

  /** So that two rings which touch share their corner exactly. */
  private static String rounded(double value) {
    return Texts.of(Math.round(value * 1e6) / 1e6);
  }

  private static Shape shapeOf(Roi roi) {
    Rectangle2D.Double box = roi.getFloatBounds();
    if (roi instanceof ShapeRoi) {
      return AffineTransform.getTranslateInstance(roi.getXBase(), roi.getYBase())
          .createTransformedShape(((ShapeRoi) roi).getShape());
    }
    if (roi.getType() == Roi.OVAL) {
      return new Ellipse2D.Double(box.x, box.y, box.width, box.height);
    }
    if (roi.getType() == Roi.RECTANGLE) {
      int round = roi.getCornerDiameter();
      return round == 0
          ? box
          : new RoundRectangle2D.Double(box.x, box.y, box.width, box.height, round, round);
    }
    FloatPolygon corners = roi.getFloatPolygon();
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    path.moveTo(corners.xpoints[0], corners.ypoints[0]);
    for (int i = 1; i < corners.npoints; i++) {
      path.lineTo(corners.xpoints[i], corners.ypoints[i]);
    }
    path.closePath();
    return path;
  }
}
