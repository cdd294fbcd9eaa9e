package unblink;

import java.awt.FontMetrics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JTable;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableRowSorter;

/** Shows a table of any length without copying it. */
final class TableView extends AbstractTableModel {
  private static final long serialVersionUID = 1;
  private static final int ROWS_MEASURED = 100;

  /** Sorting more would freeze the window. */
  private static final int MOST_SORTED = 50_000;

  private final transient Table table;

  private TableView(Table table) {
    this.table = table;
  }

  static JTable of(Table table) {
    JTable view = new JTable(new TableView(table));
    view.setAutoResizeMode(JTable.AUTO_RESIZE_OFF);
    view.setDefaultRenderer(Object.class, plainText());
    // A header is drawn by the look and feel's own label, which must not take it for markup.
    if (view.getTableHeader().getDefaultRenderer() instanceof JComponent) {
      ((JComponent) view.getTableHeader().getDefaultRenderer())
          .putClientProperty("html.disable", true);
    }
    FontMetrics font = view.getFontMetrics(view.getFont());
    view.setRowHeight(font.getHeight() + 4);
    for (int column = 0; column < view.getColumnCount(); column++) {
      int width = font.stringWidth(view.getColumnName(column));
      for (int row = 0; row < Math.min(ROWS_MEASURED, view.getRowCount()); row++) {
        width = Math.max(width, font.stringWidth((String) view.getValueAt(row, column)));
      }
      view.getColumnModel().getColumn(column).setPreferredWidth(width + 24);
    }
    if (table.getRows() <= MOST_SORTED) {
      view.setRowSorter(sorterOf(table, view));
    }
    return view;
  }

  static JTable ofEstimates(Collection<Estimate> estimates) {
    List<String[]> columns = new ArrayList<>();
    columns.add(estimates.stream().map(Estimate::label).toArray(String[]::new));
    for (int part : new int[] {0, 1}) {
      columns.add(estimates.stream().map(e -> e.forReading().get(part)).toArray(String[]::new));
    }
    return of(Table.holding(Arrays.asList("Quantity", "Estimate", "95% interval"), columns));
  }

  /** A click on a header sorts by the numbers, and not by their text. */
  private static TableRowSorter<?> sorterOf(Table table, JTable view) {
    TableRowSorter<?> sorter = new TableRowSorter<>(view.getModel());
    for (int column = 0; column < view.getColumnCount(); column++) {
      sorter.setSortable(column, table.isNumeric(column));
      sorter.setComparator(column, Comparator.<String>comparingDouble(Double::parseDouble));
    }
    return sorter;
  }

  private static DefaultTableCellRenderer plainText() {
    DefaultTableCellRenderer renderer = new DefaultTableCellRenderer();
    renderer.putClientProperty("html.disable", true);
    return renderer;
  }

  @Override
  public int getRowCount() {
    return table.getRows();
  }

  @Override
  public int getColumnCount() {
    return table.getNames().size();
  }

  @Override
  public String getColumnName(int column) {
    return table.getNames().get(column);
  }

  @Override
  public Object getValueAt(int row, int column) {
    return table.text(row, column);
  }
}
