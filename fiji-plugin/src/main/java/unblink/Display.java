package unblink;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.List;

/**
 * Shows a result. The newest window has a fixed title, for macros, and an older one of that title
 * is renamed, not replaced.
 */
final class Display {
  private static final int CASCADE = 28;
  private static final String ESTIMATES = "Unblink estimates";

  private final Request request;
  private final Input input;
  private final Result result;
  private final List<String> notes;
  private final Table molecules;

  /** What a simulation or a conversion made. */
  private final Table made;

  Display(Request request, Input input, Result result, List<String> notes) {
    this.request = request;
    this.input = input;
    this.result = result;
    this.notes = notes;
    molecules = result.getTables().get("molecules");
    made = result.getTables().get("table");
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
    if (table == made) {
      ThunderStormEditor.load(made);
      return true;
    }
    ThunderStorm analysed =
        input.live != null
            ? input.live
            : ThunderStormEditor.load(Positions.converted(input.table, pixelSize()));
    boolean replaced = ThunderStormEditor.showMolecules(analysed, result);
    notes.add(
        replaced
            ? "ThunderSTORM's table now holds the molecules. Unblink Restore Localizations undoes"
                + " that."
            : "ThunderSTORM's table changed during the run, so the molecules are in a table of"
                + " their own.");
    return replaced;
  }

  void showWindows() {
    if (!hasWindows()) {
      return;
    }
    if (request.shows("plots")) {
      int place = 0;
      for (Curve curve : result.getCurves().values()) {
        makeRoomFor("Unblink " + curve.name);
        cascade(curve.toPlot().show(), place++);
      }
    }
    if (request.shows("images")) {
      showImages();
    }
    if (showsEstimates()) {
      show(ImageJTables.ofEstimates(result.getEstimates()), ESTIMATES);
      Swing.run(() -> alongTheBottom(WindowManager.getFrame(ESTIMATES)));
    }
    // The verdict and the warnings are there.
    Frame log = WindowManager.getFrame("Log");
    if (log != null && !Request.NONE.equals(request.get(Request.SHOW))) {
      Swing.run(log::toFront);
    }
  }

  private void showImages() {
    Positions before = Positions.of(made != null ? made : input.table, pixelSize());
    Renderer renderer = new Renderer(before.extent(), request.imagePixelSize());
    Table region = result.getTables().get("region");
    Window first = show(renderer.draw("Unblink before", before, region));
    if (molecules != null) {
      Window second = show(renderer.draw("Unblink after", new Positions(molecules), region));
      if (first != null && second != null) {
        Swing.run(() -> sideBySide(first, second));
      }
    }
  }

  private Object pixelSize() {
    return result.getOptions().get("pixel_size");
  }

  /** Returns null in batch mode. */
  private static Window show(ImagePlus image) {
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

  private static void sideBySide(Window first, Window second) {
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    first.setLocation(screen.x, first.getY());
    second.setLocation(
        screen.x + Math.min(first.getWidth(), screen.width - second.getWidth()), first.getY());
  }

  /** Wide enough for the columns that people read. */
  private static void alongTheBottom(Window estimates) {
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    int height = screen.height * 2 / 5;
    estimates.setBounds(screen.x, screen.y + screen.height - height, screen.width / 2, height);
  }

  /** From the bottom right corner, so that every title can be seen. */
  private void cascade(Window plot, int place) {
    if (plot != null) {
      Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
      int back = CASCADE * (result.getCurves().size() - 1 - place);
      Swing.run(
          () ->
              plot.setLocation(
                  Math.max(screen.x, screen.x + screen.width - plot.getWidth() - back),
                  Math.max(screen.y, screen.y + screen.height - plot.getHeight() - back)));
    }
  }
}
