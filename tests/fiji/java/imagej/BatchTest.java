package imagej;

import static imagej.Windows.await;
import static imagej.Windows.choose;
import static imagej.Windows.click;
import static imagej.Windows.type;
import static imagej.Windows.value;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.assertContains;
import static support.Programs.stored;

import ij.IJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.swing.JFileChooser;
import javax.swing.JTable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import support.Programs;

/** Batches from the dialog, the ROI Manager and macros. */
class BatchTest extends WithWindows {
  private static Path cells;

  @BeforeAll
  static void startImageJ() throws Exception {
    start();
    cells = home.resolve("cells");
    for (int seed = 0; seed < 6; seed++) {
      String layout = seed < 3 ? "clusters" : "random";
      Path made =
          Programs.unblink(
              home.resolve("made"),
              "simulate",
              "--layout",
              layout,
              "--molecules",
              200,
              "--seed",
              seed);
      Files.copy(
          made.resolve("table.csv"),
          Files.createDirectories(cells.resolve(layout)).resolve(seed + ".csv"));
    }
  }

  private static void addFolder(Dialog dialog) throws Exception {
    click(dialog, "Add folder...");
    Dialog asking = Windows.dialog("Add to the batch");
    JFileChooser chooser =
        (JFileChooser) Windows.parts(asking).filter(JFileChooser.class::isInstance).findAny().get();
    EventQueue.invokeAndWait(
        () -> {
          chooser.setSelectedFile(cells.toFile());
          chooser.approveSelection();
        });
    await("the rows", () -> ((JTable) Windows.control(dialog, "rows")).getRowCount() > 0);
  }

  @Test
  void theDialogGivesTheCommandsNumbersAndItsRecordingGoesOn() throws Exception {
    Recorder recorder = new Recorder();
    Dialog dialog = open("Batch", "batch");
    assertTrue(dialog.getHeight() < 700 && dialog.getWidth() < 900, dialog.getSize().toString());
    addFolder(dialog);
    JTable rows = (JTable) Windows.control(dialog, "rows");
    EventQueue.invokeAndWait(
        () -> {
          rows.setRowSelectionInterval(3, 5);
          rows.setValueAt("<html>mutant", 3, 1);
        });
    choose(dialog, "analysis", "Test for clustering");
    click(dialog, "Options...");
    Dialog options = Windows.dialog("Unblink test-csr");
    type(options, "simulations", "19");
    click(options, "OK");
    await("the options", () -> !options.isVisible());
    click(dialog, "OK");
    assertContains("Save in must name a folder", value(dialog, "hint"));
    type(dialog, "out", folder.resolve("out").toString());
    finish(dialog, "OK");
    String recorded = recorder.getText();
    recorder.close();

    Frame window =
        Arrays.stream(Frame.getFrames())
            .filter(frame -> frame.isVisible() && frame.getTitle().equals("Unblink batch: out"))
            .findAny()
            .orElseThrow();
    assertContains(
        "<html>mutant is less strongly clustered than clusters", value(window, "answer"));
    assertEquals(6, shown("Unblink runs").size());
    Path sheet = folder.resolve("out/batch_input/sheet.csv");
    Path expected =
        Programs.unblink(
            folder.resolve("command"), "batch", "test-csr", "--sheet", sheet, "--simulations", 19);
    for (String file : new String[] {"summary.csv", "comparison/comparisons.csv", "report.html"}) {
      assertEquals(-1, Files.mismatch(expected.resolve(file), folder.resolve("out/" + file)), file);
    }
    assertContains("6 already done", macro("%s return call('unblink.Macros.verdict');", recorded));
    dialog = open("Batch", "batch");
    assertEquals("<html>mutant", ((JTable) Windows.control(dialog, "rows")).getValueAt(5, 1));
    finish(dialog, "Cancel");
  }

  @Test
  void eachEntryOfTheManagerIsARegion() throws Exception {
    macro(
        """
        Table.open('%s');
        newImage('camera', '8-bit', 64, 64, 1);
        makeRectangle(10, 20, 20, 30); Roi.setName('left'); roiManager('add');
        makeLine(1, 1, 9, 9); roiManager('add');
        makeRectangle(30, 20, 10, 30); Roi.setName('right'); roiManager('add');
        run('Unblink Batch...',
            'analysis=summary table=table.csv roi=manager roi_pixel_size=100 out=[%s]');
        """,
        table, folder);
    double[] areas = {
      stored(folder.resolve("table_left"), "area", "value"),
      stored(folder.resolve("table_right"), "area", "value")
    };
    assertArrayEquals(new double[] {6e6, 3e6}, areas, 1);
    assertEquals(2, shown("Unblink runs").size());
  }

  @Test
  void escapeStopsABatchAndWhatWasFinishedIsKept() throws Exception {
    String code =
        "run('Unblink Batch...', 'input=[%s] workers=1 bootstrap=19 out=[%s]');"
            .formatted(cells.resolve("clusters"), folder);
    Thread running = new Thread(() -> IJ.runMacro(code));
    running.start();
    await("the first row", () -> WindowManager.getFrame("Unblink runs") != null);
    IJ.setKeyDown(java.awt.event.KeyEvent.VK_ESCAPE);
    running.join();
    IJ.setKeyUp(IJ.ALL_KEYS);
    assertFalse(Files.exists(folder.resolve("2")) || Files.exists(folder.resolve("report.html")));
    IJ.resetEscape();
    assertContains("already done", macro("%s return call('unblink.Macros.verdict');", code));
  }

  @Test
  void aWrongBatchIsRefusedBeforeAnyWork() throws Exception {
    Path sheet = Files.writeString(folder.resolve("s.csv"), "table,genotype\na.csv,wt");
    String code = "run('Unblink Batch...', 'out=[%s/out] %s');";
    assertRefused("genotype", code, folder, "sheet=[" + sheet + "]");
    assertRefused("workers", code, folder, "workers=two");
    assertRefused("shet", code, folder, "shet=a");
    assertFalse(Files.exists(folder.resolve("out")));
  }
}
