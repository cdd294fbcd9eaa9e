package unblink;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Shows a result. The newest window has a fixed title, for macros, and an older one of that title
 * is renamed, not replaced.
 */
final class Display {
  private static final String ESTIMATES = "Unblink estimates";

  private final Request request;
  private final Input input;
  private final Result result;
  private final List<String> notes;
  private final Table molecules;

  /** What a simulation, a conversion or a drift correction made. */
  private final Table made;

  Display(Request request, Input input, Result result, List<String> notes) {
    this.request = request;
    this.input = input;
    this.result = result;
    this.notes = notes;
    molecules = result.inRole(Role.MOLECULES);
    made = result.inRole(Role.PRODUCT);
  }

  private static boolean hasWindows() {
    return IJ.getInstance() != null && !GraphicsEnvironment.isHeadless();
  }

  boolean showsEstimates() {
    return hasWindows() && request.shows("estimates") && !result.getEstimates().isEmpty();
  }

  void sendTable() {
    Table table = molecules != null ? molecules : made;
    String destination = request.destination(input);
    if (table == null || !hasWindows() || destination.equals(Request.NONE)) {
      return;
    }
    if (destination.equals("imagej") || !sendToThunderStorm(table)) {
      show(table.toResultsTable(), table == molecules ? "Unblink molecules" : "Unblink table");
    }
  }

  private boolean sendToThunderStorm(Table table) {
    if (table.getRows() == 0) {
      return false;
    }
    if (table == made && input.live != null && !request.analysis.writesOneTable) {
      return noteReplacement(ThunderStormEditor.showCorrected(input.live, made), "corrected rows");
    }
    if (table == made) {
      ThunderStormEditor.load(Positions.forThunderStorm(made, Collections.emptyMap()));
      return true;
    }
    ThunderStorm analysed =
        input.live != null
            ? input.live
            : ThunderStormEditor.load(Positions.forThunderStorm(input.table, result.getOptions()));
    return noteReplacement(ThunderStormEditor.showMolecules(analysed, result), "molecules");
  }

  private boolean noteReplacement(boolean replaced, String rows) {
    notes.add(
        replaced
            ? "ThunderSTORM's table now holds the "
                + rows
                + ". Unblink Restore Localizations undoes that."
            : "ThunderSTORM's table changed during the run, so the "
                + rows
                + " are in a table of their own.");
    return replaced;
  }

  void showWindows() {
    if (!hasWindows()) {
      return;
    }
    Layout layout = new Layout();
    if (request.shows("plots")) {
      showPlots(layout);
    }
    // Some saved results hold no positions.
    boolean hasPositions = made != null || input.table != null;
    if (request.shows("images") && hasPositions && !request.analysis.onlyDescribes) {
      showImages(layout);
    }
    if (showsEstimates()) {
      showClusterTables(layout);
      show(ImageJTables.ofEstimates(result.getEstimates()), ESTIMATES);
      layout.table(WindowManager.getFrame(ESTIMATES));
    }
    if (!Request.NONE.equals(request.get(Request.SHOW))) {
      layout.log(WindowManager.getFrame("Log"));
    }
  }

  /** The histograms are many, so they share one window, as the slices of a stack. */
  private void showPlots(Layout layout) {
    List<Curve> curves = new ArrayList<>(result.getCurves().values());
    ImageStack histograms = new ImageStack();
    for (Curve curve : curves) {
      if (curve.isHistogram) {
        histograms.addSlice(curve.getTitle(), curve.toPlot().getProcessor().convertToRGB());
      }
    }
    curves.removeIf(curve -> curve.isHistogram);
    int following = curves.size();
    if (histograms.getSize() > 0) {
      layout.plot(show(new ImagePlus("Unblink cluster histograms", histograms)), following);
    }
    for (Curve curve : curves) {
      makeRoomFor("Unblink " + curve.name);
      layout.plot(curve.toPlot().show(), --following);
    }
  }

  private void showImages(Layout layout) {
    // With the drift corrected, the result's rows no longer lie where the input's do.
    Table rows = result.inRole(Role.LOCALIZATIONS);
    Positions before =
        made != null
            ? new Positions(made)
            : Positions.of(rows != null ? rows : input.table, result.getOptions());
    Renderer renderer = new Renderer(before.extent(), request.imagePixelSize());
    Table region = result.inRole(Role.REGION);
    ImagePlus first = renderer.draw("Unblink before", before, region);
    ImagePlus last =
        molecules == null
            ? first
            : renderer.draw("Unblink after", new Positions(molecules), region);
    if (result.inRole(Role.MEMBERSHIP) != null) {
      ClusterOutlines.addTo(last, result.inRole(Role.MEMBERSHIP));
    }
    if (result.inRole(Role.DENSITY) != null) {
      layout.image(
          show(renderer.drawDensity("Unblink density", result.inRole(Role.DENSITY), region)), 2);
    }
    layout.image(show(first), 0);
    if (last != first) {
      layout.image(show(last), 1);
    }
  }

  private void showClusterTables(Layout layout) {
    for (String role :
        new String[] {Role.CELLS, Role.SHORTCUTS, Role.MODELS, Role.MEMBERSHIP, Role.CLUSTERS}) {
      if (result.inRole(role) != null) {
        show(result.inRole(role).toResultsTable(), "Unblink " + role);
        layout.table(WindowManager.getFrame("Unblink " + role));
      }
    }
  }

  /** Returns null in batch mode. */
  private static ImageWindow show(ImagePlus image) {
    makeRoomFor(image.getTitle());
    image.show();
    return image.getWindow();
  }

  private static void show(ResultsTable table, String title) {
    makeRoomFor(title);
    table.show(title);
  }

  private static void makeRoomFor(String title) {
    String free = title;
    for (int number = 1; isTaken(free); number++) {
      free = title + "-" + number;
    }
    ImagePlus image = imageTitled(title);
    Frame frame = WindowManager.getFrame(title);
    if (image != null) {
      image.setTitle(free);
    } else if (frame instanceof TextWindow && frame.getTitle().equals(title)) {
      ((TextWindow) frame).rename(free);
    }
  }

  private static boolean isTaken(String title) {
    return imageTitled(title) != null || WindowManager.getFrame(title) != null;
  }

  /** ImageJ's own search ignores case, and the curves g and G differ only in that. */
  private static ImagePlus imageTitled(String title) {
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      ImagePlus image = WindowManager.getImage(id);
      if (image != null && image.getTitle().equals(title)) {
        return image;
      }
    }
    return null;
  }
}
