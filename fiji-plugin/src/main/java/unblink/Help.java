package unblink;

import ij.IJ;
import ij.gui.GUI;
import java.awt.Window;
import java.util.Scanner;
import java.util.stream.Collectors;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;

/** A guide that needs no internet: a fixed page, and the options from their declarations. */
final class Help {
  private Help() {}

  /** With an analysis, only that one's options. */
  static void show(Window owner, Analysis analysis) {
    if (IJ.getInstance() == null) {
      throw UnblinkException.badData("the help needs ImageJ's window");
    }
    String page =
        "<html><body style='margin:10px'>" + (analysis == null ? guide() : options(analysis));
    open(owner, page);
  }

  static void showReadingGuide(Window owner) {
    open(owner, "<html><body style='margin:10px'>" + Wire.text(Core.readingGuide()));
  }

  private static void open(Window owner, String page) {
    Swing.run(
        () -> {
          JEditorPane text = new JEditorPane("text/html", page);
          text.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
          text.setEditable(false);
          text.setCaretPosition(0);
          JDialog window = new JDialog(owner, "Unblink help");
          window.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
          window.add(new JScrollPane(text));
          window.setSize(720, 600);
          GUI.centerOnImageJScreen(window);
          window.setVisible(true);
        });
  }

  private static String guide() {
    StringBuilder html = new StringBuilder("<h1>Unblink " + Unblink.version() + "</h1>");
    try (Scanner page = new Scanner(Help.class.getResourceAsStream("help.html"), "UTF-8")) {
      html.append(page.useDelimiter("\\A").next());
    }
    html.append(Wire.text(Core.readingGuide()));
    Analysis.catalogue().values().forEach(analysis -> html.append(options(analysis)));
    return html.toString();
  }

  private static String options(Analysis analysis) {
    StringBuilder html = new StringBuilder();
    html.append("<h2>")
        .append(analysis.title())
        .append(" (")
        .append(analysis.name)
        .append(")</h2><p>")
        .append(analysis.summary);
    html.append(
        "</p><table><tr><th align=left>Option<th align=left>Macro key<th align=left>Meaning");
    for (OptionSpec spec : Request.specsOf(analysis)) {
      html.append("<tr valign=top><td>").append(spec.labelWithUnit());
      html.append("<td><code>").append(spec.key).append("</code><td>").append(spec.help);
      if (!spec.choices.isEmpty()) {
        html.append(" Choices: ")
            .append(spec.choices.stream().map(spec::labelOf).collect(Collectors.joining("; ")))
            .append('.');
      }
    }
    return html.append("</table>").toString();
  }
}
