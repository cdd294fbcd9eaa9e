package unblink;

import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Map;

/** All of a result that has a place, as the core renders it. Lengths are in nm. */
final class Scene {
  // Among the core's lists of what is known of some points.
  private static final int IDS = 7;
  private static final int CLUSTERS = 8;

  final Rectangle2D extent;

  /** The first is the default. */
  final List<String> colourings;

  /** The outlines of the region that was analysed. */
  final Path2D region = new Path2D.Double();

  private final Result result;
  private final Object[] wire;

  /** The input may be null. It is drawn if the result holds no rows. */
  Scene(Result result, Table input) {
    this.result = result;
    boolean needsInput = input != null && result.inRole(Role.LOCALIZATIONS) == null;
    Object[] sent = Wire.fields(Core.scene(result.wire(), needsInput ? input.wire() : null));
    wire = Wire.fields(sent[0]);
    colourings = Wire.list(sent[1], Wire::text);
    extent = Wire.rectangle(wire[7]);
    Table outlines = result.inRole(Role.REGION);
    if (outlines != null) {
      Positions corners = new Positions(outlines);
      for (int[] ring : Outlines.ringsOf(outlines)) {
        region.moveTo(corners.xs[ring[0]], corners.ys[ring[0]]);
        for (int row : ring) {
          region.lineTo(corners.xs[row], corners.ys[row]);
        }
      }
    }
  }

  boolean has(boolean molecules) {
    return list(molecules, 0).length > 0;
  }

  boolean isLinked() {
    return list(false, IDS).length > 0;
  }

  Rendering render(boolean ofMolecules, String colouring, Rectangle2D view, int width) {
    Object sent =
        Core.render(
            wire, Wire.of(ofMolecules ? 1 : 0), Wire.of(colouring), Wire.of(view), Wire.of(width));
    return new Rendering(Wire.fields(sent), view);
  }

  Inspection inspect(boolean isCluster, double id) {
    return new Inspection(Wire.fields(Core.inspect(wire, Wire.of(isCluster ? 1 : 0), Wire.of(id))));
  }

  /** Of the nearest molecule within reach, or of its cluster if that is asked for. Else null. */
  Inspection inspectAt(Point2D place, double reach, boolean ofMolecules, boolean prefersCluster) {
    boolean among = ofMolecules || !isLinked();
    double[] xs = list(among, 0);
    double[] ys = list(among, 1);
    double[] ids = list(among, IDS);
    int nearest = -1;
    double least = reach * reach;
    for (int row = 0; row < ids.length; row++) {
      if (ids[row] > 0 && place.distanceSq(xs[row], ys[row]) < least) {
        least = place.distanceSq(xs[row], ys[row]);
        nearest = row;
      }
    }
    if (nearest < 0) {
      return null;
    }
    double[] clusters = list(among, CLUSTERS);
    boolean isCluster = prefersCluster && clusters.length > 0 && clusters[nearest] > 0;
    return inspect(isCluster, (isCluster ? clusters : ids)[nearest]);
  }

  void saveFigure(String path, Map<String, String> options) {
    Core.writeFigure(result.wire(), wire, Wire.of(path), Wire.ofOptions(options));
  }

  private double[] list(boolean ofMolecules, int place) {
    return (double[]) Wire.fields(wire[ofMolecules ? 1 : 0])[place];
  }
}
