package unblink;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.FloatPolygon;
import java.awt.Color;
import java.util.Map;
import java.util.TreeMap;

/** Outlines each cluster's molecules, as selections that can go on to the ROI Manager. */
final class ClusterOutlines {
  private static final double GOLDEN_RATIO = 0.618034;

  /** In pixels. It keeps the outline off the molecules, and gives even two of them an area. */
  private static final double MARGIN = 2;

  private ClusterOutlines() {}

  /** As the core colours clusters and molecules: far apart for ids that are close. */
  static float hueOf(double id) {
    return (float) (id * GOLDEN_RATIO % 1);
  }

  /** The image must be calibrated in micrometres. */
  static void addTo(ImagePlus image, Table membership) {
    Calibration scale = image.getCalibration();
    Positions molecules = new Positions(membership);
    double[] labels = membership.view("cluster");
    Map<Integer, FloatPolygon> clusters = new TreeMap<>();
    for (int row = 0; row < labels.length; row++) {
      if (labels[row] > 0) {
        FloatPolygon corners =
            clusters.computeIfAbsent((int) labels[row], id -> new FloatPolygon());
        for (int turn = 0; turn < 8; turn++) {
          corners.addPoint(
              scale.getRawX(molecules.xs[row] / 1000) + MARGIN * Math.cos(turn * Math.PI / 4),
              scale.getRawY(molecules.ys[row] / 1000) + MARGIN * Math.sin(turn * Math.PI / 4));
        }
      }
    }
    Overlay overlay = image.getOverlay() != null ? image.getOverlay() : new Overlay();
    clusters.forEach(
        (id, corners) -> {
          Roi outline = new PolygonRoi(corners.getConvexHull(), Roi.POLYGON);
          outline.setName("cluster " + id);
          outline.setStrokeColor(Color.getHSBColor(hueOf(id), 0.6f, 1));
          overlay.add(outline);
        });
    image.setOverlay(overlay);
  }
}
