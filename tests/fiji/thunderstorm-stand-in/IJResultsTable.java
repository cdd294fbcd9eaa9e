package cz.cuni.lf1.lge.ThunderSTORM.results;

import cz.cuni.lf1.lge.ThunderSTORM.CameraSetupPlugIn;
import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.Molecule;
import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.MoleculeDescriptor;
import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.MoleculeDescriptor.Units;
import ij.ImagePlus;
import java.awt.EventQueue;
import java.awt.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stands in for ThunderSTORM's live table, with its traps: three states that share rows, zeros for
 * a missing column, and no changes off the Swing thread. The same tests run against the real one.
 */
public final class IJResultsTable {
  private static IJResultsTable instance;

  private static final class State {
    MoleculeDescriptor columns = new MoleculeDescriptor(new String[0], new Units[0]);
    List<Molecule> rows = new ArrayList<>();

    State sharing() {
      State twin = new State();
      twin.columns = columns;
      twin.rows = rows;
      return twin;
    }
  }

  /** It has no steps, since the stand-in can neither filter nor merge. */
  public static final class History {
    public void removeAllOperations() {}

    public Object getLastOperation() {
      return null;
    }
  }

  private final Frame window = new Frame("ThunderSTORM: results");
  private final State original = new State();
  private State actual = new State();
  private State undo = original.sharing();
  private boolean isOriginalSelected;
  private ImagePlus rawStack;

  public static synchronized IJResultsTable getResultsTable() {
    if (Boolean.getBoolean("stand-in.lacks.a.class")) {
      throw new NoClassDefFoundError("com/sun/net/ssl/internal/ssl/Provider");
    }
    instance = instance == null ? new IJResultsTable() : instance;
    return instance;
  }

  public static synchronized boolean isResultsWindow() {
    return instance != null && instance.window.isVisible();
  }

  private State shown() {
    return isOriginalSelected ? original : actual;
  }

  private State toChange() {
    if (!EventQueue.isDispatchThread()) {
      throw new IndexOutOfBoundsException("changed off the Swing thread");
    }
    return shown();
  }

  public List<Molecule> getData() {
    return shown().rows;
  }

  public List<String> getColumnNames() {
    return shown().columns.names;
  }

  public String getColumnLabel(String name) {
    Units unit = shown().columns.units[getColumnNames().indexOf(name)];
    return unit == Units.UNITLESS ? name : name + " [" + unit.label + "]";
  }

  public double[] getColumnAsDoubles(String name) {
    return getData().stream().mapToDouble(row -> row.getParam(name)).toArray();
  }

  /** Only from nm to pixels. */
  public void setColumnUnits(String name, Units unit) {
    int column = getColumnNames().indexOf(name);
    toChange().rows.forEach(row -> row.cells[column] /= CameraSetupPlugIn.getPixelSize());
    shown().columns.units[column] = unit;
  }

  public void setDescriptor(MoleculeDescriptor columns) {
    toChange().columns = columns;
  }

  public void addRow(Molecule row) {
    toChange().rows.add(row);
  }

  public void filterRows(boolean[] keep) {
    List<Molecule> all = getData();
    toChange().rows =
        new ArrayList<>(
            IntStream.range(0, all.size()).filter(row -> keep[row]).mapToObj(all::get).toList());
  }

  public void resetSelectedState() {
    toChange().rows.clear();
  }

  public void reset() {
    toChange();
    List.of(original, actual, undo).forEach(state -> state.rows.clear());
  }

  public void setOriginalState() {
    isOriginalSelected = true;
  }

  public void setActualState() {
    isOriginalSelected = false;
  }

  public void copyOriginalToActual() {
    undo = original.sharing();
    actual = original.sharing();
    actual.rows = new ArrayList<>(original.rows);
  }

  public void swapUndoAndActual() {
    State was = toChange();
    actual = undo;
    undo = was;
  }

  public ImagePlus getAnalyzedImage() {
    return rawStack;
  }

  public void setAnalyzedImage(ImagePlus image) {
    rawStack = image;
  }

  public Object getMeasurementProtocol() {
    return null;
  }

  public History getOperationHistoryPanel() {
    return new History();
  }

  public Frame getTableWindow() {
    return window;
  }

  public void forceShow() {
    window.setVisible(true);
  }

  public void forceHide() {
    window.setVisible(false);
  }

  public void setStatus(String text) {}

  public void showPreview() {}

  public void fireStructureChanged() {}
}
