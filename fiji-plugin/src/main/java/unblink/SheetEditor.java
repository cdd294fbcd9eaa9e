package unblink;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.io.File;
import java.util.Collections;
import java.util.function.Consumer;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.SwingUtilities;
import javax.swing.table.DefaultTableCellRenderer;

/** The sheet of a batch as a table to type in, with the buttons that fill it. */
final class SheetEditor {
  final Sheet sheet = new Sheet();
  final JPanel panel = new JPanel(new BorderLayout(0, 4));

  private final JTable table;

  /** Each button's work goes through the guard, which shows a failure. */
  SheetEditor(Consumer<Runnable> guard) {
    table =
        new JTable(sheet) {
          private static final long serialVersionUID = 1;

          /** What is typed goes into all selected rows. */
          @Override
          public void setValueAt(Object value, int row, int column) {
            for (int each :
                isRowSelected(row) && column > 0 ? getSelectedRows() : new int[] {row}) {
              super.setValueAt(value, each, column);
            }
          }
        };
    table.setName("rows");
    table.putClientProperty("terminateEditOnFocusLost", true);
    table.setDefaultRenderer(Object.class, new NameRenderer());
    table.getTableHeader().setReorderingAllowed(false);
    table.setPreferredScrollableViewportSize(new Dimension(780, 220));
    sheet.addTableModelListener(
        change ->
            SwingUtilities.invokeLater(
                () -> table.getColumnModel().getColumn(0).setPreferredWidth(260)));
    JPanel buttons = new JPanel(new FlowLayout(FlowLayout.LEFT, 2, 0));
    buttons.add(
        Swing.button(
            "Add folder...",
            "All tables in and below it. Its subfolders name the conditions.",
            () -> guard.accept(() -> addFrom(JFileChooser.DIRECTORIES_ONLY))));
    buttons.add(
        Swing.button(
            "Add sheet...",
            "The rows of a CSV file with the column table.",
            () -> guard.accept(() -> addFrom(JFileChooser.FILES_ONLY))));
    buttons.add(
        Swing.button(
            "Add ROI Manager...",
            "Each entry as a region of one table.",
            () -> guard.accept(this::addManager)));
    buttons.add(
        Swing.button("Remove", "The selected rows.", () -> sheet.remove(table.getSelectedRows())));
    buttons.add(
        Swing.button(
            "Clear",
            "All rows.",
            () -> {
              table.selectAll();
              sheet.remove(table.getSelectedRows());
            }));
    panel.add(buttons, BorderLayout.NORTH);
    panel.add(new JScrollPane(table));
  }

  void finishTyping() {
    if (table.isEditing()) {
      table.getCellEditor().stopCellEditing();
    }
  }

  private void addFrom(int mode) {
    JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
    chooser.setDialogTitle("Add to the batch");
    chooser.setFileSelectionMode(mode);
    if (chooser.showOpenDialog(panel) == JFileChooser.APPROVE_OPTION) {
      OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
      sheet.addDraft(Sheet.draft(chooser.getSelectedFile().getPath()));
    }
  }

  private void addManager() {
    Analysis analysis = Analysis.named("analyze");
    Selections.find("roi", Selections.MANAGER, null); // Better to fail before the question.
    Field source = Field.of(analysis, Request.specsOf(analysis).get(0));
    Object[] kinds = {"Different cells", "Parts of one cell", "Cancel"};
    int kind =
        JOptionPane.showOptionDialog(
            panel,
            new Object[] {"Of which table are the entries, and what are they?", source.control},
            "Add ROI Manager",
            JOptionPane.DEFAULT_OPTION,
            JOptionPane.PLAIN_MESSAGE,
            null,
            kinds,
            kinds[0]);
    String chosen = source.value.get();
    if (kind != 0 && kind != 1 || chosen.isEmpty()) {
      return;
    }
    boolean isFile = chosen.startsWith(Picker.FILE);
    Request request =
        new Request(
            analysis,
            Collections.singletonMap(
                isFile ? Request.INPUT : Request.TABLE,
                isFile ? chosen.substring(Picker.FILE.length()) : chosen));
    sheet.addSelections(request, Selections.inManager(), kind == 0);
  }

  /** A path shows by its last part, and no text is taken for markup. */
  private static final class NameRenderer extends DefaultTableCellRenderer {
    private static final long serialVersionUID = 1;

    NameRenderer() {
      putClientProperty("html.disable", true);
    }

    @Override
    public Component getTableCellRendererComponent(
        JTable table, Object value, boolean isSelected, boolean hasFocus, int row, int column) {
      File file = new File(String.valueOf(value));
      JComponent cell =
          (JComponent)
              super.getTableCellRendererComponent(
                  table,
                  file.isAbsolute() ? file.getName() : value,
                  isSelected,
                  hasFocus,
                  row,
                  column);
      cell.setToolTipText(file.isAbsolute() ? file.getPath() : null);
      return cell;
    }
  }
}
