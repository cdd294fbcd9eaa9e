package unblink;

import ij.IJ;
import java.awt.GraphicsEnvironment;
import java.util.Collections;
import java.util.List;

/** Sends a result's table where it was asked for, and opens its windows. */
final class Display {
  /** It then holds all that would otherwise go to the Log. */
  final boolean isInOneWindow;

  private final Request request;
  private final Input input;
  private final Result result;
  private final List<String> notes;
  private final Table molecules;

  /** What a simulation, a conversion, a drift correction or a registration made. */
  private final Table made;

  Display(Request request, Input input, Result result, List<String> notes, boolean fromMenu) {
    this.request = request;
    this.input = input;
    this.result = result;
    this.notes = notes;
    molecules = result.inRole(Role.MOLECULES);
    made = result.inRole(Role.PRODUCT);
    isInOneWindow = fromMenu && hasWindows() && !Request.NONE.equals(request.get(Request.SHOW));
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
    boolean isOnTab = isInOneWindow && table == molecules && request.get(Request.TABLE_TO) == null;
    if (destination.equals("imagej") && isOnTab) {
      return;
    }
    if (destination.equals("imagej") || !sendToThunderStorm(table)) {
      OurWindows.show(
          table.toResultsTable(), table == molecules ? "Unblink molecules" : "Unblink table");
    }
  }

  private boolean sendToThunderStorm(Table table) {
    if (table.getRows() == 0) {
      return false;
    }
    // Two colours come with rows of their own, which are not those of the input.
    if (table == molecules && made != null) {
      ThunderStormEditor.load(Positions.forThunderStorm(molecules, Collections.emptyMap()));
      return true;
    }
    if (table == made && input.live != null && !request.analysis.writesOneTable) {
      return noteReplacement(ThunderStormEditor.showCorrected(input.live, made), "corrected rows");
    }
    if (table == made) {
      ThunderStormEditor.load(Positions.forThunderStorm(made, Collections.emptyMap()));
      return true;
    }
    Input analysed = input;
    if (input.live == null) {
      Table rows = Positions.forThunderStorm(input.table, result.getOptions());
      analysed = new Input(input.name, rows, ThunderStormEditor.load(rows));
    }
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
    if (isInOneWindow) {
      ResultWindow.show(request, input, result, notes);
    } else if (hasWindows()) {
      new SeparateWindows(request, input, result).show();
    }
  }
}
