package unblink;

import ij.IJ;
import ij.Prefs;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dialog;
import java.awt.GridLayout;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import unblink.OptionSpec.Kind;

/** Asks for a batch. It stays open until the plan is sound, and comes back with the last one. */
final class BatchDialog {
  private static final String REMEMBERED = "unblink.batch.";

  private final JDialog dialog =
      new JDialog(IJ.getInstance(), "Unblink batch", Dialog.ModalityType.APPLICATION_MODAL);
  private final JTextArea hint =
      Field.named(
          Swing.paragraph(
              "Give each table its condition. The first is the reference. Rows with one cell are"
                  + " parts of it, and a place is where in the cell. Select several rows to type"
                  + " into all. A stopped batch goes on when you run it again."),
          "hint");
  private final SheetEditor editor = new SheetEditor(this::guarded);
  private final List<Analysis> offered = new ArrayList<>(Analysis.catalogue().values());
  private final JComboBox<String> analyses = Field.named(new JComboBox<>(), BatchRequest.ANALYSIS);
  private final JLabel shownOptions = Field.named(new JLabel(), "options");
  private final Map<String, Field> fields = new LinkedHashMap<>();
  private final JPanel labels = new JPanel(new GridLayout(0, 1, 0, 3));
  private final JPanel controls = new JPanel(new GridLayout(0, 1, 0, 3));
  private Map<String, String> options;
  private BatchRequest accepted;

  private BatchDialog() {
    offered.removeIf(analysis -> !analysis.has("roi") || !analysis.needsTable);
    offered.forEach(analysis -> analyses.addItem(analysis.title()));
    analyses.addActionListener(choice -> showOptions(Form.forBatch(analysis()).request()));
    String last = Prefs.get(REMEMBERED + BatchRequest.ANALYSIS, "analyze");
    analyses.setSelectedIndex(Math.max(offered.indexOf(Analysis.catalogue().get(last)), 0));
    shownOptions.putClientProperty("html.disable", true);
    addRow("Analysis", analyses);
    JPanel row = new JPanel(new BorderLayout(6, 0));
    row.add(shownOptions);
    row.add(
        Swing.button("Options...", "For all tables.", () -> guarded(this::askForOptions)),
        BorderLayout.EAST);
    addRow("Options", row);
    add(
        BatchRequest.PRIMARY,
        "Primary estimate",
        Kind.TEXT,
        "The one that answers your question, chosen beforehand. By default clustering_strength.");
    add(
        BatchRequest.COMPARISONS,
        "Comparisons",
        Kind.TEXT,
        "As: mutant vs control; rescue vs mutant. By default each is compared with the first.");
    add(
        BatchRequest.POOL_KINETICS,
        "Pool the blinking",
        Kind.SWITCH,
        "Fit one set of rates to all tables, so that sparse ones borrow from the rest.");
    add(Request.OUT, "Save in", Kind.FILE, "The folder for all results.");
    layOut();
    String sheet = Prefs.get(REMEMBERED + BatchRequest.SHEET, "");
    if (new File(sheet).isFile()) {
      guarded(() -> editor.sheet.addDraft(Sheet.draft(sheet)));
    }
  }

  /** Throws a cancellation if the user backs out. */
  static BatchRequest ask() {
    BatchRequest request =
        Swing.get(
            () -> {
              BatchDialog asking = new BatchDialog();
              asking.dialog.setVisible(true);
              return asking.accepted;
            });
    if (request == null) {
      throw UnblinkException.cancelled();
    }
    return request;
  }

  private void add(String key, String label, Kind kind, String help) {
    Field field = Field.of(offered.get(0), new OptionSpec(key, label, kind, help, ""));
    field.setValue.accept(Prefs.get(REMEMBERED + key, ""));
    field.control.setToolTipText(help);
    fields.put(key, field);
    addRow(label, field.control);
  }

  private void addRow(String label, JComponent control) {
    JLabel name = new JLabel(label, JLabel.RIGHT);
    name.setLabelFor(control);
    labels.add(name);
    controls.add(control);
  }

  private void layOut() {
    hint.setOpaque(false);
    hint.setFocusable(false);
    hint.setRows(3);
    JPanel bottom = new JPanel(new BorderLayout(8, 4));
    bottom.add(labels, BorderLayout.WEST);
    bottom.add(controls);
    JPanel last = new JPanel(new BorderLayout());
    last.add(hint);
    last.add(
        Swing.bar(
            Swing.button("Help", null, () -> Help.show(dialog, null)),
            Swing.button("Cancel", null, dialog::dispose),
            Swing.button("OK", null, () -> guarded(this::accept))),
        BorderLayout.SOUTH);
    bottom.add(last, BorderLayout.SOUTH);
    JPanel content = new JPanel(new BorderLayout(0, 8));
    content.setBorder(BorderFactory.createEmptyBorder(10, 10, 6, 10));
    content.add(editor.panel);
    content.add(bottom, BorderLayout.SOUTH);
    dialog.setContentPane(content);
    dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
    dialog.pack();
    GUI.centerOnImageJScreen(dialog);
  }

  private Analysis analysis() {
    return offered.get(analyses.getSelectedIndex());
  }

  private void askForOptions() {
    showOptions(OptionsDialog.ask(Form.forBatch(analysis())));
  }

  private void showOptions(Request chosen) {
    options = chosen.values;
    shownOptions.setText(
        options.isEmpty() ? "The defaults, with no frame rate" : MacroOptions.format(options));
  }

  private void guarded(Runnable work) {
    UnblinkException failure = Failures.of(work);
    if (failure != null && failure.getKind() != UnblinkException.Kind.CANCELLED) {
      String message = failure.getMessage().replaceFirst("^out ", "Save in ");
      hint.setText(Character.toUpperCase(message.charAt(0)) + message.substring(1) + ".");
      hint.setForeground(new Color(0xC62828));
    }
  }

  private void accept() {
    editor.finishTyping();
    Map<String, String> values = new LinkedHashMap<>();
    values.put(BatchRequest.ANALYSIS, analysis().name);
    values.putAll(options);
    fields.forEach((key, field) -> values.put(key, field.value.get()));
    values.values().removeIf(value -> value.isEmpty() || value.equals("false"));
    String out = new BatchRequest(values).get(Request.OUT);
    values.put(BatchRequest.SHEET, editor.sheet.save(out, options, null));
    BatchRequest request = new BatchRequest(values);
    List<String> warnings = request.plan();
    String question = Texts.wrapped("Take care. " + String.join("\n", warnings)) + "\nGo on?";
    if (!warnings.isEmpty()
        && JOptionPane.showConfirmDialog(dialog, question, "Go on?", JOptionPane.YES_NO_OPTION)
            != JOptionPane.YES_OPTION) {
      return;
    }
    fields.keySet().forEach(key -> Prefs.set(REMEMBERED + key, values.get(key)));
    Prefs.set(REMEMBERED + BatchRequest.ANALYSIS, analysis().name);
    Prefs.set(REMEMBERED + BatchRequest.SHEET, request.get(BatchRequest.SHEET));
    accepted = request;
    dialog.dispose();
  }
}
