package unblink;

import static unblink.Foreign.call;

import ij.ImagePlus;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;

/** Changes ThunderSTORM's live table. It has three states: original, actual and undo. */
final class ThunderStormEditor {
  /** A merged row can hold one of our molecules in place of its localizations. */
  private static final int ROWS_EXAMINED = 100;

  private static WeakReference<Object> firstCorrectedRow = new WeakReference<>(null);

  /** Kept here, since the first step after ours overwrites ThunderSTORM's own undo state. */
  private static Input localizations;

  private static Object columnsOfDetections;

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
                  fill(table, rows.descriptor, rows.rows);
                  callEach(table, "copyOriginalToActual", "setActualState");
                  forgetRawStack(table);
                }));
    return ThunderStorm.create();
  }

  /**
   * Puts the molecules in place of their localizations, and leaves the original behind Reset.
   * Returns false, and changes nothing, if the table is no longer the one that was analysed.
   */
  static boolean showMolecules(Input analysed, Result result) {
    ThunderStormRows molecules = ThunderStormRows.ofMolecules(result, analysed.liveRows);
    String status = analysed.liveRows.size() + " localizations to " + molecules.rows.size();
    if (!replaceRows(analysed.live, molecules.descriptor, molecules.rows, status + " molecules")) {
      return false;
    }
    localizations = new Input(analysed.name, analysed.table, null, analysed.liveRows);
    columnsOfDetections = columnsOfDetections(molecules.rows.get(0));
    return true;
  }

  /**
   * What was analysed, if the table holds the molecules of that, and otherwise null. Filtering and
   * merging copy the molecules, but not the localizations that each holds.
   */
  static Input behindMolecules(ThunderStorm live) {
    if (localizations != null
        && live.rows.stream()
            .limit(ROWS_EXAMINED)
            .noneMatch(row -> columnsOfDetections(row) == columnsOfDetections)) {
      localizations = null;
    }
    return localizations;
  }

  /** Null for a row that holds no others. */
  private static Object columnsOfDetections(Object row) {
    List<?> detections = (List<?>) call(row, "getDetections");
    return detections == null || detections.isEmpty() ? null : columnsOf(detections.get(0));
  }

  private static Object columnsOf(Object row) {
    return Foreign.field(row, "descriptor");
  }

  /** The same for rows whose drift was corrected. */
  static boolean showCorrected(ThunderStorm analysed, Table rows) {
    Table numbers = Positions.forThunderStorm(rows, Collections.emptyMap());
    ThunderStormRows made = ThunderStormRows.ofLocalizations(numbers);
    boolean replaced = replaceRows(analysed, made.descriptor, made.rows, "drift correction");
    if (replaced) {
      firstCorrectedRow = new WeakReference<>(made.rows.get(0));
    }
    return replaced;
  }

  private static boolean replaceRows(
      ThunderStorm analysed, Object columns, List<?> rows, String status) {
    Object table = analysed.table;
    Runnable replace =
        () -> {
          // As copyActualToUndo, without copying every row. The list that the swap brings up can
          // be the original's own, so filterRows gives us a new one before it is cleared.
          call(table, "swapUndoAndActual");
          call(table, "filterRows", new boolean[analysed.liveRows().size()]);
          call(table, "resetSelectedState");
          fill(table, columns, rows);
          // Applying the last step's tab again would swap the undo state back in.
          call(call(table, "getOperationHistoryPanel"), "removeAllOperations");
          call(table, "setStatus", "Unblink: " + status + ".");
        };
    boolean replaced =
        Swing.get(
            () -> {
              boolean canReplace = analysed.isUnchanged() && !rows.isEmpty();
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
    if (behindMolecules(live) != null) {
      List<?> rows = localizations.liveRows;
      if (replaceRows(live, columnsOf(rows.get(0)), rows, "localizations restored")) {
        localizations = null;
        return;
      }
    }
    Swing.run(
        () -> {
          Object lastStep = call(call(live.table, "getOperationHistoryPanel"), "getLastOperation");
          if (lastStep != null
              || live.rows.isEmpty()
              || live.rows.get(0) != firstCorrectedRow.get()) {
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
  private static void fill(Object table, Object columns, List<?> rows) {
    int last = rows.size() - 1;
    call(table, "setDescriptor", columns);
    ((List<Object>) call(table, "getData")).addAll(rows.subList(0, last));
    call(table, "fireStructureChanged");
    call(table, "addRow", rows.get(last));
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
