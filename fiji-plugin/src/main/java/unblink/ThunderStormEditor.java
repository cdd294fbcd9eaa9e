package unblink;

import static unblink.Foreign.call;

import ij.ImagePlus;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;

/** Changes ThunderSTORM's live table. It has three states: original, actual and undo. */
final class ThunderStormEditor {
  private static WeakReference<Object> firstRowMade = new WeakReference<>(null);

  private ThunderStormEditor() {}

  /** Makes the table ThunderSTORM's original, as its Import does. */
  static ThunderStorm load(Table localizations) {
    Object table = ThunderStorm.create().table;
    ThunderStormRows rows = ThunderStormRows.ofLocalizations(localizations);
    Swing.run(
        () ->
            whileHidden(
                table,
                () -> {
                  // Without the original state, a later Reset would leave only an id column.
                  callEach(table, "reset", "setOriginalState");
                  fill(table, rows);
                  callEach(table, "copyOriginalToActual", "setActualState");
                  forgetRawStack(table);
                }));
    return ThunderStorm.create();
  }

  /**
   * Puts the molecules in place of their localizations, and leaves the original behind Reset.
   * Returns false, and changes nothing, if the table is no longer the one that was analysed.
   */
  static boolean showMolecules(ThunderStorm analysed, Result result) {
    ThunderStormRows molecules = ThunderStormRows.ofMolecules(result, analysed.rows);
    String counts = analysed.rows.size() + " localizations to " + molecules.rows.size();
    return replaceRows(analysed, molecules, counts + " molecules");
  }

  /** The same for rows whose drift was corrected. */
  static boolean showCorrected(ThunderStorm analysed, Table rows) {
    Table numbers = Positions.forThunderStorm(rows, Collections.emptyMap());
    return replaceRows(analysed, ThunderStormRows.ofLocalizations(numbers), "drift correction");
  }

  private static boolean replaceRows(ThunderStorm analysed, ThunderStormRows made, String status) {
    Object table = analysed.table;
    Runnable replace =
        () -> {
          // As copyActualToUndo, without copying every row. The list that the swap brings up can
          // be the original's own, so filterRows gives us a new one before it is cleared.
          call(table, "swapUndoAndActual");
          call(table, "filterRows", new boolean[analysed.liveRows().size()]);
          call(table, "resetSelectedState");
          fill(table, made);
          // Applying the last step's tab again would swap the undo state back in.
          call(call(table, "getOperationHistoryPanel"), "removeAllOperations");
          firstRowMade = new WeakReference<>(made.rows.get(0));
          call(table, "setStatus", "Unblink: " + status + ".");
        };
    boolean replaced =
        Swing.get(
            () -> {
              boolean canReplace = analysed.isUnchanged() && !made.rows.isEmpty();
              if (canReplace) {
                whileHidden(table, replace);
              }
              return canReplace;
            });
    if (replaced) {
      call(table, "showPreview");
    }
    return replaced;
  }

  /** Brings back what was analysed: unlike Reset, with its filters and drift correction. */
  static void restoreLocalizations() {
    ThunderStorm live = ThunderStorm.open();
    Swing.run(
        () -> {
          Object lastStep = call(call(live.table, "getOperationHistoryPanel"), "getLastOperation");
          if (lastStep != null || live.rows.isEmpty() || live.rows.get(0) != firstRowMade.get()) {
            throw UnblinkException.badData(
                "ThunderSTORM's table does not hold rows as Unblink left them. Its Reset"
                    + " button brings back the raw localizations");
          }
          call(live.table, "swapUndoAndActual");
          call(live.table, "setStatus", "Unblink: localizations restored.");
        });
    call(live.table, "showPreview");
  }

  /** A visible table is several times slower to fill. */
  private static void whileHidden(Object table, Runnable change) {
    call(table, "forceHide");
    try {
      change.run();
    } finally {
      callEach(table, "fireStructureChanged", "forceShow");
    }
  }

  /** All at once, since addRow tells the window of each. The last one sets the highest id. */
  @SuppressWarnings("unchecked")
  private static void fill(Object table, ThunderStormRows made) {
    int last = made.rows.size() - 1;
    call(table, "setDescriptor", made.descriptor);
    ((List<Object>) call(table, "getData")).addAll(made.rows.subList(0, last));
    call(table, "fireStructureChanged");
    call(table, "addRow", made.rows.get(last));
  }

  private static void forgetRawStack(Object table) {
    Foreign.guarded(
        () ->
            table
                .getClass()
                .getMethod("setAnalyzedImage", ImagePlus.class)
                .invoke(table, (Object) null));
  }

  private static void callEach(Object table, String... methods) {
    for (String method : methods) {
      call(table, method);
    }
  }
}
