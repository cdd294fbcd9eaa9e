package cz.cuni.lf1.lge.ThunderSTORM.estimators.PSF;

import java.util.Arrays;
import java.util.List;

/** The names and units of the columns. */
public final class MoleculeDescriptor {
  /** An unknown label is no unit. */
  public enum Units {
    NANOMETER("nm"),
    PIXEL("px"),
    PHOTON("photon"),
    UNITLESS("");

    public final String label;

    Units(String label) {
      this.label = label;
    }

    public static Units fromString(String text) {
      return Arrays.stream(values()).filter(u -> u.label.equals(text)).findAny().orElse(UNITLESS);
    }
  }

  /** As in the development builds. */
  public static final class Fitting {
    public static final String LABEL_UNCERTAINTY_XY = "uncertainty_xy";
  }

  public final List<String> names;
  public final Units[] units;

  public MoleculeDescriptor(String[] names, Units[] units) {
    this.names = List.of(names);
    this.units = units;
  }
}
