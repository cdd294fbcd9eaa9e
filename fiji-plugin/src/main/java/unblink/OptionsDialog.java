package unblink;

import ij.IJ;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.awt.event.KeyEvent;
import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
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
  private Request accepted;

  private OptionsDialog(Analysis analysis) {
    form = new Form(analysis);
    dialog =
        new JDialog(
            IJ.getInstance(), "Unblink " + analysis.name, Dialog.ModalityType.APPLICATION_MODAL);
    dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
    summary = new JLabel(analysis.summary);
    tabs.addTab("Basic", page(false));
    tabs.addTab("Advanced", page(true));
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

  /** Throws a cancellation if the user backs out. */
  static Request ask(Analysis analysis) {
    Request request = Swing.get(() -> new OptionsDialog(analysis).show());
    if (request == null) {
      throw UnblinkException.cancelled();
    }
    return request;
  }

  private Request show() {
    // A remembered advanced value must never act unseen.
    Timer counter = new Timer(200, tick -> countAdvanced());
    countAdvanced();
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

  private void countAdvanced() {
    long count = form.advancedOptionsSet();
    tabs.setTitleAt(1, count == 0 ? "Advanced" : "Advanced (" + count + " set)");
  }

  /** The advanced page scrolls, so that the dialog is as small as the basic one allows. */
  private JComponent page(boolean advanced) {
    List<OptionSpec> specs =
        form.fields.keySet().stream()
            .filter(spec -> spec.advanced == advanced)
            .collect(Collectors.toList());
    JPanel grid = new JPanel(new GridBagLayout());
    grid.setBorder(BorderFactory.createEmptyBorder(6, 4, 6, 4));
    GridBagConstraints place = new GridBagConstraints();
    place.insets = new Insets(3, 4, 3, 4);
    place.fill = GridBagConstraints.HORIZONTAL;
    for (OptionSpec spec : specs) {
      JComponent control = form.fields.get(spec).control;
      JLabel label = new JLabel(spec.labelWithUnit(), JLabel.RIGHT);
      label.setLabelFor(control);
      explain(label, spec);
      explain(control, spec);
      place.gridy = specs.indexOf(spec);
      place.weightx = 0;
      grid.add(label, place);
      place.weightx = 1;
      grid.add(control, place);
    }
    JPanel top = new JPanel(new BorderLayout());
    top.add(grid, BorderLayout.NORTH);
    JScrollPane page =
        new JScrollPane(
            top, JScrollPane.VERTICAL_SCROLLBAR_AS_NEEDED, JScrollPane.HORIZONTAL_SCROLLBAR_NEVER);
    page.setBorder(null);
    page.getVerticalScrollBar().setUnitIncrement(16);
    if (advanced) {
      Dimension size = grid.getPreferredSize();
      size.setSize(
          size.width + page.getVerticalScrollBar().getPreferredSize().width,
          Math.min(size.height, 9 * size.height / specs.size()));
      page.setPreferredSize(size);
    }
    return page;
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
    row.add(button("Help", () -> Help.show(dialog, form.analysis)));
    row.add(Box.createHorizontalStrut(6));
    row.add(button("Defaults", form::resetToDefaults));
    row.add(Box.createHorizontalGlue());
    row.add(button("Cancel", dialog::dispose));
    row.add(Box.createHorizontalStrut(6));
    JButton ok = button("OK", this::accept);
    row.add(ok);
    dialog.getRootPane().setDefaultButton(ok);
    return row;
  }

  private static JButton button(String label, Runnable action) {
    JButton button = Field.named(new JButton(label), label);
    button.addActionListener(click -> action.run());
    return button;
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

  /** Messages begin with the option's key. People know it by its label. */
  private void showProblem(String message) {
    String shown = Character.toUpperCase(message.charAt(0)) + message.substring(1);
    for (OptionSpec spec : form.fields.keySet()) {
      if (message.startsWith(spec.key + " ")) {
        shown = spec.label + message.substring(spec.key.length());
        tabs.setSelectedIndex(spec.advanced ? 1 : 0);
        JComponent control = form.fields.get(spec).control;
        control.scrollRectToVisible(new Rectangle(control.getSize()));
      }
    }
    dialog.getRootPane().getDefaultButton().requestFocusInWindow();
    say(shown + ".", ERROR);
  }

  /** The place is remembered, and so is easily used twice by mistake. */
  private boolean mayWrite(String out) {
    if (out == null
        || !(form.analysis.writesOneTable ? new File(out) : new File(out, "result.json"))
            .exists()) {
      return true;
    }
    String question = "Replace the earlier results in " + out.replace('\n', ' ') + "?";
    return JOptionPane.showConfirmDialog(dialog, question, "Replace?", JOptionPane.YES_NO_OPTION)
        == JOptionPane.YES_OPTION;
  }
}
