package unblink;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table as ThunderSTORM's Molecule objects, made without touching its window. */
final class ThunderStormRows {
  private static final String DESCRIPTOR = "estimators.PSF.MoleculeDescriptor";
  private static final Pattern WITH_UNIT = Pattern.compile("(.+?)\\s*\\[(.*)\\]");
  private static final String SPOT_SHAPE = "sigma[12]?|offset|bkgstd";
  private static final String KNOWN_TO_OLD_MERGE =
      "frame|x|y|z|uncertainty|intensity|detections|" + SPOT_SHAPE;

  final Object descriptor;
  final List<Object> rows = new ArrayList<>();
  private final Class<?> molecule = Foreign.find("estimators.PSF.Molecule");

  /** The table holds only numbers. The rows are numbered from 1, as ThunderSTORM's import does. */
  private ThunderStormRows(Table table, boolean onlyKnown) throws ReflectiveOperationException {
    Class<?> unitClass = Foreign.find(DESCRIPTOR + "$Units");
    List<String> names = new ArrayList<>(Arrays.asList("id"));
    List<Object> units = new ArrayList<>(Arrays.asList(Foreign.call(unitClass, "fromString", "")));
    List<double[]> columns = new ArrayList<>();
    for (int column = 0; column < table.getNames().size(); column++) {
      String header = table.getNames().get(column);
      Matcher parts = WITH_UNIT.matcher(header);
      boolean hasUnit = parts.matches();
      String name =
          (hasUnit ? parts.group(1) : header).replaceAll("^uncertainty(_xy)?$", uncertaintyName());
      if (!names.contains(name) && (!onlyKnown || name.matches(KNOWN_TO_OLD_MERGE))) {
        names.add(name);
        units.add(Foreign.call(unitClass, "fromString", hasUnit ? parts.group(2) : ""));
        columns.add(table.view(column));
      }
    }
    Object[] unitArray = units.toArray((Object[]) Array.newInstance(unitClass, 0));
    descriptor =
        Foreign.find(DESCRIPTOR)
            .getConstructor(String[].class, unitArray.getClass())
            .newInstance(names.toArray(new String[0]), unitArray);
    Constructor<?> newRow = molecule.getConstructor(descriptor.getClass(), double[].class);
    for (int row = 0; row < table.getRows(); row++) {
      double[] values = new double[names.size()];
      values[0] = row + 1;
      for (int column = 0; column < columns.size(); column++) {
        values[column + 1] = columns.get(column)[row];
      }
      rows.add(newRow.newInstance(descriptor, values));
    }
  }

  static ThunderStormRows ofLocalizations(Table table) {
    return Foreign.guarded(() -> new ThunderStormRows(table, false));
  }

  /**
   * Each molecule holds its localizations: ThunderSTORM shows them on a double click, and fails
   * without them.
   */
  static ThunderStormRows ofMolecules(Result result, List<?> localizations) {
    // Version 1.3's Merge shows one error box per row for a column that it does not know.
    boolean isOld = uncertaintyName().equals("uncertainty");
    double[] owners = result.inRole(Role.LOCALIZATIONS).view("molecule");
    return Foreign.guarded(
        () -> {
          ThunderStormRows made = new ThunderStormRows(withSpotShape(result), isOld);
          Method addDetection = made.molecule.getMethod("addDetection", made.molecule);
          for (int row = 0; row < owners.length; row++) {
            if (owners[row] > 0) {
              addDetection.invoke(made.rows.get((int) owners[row] - 1), localizations.get(row));
            }
          }
          return made;
        });
  }

  /** Merge needs these columns for its uncertainty. Like it, we sum bkgstd and average the rest. */
  private static Table withSpotShape(Result result) {
    Table molecules = result.inRole(Role.MOLECULES);
    Table localizations = result.inRole(Role.LOCALIZATIONS);
    double[] owners = localizations.view("molecule");
    double[] detections = molecules.view("detections");
    List<String> names = new ArrayList<>(molecules.getNames());
    List<double[]> columns = new ArrayList<>();
    names.forEach(name -> columns.add(molecules.view(name)));
    for (int column = 0; column < localizations.getNames().size(); column++) {
      String header = localizations.getNames().get(column);
      if (header.matches("(" + SPOT_SHAPE + ")( \\[.*)?") && localizations.isNumeric(column)) {
        double[] values = localizations.view(column);
        double[] merged = new double[detections.length];
        boolean isSummed = header.startsWith("bkgstd");
        for (int row = 0; row < owners.length; row++) {
          int owner = (int) owners[row] - 1;
          if (owner >= 0) {
            merged[owner] += isSummed ? values[row] : values[row] / detections[owner];
          }
        }
        names.add(header);
        columns.add(merged);
      }
    }
    return Table.holding(names, columns);
  }

  /** The only name under which the installed version renders with it. */
  private static String uncertaintyName() {
    Class<?> labels = Foreign.find(DESCRIPTOR + "$Fitting");
    Object name = Foreign.field(labels, "LABEL_UNCERTAINTY_XY");
    return (String) (name != null ? name : Foreign.field(labels, "LABEL_THOMPSON"));
  }
}
