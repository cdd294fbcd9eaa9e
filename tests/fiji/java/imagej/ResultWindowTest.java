package imagej;

import static imagej.Windows.await;
import static imagej.Windows.choose;
import static imagej.Windows.click;
import static imagej.Windows.type;
import static imagej.Windows.value;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static support.Programs.assertContains;
import static support.Programs.column;

import ij.IJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Dialog;
import java.awt.Frame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import support.Programs;

/** What a person sees after a run from the menu, and on going on to a second cell. */
class ResultWindowTest extends WithWindows {
  private static final String CLUSTERS = "run('Unblink Clusters...', 'input=[%s] bootstrap=0');";
  private static Path random;

  @BeforeAll
  static void startImageJ() throws Exception {
    start();
    Path made = Programs.unblink(home.resolve("random"), "simulate", "--layout", "random");
    random = Files.copy(made.resolve("table.csv"), home.resolve("random.csv"));
  }

  private static List<String> openWindows() {
    return Arrays.stream(Frame.getFrames())
        .filter(frame -> frame.isVisible() && frame != IJ.getInstance())
        .map(Frame::getTitle)
        .sorted()
        .toList();
  }

  @Test
  void analyzeOpensOneWindowAndRecordsOneLine() throws Exception {
    macro("Table.open('%s');", table);
    Recorder recorder = new Recorder();
    Dialog dialog = open("Analyze", "analyze");
    type(dialog, "bootstrap", "19");
    type(dialog, "simulations", "99");
    type(dialog, "out", folder.toString());
    finish(dialog, "OK");
    String recorded = recorder.getText();
    recorder.close();
    assertEquals(1, recorded.lines().count(), recorded);
    assertEquals(List.of("Unblink analyze: table.csv", "table.csv"), openWindows());
    Frame window = WindowManager.getFrame("Unblink analyze: table.csv");
    assertFalse(window.getBounds().intersects(IJ.getInstance().getBounds()));
    String answer = value(window, "answer").replaceAll("\\s+", " ");
    assertContains("The molecules are clustered", answer);
    assertContains("Molecules per cluster", answer);

    click(window, "tables.open");
    await("the table", () -> openWindows().contains("Unblink clusters"));
    assertArrayEquals(
        column(folder.resolve("clusters.csv"), "x [nm]"),
        shown("Unblink clusters").getColumn("x [nm]"));
    choose(window, "image", "Before: localizations");
    click(window, "image.open");
    await("the image", () -> openWindows().contains("Unblink before"));
    click(window, "curves.open");
    await("the plot", () -> WindowManager.getImageCount() == 2);

    IJ.run("Unblink Close Windows");
    assertEquals(List.of("table.csv"), Windows.onSwing(ResultWindowTest::openWindows));
  }

  @Test
  void aTablesTextStaysText() throws Exception {
    Path marked = Files.writeString(folder.resolve("a.csv"), "x,y,<b>note</b>\n1,2,3\n");
    macro("Table.open('%s');", marked);
    finish(open("Info", "info"), "OK");
    assertContains("&lt;b&gt;note", value(WindowManager.getFrame("Unblink info: a.csv"), "answer"));
  }

  @Test
  void anUnclusteredCellIsNotShownWithTheClustersOfTheLast() {
    macro(CLUSTERS, table);
    int clusters = shown("Unblink clusters").size();
    macro(CLUSTERS, random);
    assertNull(WindowManager.getFrame("Unblink clusters"));
    assertNull(WindowManager.getImage("Unblink cluster histograms"));
    assertEquals(clusters, shown("Unblink clusters-1").size());
    macro(CLUSTERS, table);
    macro("run('Unblink Kinetics...', 'input=[%s]');", table);
    assertNotNull(WindowManager.getFrame("Unblink clusters"));
  }

  @Test
  void aSelectionIsTakenOnlyFromAnImageOfTheChosenTable() throws Exception {
    macro("Table.open('%s'); Table.open('%s');", table, random);
    macro("run('Unblink Convert...', 'table=table.csv show=images table_to=none');");
    WindowManager.getImage("Unblink before").setRoi(50, 40, 500, 400);
    Dialog dialog = open("Correct", "correct");
    choose(dialog, "table", "Table: table.csv");
    assertEquals("Selection on Unblink before", value(dialog, "roi"));
    choose(dialog, "table", "Table: random.csv");
    assertEquals("None", value(dialog, "roi"));
    choose(dialog, "roi", "Selection on Unblink before");
    choose(dialog, "table", "Table: random.csv");
    assertEquals("Selection on Unblink before", value(dialog, "roi"));
    finish(dialog, "Cancel");

    macro("close('*'); newImage('MAX_random.tif', '8-bit', 9, 9, 1); makeRectangle(1, 1, 5, 5);");
    dialog = open("Correct", "correct");
    choose(dialog, "table", "Table: table.csv");
    assertEquals("None", value(dialog, "roi"));
    choose(dialog, "table", "Table: random.csv");
    assertEquals("Selection on MAX_random.tif", value(dialog, "roi"));
    finish(dialog, "Cancel");
  }
}
