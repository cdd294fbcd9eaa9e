package unblink;

import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextField;

/** The control for one option. Its value is the text that a macro would give. */
final class Field {
  final JComponent control;
  final Supplier<String> value;
  final Consumer<String> setValue;

  Field(JComponent control, Supplier<String> value, Consumer<String> setValue) {
    this.control = control;
    this.value = value;
    this.setValue = setValue;
  }

  static Field of(Analysis analysis, OptionSpec spec) {
    switch (spec.kind) {
      case SWITCH:
        JCheckBox box = named(new JCheckBox(), spec.key);
        return new Field(
            box,
            () -> String.valueOf(box.isSelected()),
            text -> box.setSelected(text.equals("true")));
      case CHOICES:
        return several(spec);
      case CHOICE:
        return Picker.ofChoices(spec);
      case TABLE:
        return Picker.ofTables(spec, analysis.needsTable);
      case REGION:
        return Picker.ofRegions(spec);
      case IMAGE:
        return Picker.ofImages(spec);
      case DESTINATION:
        return Picker.ofDestinations(spec);
      case INPUT_FILE:
        Field input = typed(spec, "");
        return Picker.withBrowse(input, input.setValue, spec, Picker.Browse.FILE);
      case FILE:
        Field path = typed(spec, "");
        return Picker.withBrowse(
            path,
            path.setValue,
            spec,
            analysis.writesOneTable ? Picker.Browse.NEW_FILE : Picker.Browse.FOLDER);
      default:
        // These are never found from the table, so "auto" would promise too much.
        return typed(spec, spec.key.matches("frame_rate|channel|filter") ? "" : "auto");
    }
  }

  /** For a drop-down list, alone or beside a button. */
  void onChoice(Runnable listener) {
    Stream.concat(Stream.of(control), Arrays.stream(control.getComponents()))
        .filter(JComboBox.class::isInstance)
        .forEach(list -> ((JComboBox<?>) list).addActionListener(choice -> listener.run()));
  }

  /** The name is the option's key, for screen readers and tests. */
  static <T extends JComponent> T named(T control, String name) {
    control.setName(name);
    return control;
  }

  private static Field typed(OptionSpec spec, String whenUnset) {
    JTextField box = named(new JTextField(12), spec.key);
    return new Field(
        box,
        () -> box.getText().trim().equalsIgnoreCase(whenUnset) ? "" : box.getText().trim(),
        text -> box.setText(text.isEmpty() ? whenUnset : text));
  }

  private static Field several(OptionSpec spec) {
    boolean fitsOneLine = String.join("", spec.choices).length() < 40;
    JPanel row =
        new JPanel(fitsOneLine ? new FlowLayout(FlowLayout.LEFT, 0, 0) : new GridLayout(0, 2));
    List<JCheckBox> boxes = new ArrayList<>();
    for (String choice : spec.choices) {
      // With each name after its words, two columns would not fit a small screen.
      String words = spec.labelOf(choice).replace(" (" + choice + ")", "");
      JCheckBox box = named(new JCheckBox(words), spec.key + "." + choice);
      box.setActionCommand(choice);
      boxes.add(box);
    }
    boxes.forEach(row::add);
    return new Field(
        row,
        () -> {
          List<String> ticked =
              boxes.stream()
                  .filter(JCheckBox::isSelected)
                  .map(JCheckBox::getActionCommand)
                  .collect(Collectors.toList());
          List<String> usual = Arrays.asList(spec.defaultText.split(","));
          // The order can matter, and the default's need not be that of the boxes.
          if (ticked.size() == usual.size() && ticked.containsAll(usual)) {
            return spec.defaultText;
          }
          return ticked.isEmpty() ? Request.NONE : String.join(",", ticked);
        },
        text ->
            boxes.forEach(
                box ->
                    box.setSelected(
                        Arrays.asList(text.split(",")).contains(box.getActionCommand()))));
  }
}
