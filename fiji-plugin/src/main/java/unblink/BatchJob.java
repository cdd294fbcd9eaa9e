package unblink;

import ij.IJ;
import ij.measure.ResultsTable;
import ij.plugin.BrowserLauncher;
import java.awt.BorderLayout;
import java.io.File;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.swing.JFrame;
import javax.swing.JScrollPane;

/** Carries out a batch, and shows its runs as they end. */
final class BatchJob {
  private static final String RUNS = "Unblink runs";

  private BatchJob() {}

  static BatchResult run(BatchRequest asked, boolean fromMenu) {
    try (StatusBar progress = new StatusBar()) {
      BatchRequest request = withFilesOnly(asked, progress);
      // The dialog has already told of them.
      if (!fromMenu) {
        request.plan().forEach(warning -> IJ.log(Texts.wrapped("Unblink batch: " + warning)));
      }
      boolean shows = IJ.getInstance() != null && request.single.shows("estimates");
      BatchResult result = request.run(shows ? growingTable() : row -> {}, progress);
      File report = new File(request.get(Request.OUT), "report.html").getAbsoluteFile();
      if (fromMenu) {
        Swing.run(() -> showAnswer(result, report));
      } else {
        IJ.log("Unblink batch\n" + Texts.wrapped(result.toString()) + "\nOpen " + report + "\n ");
      }
      return result;
    }
  }

  /** The core knows no open tables and no ROI Manager, so those become a saved sheet. */
  static BatchRequest withFilesOnly(BatchRequest request, Progress progress) {
    Request single = request.single;
    String roi = request.get("roi");
    if (!Selections.isNamedBy(roi)) {
      if (single.get(Request.TABLE) != null) {
        throw UnblinkException.badOption(
            "table is for roi=manager. Otherwise give input=[folder] or sheet=[file]");
      }
      return request;
    }
    if (!request.get(BatchRequest.SHEET).isEmpty()) {
      throw UnblinkException.badOption("give the selections of one table or a sheet, not both");
    }
    String each = request.values.getOrDefault(BatchRequest.EACH_ROI, "cell");
    if (!each.matches("cell|part")) {
      throw UnblinkException.badOption(
          "each_roi is " + Texts.quoted(each) + "; it must be cell or part");
    }
    Sheet sheet = new Sheet();
    sheet.addSelections(
        single,
        Selections.find("roi", roi, Selections.image(single.get(Request.ROI_IMAGE))),
        each.equals("cell"));
    Map<String, String> values = new LinkedHashMap<>(request.values);
    values.keySet().removeIf(key -> key.matches("table|input|roi|each_roi"));
    values.put(
        BatchRequest.SHEET, sheet.save(request.get(Request.OUT), single.coreOptions(), progress));
    return new BatchRequest(values);
  }

  private static Consumer<Table> growingTable() {
    ResultsTable runs = new ResultsTable();
    runs.setNaNEmptyCells(true);
    return row -> {
      runs.incrementCounter();
      for (int column = 0; column < row.getNames().size(); column++) {
        String heading = row.getNames().get(column);
        if (row.isNumeric(column)) {
          runs.addValue(heading, row.view(column)[0]);
        } else if (!heading.equals("outcome") && !row.text(0, column).isEmpty()) {
          runs.addValue(heading, row.text(0, column));
        }
      }
      if (runs.size() == 1) {
        OurWindows.show(runs, RUNS);
      } else {
        runs.show(RUNS);
      }
    };
  }

  private static void showAnswer(BatchResult result, File report) {
    JFrame window =
        new JFrame(OurWindows.freeTitle("Unblink batch: " + report.getParentFile().getName()));
    window.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    window.add(new JScrollPane(Field.named(Swing.paragraph(result.toString()), "answer")));
    window.add(
        Swing.bar(
            Swing.button(
                "Open report",
                "The figure, each run and all comparisons, in your browser.",
                () -> Background.run(() -> open(report))),
            Swing.button("Close", null, window::dispose)),
        BorderLayout.SOUTH);
    window.setSize(640, 380);
    window.setLocationRelativeTo(null);
    OurWindows.add(window);
    window.setVisible(true);
  }

  private static void open(File report) {
    try {
      BrowserLauncher.openURL(report.toURI().toASCIIString());
    } catch (IOException failure) {
      throw UnblinkException.badData("no browser could be started. Open " + report + " yourself");
    }
  }
}
