package unblink;

import ij.gui.Roi;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.swing.table.AbstractTableModel;

/** The rows of a batch. Unlike a saved sheet, it can hold open tables and selections. */
final class Sheet extends AbstractTableModel {
  private static final long serialVersionUID = 1;
  private static final String ROI = "roi";
  private static final String CELL = "cell";

  /** The core's batch keeps this name free. */
  private static final String FOLDER = "batch_input";

  private final transient List<String> keys =
      new ArrayList<>(Arrays.asList(Request.TABLE, "condition", "treatment", "place", CELL, "day"));
  private final transient List<Row> rows = new ArrayList<>();

  /** It has a source and a selection only if it is of the ROI Manager. */
  private static final class Row {
    final Map<String, String> cells = new HashMap<>();
    Request source;
    Roi selection;
  }

  /** Adds the tables in and below a folder, or the rows of a sheet. */
  void addDraft(Table draft) {
    draft.getNames().forEach(this::addKey);
    for (int place = 0; place < draft.getRows(); place++) {
      Row row = new Row();
      for (int column = 0; column < draft.getNames().size(); column++) {
        row.cells.put(draft.getNames().get(column), draft.text(place, column));
      }
      rows.add(row);
    }
    fireTableStructureChanged();
  }

  static Table draft(String folderOrSheet) {
    Core.load();
    return new Table(Core.draftSheet(Wire.of(folderOrSheet)));
  }

  /** Adds a row for each area, on the request's table. */
  void addSelections(Request source, List<Roi> selections, boolean areCells) {
    addKey(ROI);
    for (Roi selection : Selections.areasAmong(ROI, selections, new ArrayList<>())) {
      Row row = new Row();
      row.source = source;
      row.selection = selection;
      String name = selection.getName() == null ? "selection" : selection.getName();
      String table = source.get(source.get(Request.INPUT) != null ? Request.INPUT : Request.TABLE);
      row.cells.put(Request.TABLE, table == null ? ThunderStorm.NAME : table);
      row.cells.put(ROI, name);
      boolean isTaken = rows.stream().anyMatch(other -> name.equals(other.cells.get(CELL)));
      row.cells.put(CELL, !areCells ? "1" : isTaken ? name + " " + (rows.size() + 1) : name);
      rows.add(row);
    }
    fireTableStructureChanged();
  }

  private void addKey(String key) {
    if (!keys.contains(key)) {
      keys.add(key);
    }
  }

  void remove(int... places) {
    Set<Row> removed = new HashSet<>();
    Arrays.stream(places).forEach(place -> removed.add(rows.get(place)));
    rows.removeAll(removed);
    fireTableDataChanged();
  }

  /**
   * Writes it into the folder of results, with the open tables and selections as files, so that the
   * batch can be repeated. Returns its path. The options are the analysis's.
   */
  String save(String out, Map<String, String> options, Progress progress) {
    if (rows.isEmpty()) {
      throw UnblinkException.badData(
          "there are no tables. Add a folder, a sheet or the ROI Manager");
    }
    File folder = new File(out, FOLDER).getAbsoluteFile();
    Map<Request, Input> inputs = new HashMap<>();
    List<Map<String, String>> saved = new ArrayList<>();
    for (Row row : rows) {
      Map<String, String> cells = new HashMap<>(row.cells);
      if (row.selection != null) {
        boolean isNew = !inputs.containsKey(row.source);
        Input input = inputs.computeIfAbsent(row.source, source -> Input.of(source, progress));
        if (input.isLiveInPixels() && !options.containsKey("pixel_size")) {
          cells.put("pixel_size", Texts.of(ThunderStorm.cameraPixelSize()));
        }
        if (row.source.get(Request.INPUT) == null || input.earlier != null) {
          File copy = new File(folder, fileName(input.name) + ".csv");
          if (isNew) {
            input.table.write(copy.getPath(), progress);
          }
          cells.put(Request.TABLE, copy.getPath());
        } else {
          cells.put(Request.TABLE, new File(row.source.get(Request.INPUT)).getAbsolutePath());
        }
        cells.putIfAbsent("name", fileName(input.name) + "_" + row.cells.get(ROI));
        File region = new File(folder, "region " + (saved.size() + 1) + ".geojson");
        write(region, outline(row, input, options, cells.get("pixel_size")));
        cells.put(ROI, region.getPath());
      }
      saved.add(cells);
    }
    String path = new File(folder, "sheet.csv").getPath();
    tableOf(saved).write(path, progress);
    return path;
  }

  private static String fileName(String name) {
    return name.replaceFirst("\\.\\w+$", "").replaceAll("[^\\p{L}\\p{N} -]+", "_");
  }

  private static String outline(Row row, Input input, Map<String, String> given, String pixelSize) {
    Map<String, String> options = input.reading(given);
    if (pixelSize != null && !pixelSize.isEmpty()) {
      options.put("pixel_size", pixelSize);
    }
    Regions regions =
        new Regions(
            input,
            options,
            Selections.image(row.source.get(Request.ROI_IMAGE)),
            row.source.roiOrigin());
    return regions.geoJson(ROI, Collections.singletonList(row.selection));
  }

  private static void write(File file, String text) {
    try {
      Files.createDirectories(file.getParentFile().toPath());
      Files.write(file.toPath(), Wire.of(text));
    } catch (IOException failure) {
      throw UnblinkException.badData("cannot write " + file + ": " + failure);
    }
  }

  private Table tableOf(List<Map<String, String>> saved) {
    Map<String, String[]> columns = new LinkedHashMap<>();
    List<String> names = new ArrayList<>(keys);
    saved.forEach(cells -> names.addAll(cells.keySet()));
    for (String name : names) {
      columns.computeIfAbsent(
          name,
          key -> saved.stream().map(cells -> cells.getOrDefault(key, "")).toArray(String[]::new));
    }
    return Table.holding(new ArrayList<>(columns.keySet()), new ArrayList<>(columns.values()));
  }

  @Override
  public int getRowCount() {
    return rows.size();
  }

  @Override
  public int getColumnCount() {
    return keys.size();
  }

  @Override
  public String getColumnName(int column) {
    return keys.get(column);
  }

  @Override
  public Object getValueAt(int row, int column) {
    return rows.get(row).cells.getOrDefault(keys.get(column), "");
  }

  @Override
  public boolean isCellEditable(int row, int column) {
    return rows.get(row).selection == null || column > 0 && !keys.get(column).equals(ROI);
  }

  @Override
  public void setValueAt(Object value, int row, int column) {
    if (isCellEditable(row, column)) {
      rows.get(row).cells.put(keys.get(column), value.toString().trim());
      fireTableCellUpdated(row, column);
    }
  }
}
