package unblink;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JFileChooser;
import javax.swing.JPanel;

/**
 * A drop-down list of what is there to choose from, with words for people and values for macros.
 */
final class Picker {
  /** Marks a file among open tables. */
  static final String FILE = "\0";

  /** What a Browse button looks for. */
  enum Browse {
    FILE,
    NEW_FILE,
    FOLDER
  }

  private final JComboBox<String> list;
  private final List<String> values = new ArrayList<>();

  private Picker(OptionSpec spec) {
    list = Field.named(new JComboBox<>(), spec.key);
    // Long titles must not widen the dialog.
    list.setPrototypeDisplayValue("Go on from Unblink analyze: cell.csv");
  }

  static Field ofChoices(OptionSpec spec) {
    Picker picker = new Picker(spec);
    spec.choices.forEach(choice -> picker.add(spec.labelOf(choice), choice));
    return picker.field();
  }

  static Field ofTables(OptionSpec spec, boolean isNeeded) {
    Picker picker = new Picker(spec);
    if (!isNeeded) {
      picker.add("As in the layout", "");
    }
    if (ThunderStorm.isOpen()) {
      picker.add("ThunderSTORM's table", ThunderStorm.NAME);
    }
    ImageJTables.open()
        .forEach(
            (title, table) -> {
              if (ImageJTables.hasPositions(table)) {
                picker.add("Table: " + title, title);
              }
            });
    if (picker.values.isEmpty()) {
      picker.add("No table is open", "");
    }
    if (isNeeded) {
      OpenResults.titles().forEach(title -> picker.add("Go on from " + title, title));
    }
    return picker.withFiles(spec, FILE);
  }

  static Field ofRegions(OptionSpec spec) {
    Picker picker = new Picker(spec);
    picker.add("None", "");
    List<ImagePlus> holders = Selections.holders();
    if (!holders.isEmpty()) {
      picker.add(
          "Selection on " + (holders.size() == 1 ? holders.get(0).getTitle() : "one of the images"),
          Selections.CURRENT);
    }
    List<Roi> entries = Selections.inManager();
    if (entries.size() > 1) {
      picker.add("All " + entries.size() + " in the ROI Manager", Selections.MANAGER);
    }
    entries.forEach(
        roi ->
            picker.add("ROI Manager: " + roi.getName(), Selections.MANAGER_ENTRY + roi.getName()));
    return picker.withFiles(spec, "");
  }

  static Field ofImages(OptionSpec spec) {
    Picker picker = new Picker(spec);
    picker.add("Automatic", "");
    Selections.images()
        .forEach(image -> picker.add("Image: " + image.getTitle(), image.getTitle()));
    return picker.field();
  }

  static Field ofDestinations(OptionSpec spec) {
    Picker picker = new Picker(spec);
    picker.add("Automatic", "auto");
    if (ThunderStorm.isInstalled()) {
      picker.add("ThunderSTORM's table", ThunderStorm.NAME.toLowerCase(Locale.ROOT));
    }
    picker.add("An ImageJ table", "imagej");
    picker.add("Not shown", Request.NONE);
    return picker.field();
  }

  static Field withBrowse(Field field, Consumer<String> chosen, OptionSpec spec, Browse kind) {
    JButton browse =
        Field.named(
            new JButton(kind == Browse.FOLDER ? "Folder..." : "File..."), spec.key + ".browse");
    browse.addActionListener(
        click -> {
          JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
          chooser.setDialogTitle(spec.label);
          chooser.setFileSelectionMode(
              kind == Browse.FOLDER ? JFileChooser.DIRECTORIES_ONLY : JFileChooser.FILES_ONLY);
          int answer =
              kind == Browse.FILE ? chooser.showOpenDialog(browse) : chooser.showSaveDialog(browse);
          if (answer == JFileChooser.APPROVE_OPTION) {
            OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
            chosen.accept(chooser.getSelectedFile().getPath().replace(File.separatorChar, '/'));
          }
        });
    JPanel row = new JPanel(new BorderLayout(6, 0));
    row.add(field.control);
    row.add(browse, BorderLayout.EAST);
    return new Field(row, field.value, field.setValue);
  }

  /** Every label begins with our own words, since Swing would take a leading "<html>" as markup. */
  private void add(String label, String value) {
    if (!values.contains(value)) {
      values.add(value);
      list.addItem(label);
    }
  }

  /** A value that is not on offer, as a remembered one may not be, picks the first. */
  private Field field() {
    return new Field(
        list,
        () -> values.get(list.getSelectedIndex()),
        value -> list.setSelectedIndex(Math.max(0, values.indexOf(value))));
  }

  private Field withFiles(OptionSpec spec, String mark) {
    Field plain = field();
    Consumer<String> choose =
        value -> {
          File file = new File(value.substring(value.startsWith(mark) ? mark.length() : 0));
          if (value.startsWith(mark) && file.isFile()) {
            add("File: " + file.getName(), value);
          }
          plain.setValue.accept(value);
        };
    return withBrowse(
        new Field(list, plain.value, choose),
        path -> choose.accept(mark + path),
        spec,
        Browse.FILE);
  }
}
