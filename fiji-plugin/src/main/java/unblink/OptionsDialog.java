package unblink;

import ij.IJ;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.awt.event.KeyEvent;
import java.io.File;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.Timer;

/** Asks for an analysis's options. It stays open until they are valid. */
final class OptionsDialog {
  private static final Color ERROR = new Color(0xC62828);

  private final Form form;
  private final JDialog dialog;
  private final JTabbedPane tabs = new JTabbedPane();
  private final JTextArea hint = Field.named(new JTextArea(3, 40), "hint");
  private final JLabel summary;
  private final FormPage basic;
  private final FormPage advanced;
  private Request accepted;

  private OptionsDialog(Form form) {
    this.form = form;
    Analysis analysis = form.analysis;
    dialog =
        new JDialog(
            IJ.getInstance(), "Unblink " + analysis.name, Dialog.ModalityType.APPLICATION_MODAL);
    dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
    summary = new JLabel(analysis.summary);
    List<OptionSpec> basics =
        form.fields.keySet().stream().filter(spec -> !spec.advanced).collect(Collectors.toList());
    basic = new FormPage(form, Collections.singletonMap("", basics), this::explain);
    advanced = new FormPage(form, form.sections(), this::explain);
    tabs.addTab("Basic", basic.page);
    tabs.addTab("Advanced", advanced.page);
    hint.setText("Click in a field to see what it is for.");
    hint.setLineWrap(true);
    hint.setWrapStyleWord(true);
    hint.setEditable(false);
    hint.setFocusable(false);
    hint.setOpaque(false);
    hint.setBorder(null);
    JPanel bottom = new JPanel(new BorderLayout(0, 4));
    bottom.add(hint);
    bottom.add(buttons(), BorderLayout.SOUTH);
    JPanel content = new JPanel(new BorderLayout(0, 8));
    content.setBorder(BorderFactory.createEmptyBorder(10, 10, 10, 10));
    content.add(summary, BorderLayout.NORTH);
    content.add(tabs);
    content.add(bottom, BorderLayout.SOUTH);
    dialog.setContentPane(content);
    content.registerKeyboardAction(
        press -> dialog.dispose(),
        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
        JComponent.WHEN_IN_FOCUSED_WINDOW);
  }

  /** Throws a cancellation if the user backs out. The table's title may be null. */
  static Request ask(Analysis analysis, String chosenTable) {
    return ask(Swing.get(() -> new Form(analysis, chosenTable)));
  }

  static Request ask(Form form) {
    Request request = Swing.get(() -> new OptionsDialog(form).show());
    if (request == null) {
      throw UnblinkException.cancelled();
    }
    return request;
  }

  private Request show() {
    // The fields are of many kinds, and none says when its value changes.
    Timer counter = new Timer(200, tick -> refresh());
    refresh();
    counter.start();
    dialog.pack();
    dialog.setSize(
        dialog.getWidth(),
        Math.min(dialog.getHeight(), GUI.getMaxWindowBounds(IJ.getInstance()).height));
    GUI.centerOnImageJScreen(dialog);
    dialog.setVisible(true);
    counter.stop();
    return accepted;
  }

  private void refresh() {
    Set<OptionSpec> hidden = form.hidden();
    basic.refresh(hidden);
    tabs.setTitleAt(1, "Advanced" + FormPage.counted(advanced.refresh(hidden)));
  }

  private void explain(Component control, OptionSpec spec) {
    if (control instanceof JComponent) {
      ((JComponent) control).setToolTipText(spec.help);
      for (Component part : ((Container) control).getComponents()) {
        explain(part, spec);
      }
    }
    control.addFocusListener(
        new FocusAdapter() {
          @Override
          public void focusGained(FocusEvent event) {
            say(spec.help, summary.getForeground());
          }
        });
  }

  private void say(String text, Color color) {
    hint.setText(text);
    hint.setForeground(color);
  }

  private JComponent buttons() {
    Box row = Box.createHorizontalBox();
    row.add(Swing.button("Help", null, () -> Help.show(dialog, form.analysis)));
    row.add(Box.createHorizontalStrut(6));
    row.add(Swing.button("Defaults", null, form::resetToDefaults));
    row.add(Box.createHorizontalGlue());
    row.add(Swing.button("Cancel", null, dialog::dispose));
    row.add(Box.createHorizontalStrut(6));
    JButton ok = Swing.button("OK", null, this::accept);
    row.add(ok);
    dialog.getRootPane().setDefaultButton(ok);
    return row;
  }

  private void accept() {
    try {
      Request request = form.request();
      if (mayWrite(request.get(Request.OUT))) {
        form.remember(request);
        accepted = request;
        dialog.dispose();
      }
    } catch (UnblinkException problem) {
      showProblem(problem.getMessage());
    }
  }

  private void showProblem(String message) {
    Labels labels = new Labels(form.analysis);
    OptionSpec spec = form.spec(labels.subjectOf(message));
    if (spec != null) {
      tabs.setSelectedIndex(spec.advanced ? 1 : 0);
      (spec.advanced ? advanced : basic).reveal(spec);
    }
    dialog.getRootPane().getDefaultButton().requestFocusInWindow();
    String shown = labels.respell(message);
    say(Character.toUpperCase(shown.charAt(0)) + shown.substring(1) + ".", ERROR);
  }

  /** The place is remembered, and so is easily used twice by mistake. */
  private boolean mayWrite(String out) {
    return out == null
        || Saving.mayReplace(
            dialog,
            form.analysis.writesOneTable ? new File(out) : new File(out, "result.json"),
            "the earlier results in " + out);
  }
}
