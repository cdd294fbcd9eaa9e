package unblink;

import ij.WindowManager;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Converts to and from ImageJ's results tables. */
final class ImageJTables {
  static final String ESTIMATES = "Unblink estimates";

  private ImageJTables() {}

  /** Those with rows, by title. */
  static Map<String, ResultsTable> open() {
    Map<String, ResultsTable> tables = new LinkedHashMap<>();
    for (Frame frame : WindowManager.getNonImageWindows()) {
      if (frame instanceof TextWindow) {
        tables.put(frame.getTitle(), ((TextWindow) frame).getResultsTable());
      }
    }
    // With no display, and in batch mode, the Results table has no window.
    tables.put("Results", ResultsTable.getResultsTable());
    tables.values().removeIf(table -> table == null || table.size() == 0);
    return tables;
  }

  /** Whether a dialog should offer the table. */
  static boolean hasPositions(ResultsTable table) {
    return Arrays.stream(table.getHeadings()).anyMatch(name -> name.matches("(?i)\\W*x(\\b|_).*"));
  }

  static Table read(ResultsTable table) {
    List<String> names = new ArrayList<>();
    List<Object> columns = new ArrayList<>();
    if (table.size() > 0 && table.getLabel(0) != null) {
      names.add("Label");
      columns.add(Cells.copyOf("Label", rows(table).mapToObj(table::getLabel).toArray()));
    }
    for (int column = 0; column <= table.getLastColumn(); column++) {
      if (table.columnExists(column)) {
        names.add(table.getColumnHeading(column));
        columns.add(cells(table, column));
      }
    }
    return Table.holding(names, columns);
  }

  private static IntStream rows(ResultsTable table) {
    return IntStream.range(0, table.size());
  }

  /** Where a cell holds text, ImageJ has NaN for its number. Its text for a number is rounded. */
  private static Object cells(ResultsTable table, int column) {
    double[] numbers = table.getColumnAsDoubles(column);
    if (rows(table)
        .allMatch(row -> !Double.isNaN(numbers[row]) || text(table, column, row).isEmpty())) {
      return numbers;
    }
    return rows(table)
        .mapToObj(
            row -> Double.isNaN(numbers[row]) ? text(table, column, row) : Texts.of(numbers[row]))
        .toArray(String[]::new);
  }

  private static String text(ResultsTable table, int column, int row) {
    String text = table.getStringValue(column, row);
    return text == null || text.equals("NaN") ? "" : text;
  }

  static ResultsTable of(Table table) {
    ResultsTable copy = new ResultsTable();
    // The digits that molecules have, so that saving the table rounds nothing.
    copy.setPrecision(4);
    for (int column = 0; column < table.getNames().size(); column++) {
      String heading = table.getNames().get(column);
      while (copy.columnExists(heading)) {
        heading += "'";
      }
      if (table.isNumeric(column)) {
        copy.setValues(heading, table.view(column));
      } else {
        String[] texts = table.texts(column);
        for (int row = 0; row < texts.length; row++) {
          copy.setValue(heading, row, texts[row]);
        }
      }
    }
    return copy;
  }

  /** For reading on the left, and for macros on the right. */
  static ResultsTable ofEstimates(Map<String, Estimate> estimates) {
    ResultsTable table = new ResultsTable();
    // ImageJ's sign for scientific notation: a density per square nanometre is tiny.
    table.setPrecision(-6);
    estimates.forEach(
        (name, estimate) -> {
          table.incrementCounter();
          table.addValue("Quantity", estimate.label());
          table.addValue("Estimate", estimate.forReading().get(0));
          table.addValue("95% interval", estimate.forReading().get(1));
          table.addValue("name", name);
          table.addValue("value", estimate.getValue());
          table.addValue("low", estimate.getLow());
          table.addValue("high", estimate.getHigh());
          table.addValue("unit", estimate.getUnit());
        });
    return table;
  }
}
