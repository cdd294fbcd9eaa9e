package unblink;

import ij.IJ;
import ij.io.DirectoryChooser;
import ij.io.OpenDialog;
import java.awt.Component;
import java.io.File;
import java.util.Locale;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.filechooser.FileNameExtensionFilter;

/** Asks where to save. Each question throws a cancellation if the user backs out. */
final class Saving {
  private Saving() {}

  static String askForFolder(String title) {
    String folder = new DirectoryChooser(title).getDirectory();
    if (folder == null) {
      throw UnblinkException.cancelled();
    }
    return folder;
  }

  /** The owner may be null. */
  static String askForFigure(Component owner, String tableName) {
    return Swing.get(
        () -> {
          JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
          chooser.setDialogTitle("Save figure");
          chooser.setAcceptAllFileFilterUsed(false);
          chooser.addChoosableFileFilter(new FileNameExtensionFilter("PDF", "pdf"));
          chooser.addChoosableFileFilter(new FileNameExtensionFilter("SVG", "svg"));
          String stem = tableName.replaceFirst("\\.\\w+$", "").replaceAll("[^\\p{L}\\p{N}-]+", "_");
          chooser.setSelectedFile(new File(stem + "-figure"));
          if (chooser.showSaveDialog(owner != null ? owner : IJ.getInstance())
              != JFileChooser.APPROVE_OPTION) {
            throw UnblinkException.cancelled();
          }
          OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
          String path = chooser.getSelectedFile().getPath().replace(File.separatorChar, '/');
          if (!path.toLowerCase(Locale.ROOT).matches("(?s).*\\.(pdf|svg)")) {
            path += "." + chooser.getFileFilter().getDescription().toLowerCase(Locale.ROOT);
          }
          if (!mayReplace(owner, new File(path), "the file " + path)) {
            throw UnblinkException.cancelled();
          }
          return path;
        });
  }

  /** True without asking if there is no such file. */
  static boolean mayReplace(Component owner, File file, String what) {
    String question = "Replace " + what.replace('\n', ' ') + "?";
    return !file.exists()
        || Swing.get(
                () ->
                    JOptionPane.showConfirmDialog(
                        owner, question, "Replace?", JOptionPane.YES_NO_OPTION))
            == JOptionPane.YES_OPTION;
  }
}
