package unblink;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JToggleButton;

/** A tab of a dialog: fields under headings that fold, of which only those show that apply. */
final class FormPage {
  final JScrollPane page;

  private final Form form;
  private final Map<String, List<OptionSpec>> sections;
  private final Map<String, JToggleButton> headings = new LinkedHashMap<>();
  private final Map<OptionSpec, JLabel> labels = new LinkedHashMap<>();

  /** A section whose heading is empty is always open. Each label and control goes to explain. */
  FormPage(
      Form form,
      Map<String, List<OptionSpec>> sections,
      BiConsumer<JComponent, OptionSpec> explain) {
    this.form = form;
    this.sections = sections;
    JPanel grid = new JPanel(new GridBagLayout());
    grid.setBorder(BorderFactory.createEmptyBorder(6, 4, 6, 4));
    GridBagConstraints place = new GridBagConstraints();
    place.insets = new Insets(2, 4, 2, 4);
    place.fill = GridBagConstraints.HORIZONTAL;
    sections.forEach(
        (heading, specs) -> {
          place.gridy++;
          place.gridwidth = 2;
          place.weightx = 1;
          grid.add(heading(heading, specs.stream().anyMatch(form::isSet)), place);
          place.gridwidth = 1;
          for (OptionSpec spec : specs) {
            JComponent control = form.fields.get(spec).control;
            JLabel label = new JLabel(spec.labelWithUnit(), JLabel.RIGHT);
            label.setLabelFor(control);
            labels.put(spec, label);
            explain.accept(label, spec);
            explain.accept(control, spec);
            place.gridy++;
            place.weightx = 0;
            grid.add(label, place);
            place.weightx = 1;
            grid.add(control, place);
          }
        });
    JPanel top = new JPanel(new BorderLayout());
    top.add(grid, BorderLayout.NORTH);
    page =
        new JScrollPane(
            top, JScrollPane.VERTICAL_SCROLLBAR_AS_NEEDED, JScrollPane.HORIZONTAL_SCROLLBAR_NEVER);
    page.setBorder(null);
    page.getVerticalScrollBar().setUnitIncrement(16);
    // Measured while all fields show, so that none widens the dialog later.
    Dimension size = grid.getPreferredSize();
    size.width += page.getVerticalScrollBar().getPreferredSize().width;
    size.height = sections.containsKey("") ? size.height : Math.min(size.height, 300);
    page.setPreferredSize(size);
  }

  private JToggleButton heading(String heading, boolean isOpen) {
    JToggleButton button =
        Field.named(new JToggleButton(heading, isOpen || heading.isEmpty()), heading);
    button.setHorizontalAlignment(JToggleButton.LEFT);
    button.setFont(button.getFont().deriveFont(Font.BOLD));
    button.setContentAreaFilled(false);
    button.setBorder(BorderFactory.createEmptyBorder(4, 0, 2, 0));
    button.addActionListener(click -> refresh(form.hidden()));
    headings.put(heading, button);
    return button;
  }

  static String counted(long set) {
    return set == 0 ? "" : " (" + set + " set)";
  }

  /** Returns how many of its options are set. */
  long refresh(Set<OptionSpec> hidden) {
    sections.forEach(
        (heading, specs) -> {
          JToggleButton button = headings.get(heading);
          button.setVisible(!heading.isEmpty() && !hidden.containsAll(specs));
          button.setText(
              (button.isSelected() ? "▾ " : "▸ ")
                  + heading
                  + counted(specs.stream().filter(form::isSet).count()));
          for (OptionSpec spec : specs) {
            boolean shows = button.isSelected() && !hidden.contains(spec);
            labels.get(spec).setVisible(shows);
            form.fields.get(spec).control.setVisible(shows);
          }
        });
    return labels.keySet().stream().filter(form::isSet).count();
  }

  /** Brings a field of this page into view. */
  void reveal(OptionSpec spec) {
    sections.forEach(
        (heading, specs) -> {
          if (specs.contains(spec)) {
            headings.get(heading).setSelected(true);
          }
        });
    refresh(form.hidden());
    page.validate();
    JComponent control = form.fields.get(spec).control;
    control.scrollRectToVisible(new Rectangle(control.getSize()));
  }
}
