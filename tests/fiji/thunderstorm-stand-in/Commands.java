package cz.cuni.lf1.lge.ThunderSTORM;

import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.Molecule;
import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.MoleculeDescriptor;
import cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF.MoleculeDescriptor.Units;
import cz.cuni.lf1.lge.ThunderSTORM.results.IJResultsTable;
import ij.IJ;
import ij.Macro;
import ij.WindowManager;
import ij.plugin.PlugIn;
import java.awt.EventQueue;
import java.util.Arrays;
import java.util.List;

/** The import of a clean CSV file, and the Reset button. */
public final class Commands implements PlugIn {
  @Override
  public void run(String command) {
    String options = Macro.getOptions();
    IJResultsTable table = IJResultsTable.getResultsTable();
    try {
      EventQueue.invokeAndWait(
          command.equals("reset") ? table::copyOriginalToActual : () -> load(table, options));
    } catch (ReflectiveOperationException | InterruptedException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static void load(IJResultsTable table, String options) {
    List<String> lines = IJ.openAsString(Macro.getValue(options, "filepath", "")).lines().toList();
    List<String> labels = List.of(lines.get(0).replace("\"", "").split(","));
    MoleculeDescriptor columns =
        new MoleculeDescriptor(
            labels.stream().map(label -> label.split(" \\[")[0]).toArray(String[]::new),
            labels.stream()
                .map(label -> Units.fromString(label.replaceAll(".*\\[|\\]", "")))
                .toArray(Units[]::new));
    table.reset();
    table.setOriginalState();
    table.resetSelectedState();
    table.setDescriptor(columns);
    for (String line : lines.subList(1, lines.size())) {
      double[] cells = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      table.addRow(new Molecule(columns, cells));
    }
    table.copyOriginalToActual();
    table.setActualState();
    table.setAnalyzedImage(WindowManager.getImage(Macro.getValue(options, "rawimagestack", "")));
    table.forceShow();
  }
}
