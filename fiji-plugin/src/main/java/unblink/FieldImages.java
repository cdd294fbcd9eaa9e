package unblink;

import ij.ImagePlus;

/** The images of a result, on one grid. Those that it does not have are null. */
final class FieldImages {
  /** The property that names the file whose rows an image shows. */
  static final String SOURCE = "unblink.source";

  final ImagePlus before;
  final ImagePlus after;
  final ImagePlus density;

  FieldImages(Request request, Input input, Result result) {
    Table made = result.inRole(Role.PRODUCT);
    // With the drift corrected, the result's rows no longer lie where the input's do.
    Table rows = result.inRole(Role.LOCALIZATIONS);
    Positions positions =
        made != null
            ? new Positions(made)
            : Positions.of(rows != null ? rows : input.table, result.getOptions());
    Renderer renderer = new Renderer(positions.extent(), request.imagePixelSize());
    Table region = result.inRole(Role.REGION);
    Table molecules = result.inRole(Role.MOLECULES);
    Table relative = result.inRole(Role.DENSITY);
    before = renderer.draw("Unblink before", positions, region);
    after =
        molecules == null ? null : renderer.draw("Unblink after", new Positions(molecules), region);
    density = relative == null ? null : renderer.drawDensity("Unblink density", relative, region);
    if (result.inRole(Role.MEMBERSHIP) != null) {
      ClusterOutlines.addTo(after != null ? after : before, result.inRole(Role.MEMBERSHIP));
    }
    for (ImagePlus image : new ImagePlus[] {before, after, density}) {
      if (image != null && request.get(Request.INPUT) != null) {
        image.setProperty(SOURCE, request.get(Request.INPUT));
      }
    }
  }

  /** Some saved results hold no positions. */
  static boolean canBeMade(Request request, Input input, Result result) {
    return (result.inRole(Role.PRODUCT) != null || input.table != null)
        && !request.analysis.onlyDescribes;
  }
}
