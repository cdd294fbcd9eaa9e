package cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF;

import java.util.ArrayList;
import java.util.List;

/** A row, with the rows that were merged into it. */
public final class Molecule {
  public final MoleculeDescriptor descriptor;
  public final double[] cells;
  private final List<Molecule> merged = new ArrayList<>();

  public Molecule(MoleculeDescriptor descriptor, double[] cells) {
    this.descriptor = descriptor;
    this.cells = cells;
  }

  public double getParam(String name) {
    return descriptor.names.contains(name) ? cells[descriptor.names.indexOf(name)] : 0;
  }

  public void addDetection(Molecule row) {
    merged.add(row);
  }

  public List<Molecule> getDetections() {
    return merged;
  }
}
