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
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.assertContains;
import static support.Programs.column;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.event.MouseEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.JFileChooser;
import javax.swing.JTable;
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
    await("the table", () -> WindowManager.getFrame("Unblink clusters") != null);
    await("its rows", () -> shown("Unblink clusters") != null);
    assertArrayEquals(
        column(folder.resolve("clusters.csv"), "x [nm]"),
        shown("Unblink clusters").getColumn("x [nm]"));
    choose(window, "image", "Before: localizations");
    choose(window, "colour_by", "Colour by density");
    click(window, "image.open");
    await("the image", () -> openWindows().contains("Unblink before"));
    click(window, "curves.open");
    await("the plot", () -> WindowManager.getImageCount() == 2);

    IJ.run("Unblink Close Windows");
    assertEquals(List.of("table.csv"), Windows.onSwing(ResultWindowTest::openWindows));
  }

  /** Of the simulated table, which is saved in the folder. */
  private Frame measuredClusters() throws Exception {
    macro("Table.open('%s');", table);
    Dialog dialog = open("Measure Clusters", "clusters");
    type(dialog, "bootstrap", "0");
    type(dialog, "out", folder.toString());
    finish(dialog, "OK");
    return WindowManager.getFrame("Unblink clusters: table.csv");
  }

  @Test
  void aClusterIsSeenByAClickInItsTableOrInThePicture() throws Exception {
    Frame window = measuredClusters();
    EventQueue.invokeAndWait(
        () -> ((JTable) Windows.control(window, "rows")).setRowSelectionInterval(2, 2));
    double molecules = column(folder.resolve("clusters.csv"), "molecules")[2];
    assertContains("Cluster 3, at", value(window, "row"));
    assertContains("Molecules: " + (int) molecules + ".", value(window, "row"));

    // The picture shows the region with a margin of 2%, above a key of 20 pixels.
    Path members = folder.resolve("membership.csv");
    double[] clusters = column(members, "cluster");
    int row =
        IntStream.range(0, clusters.length).filter(i -> clusters[i] == 1).findAny().orElseThrow();
    DoubleSummaryStatistics across = range(folder.resolve("region.csv"), "x [nm]");
    DoubleSummaryStatistics down = range(folder.resolve("region.csv"), "y [nm]");
    Component picture = Windows.control(window, "picture");
    int height = picture.getHeight() - 20;
    double pixel =
        1.04
            * Math.max(
                (down.getMax() - down.getMin()) / height,
                (across.getMax() - across.getMin()) / picture.getWidth());
    double right = column(members, "x [nm]")[row] - (across.getMin() + across.getMax()) / 2;
    double below = column(members, "y [nm]")[row] - (down.getMin() + down.getMax()) / 2;
    int x = (int) (picture.getWidth() / 2.0 + right / pixel);
    int y = (int) (height / 2.0 + below / pixel);
    EventQueue.invokeAndWait(
        () ->
            picture.dispatchEvent(
                new MouseEvent(picture, MouseEvent.MOUSE_CLICKED, 0, 0, x, y, 1, false)));
    await("the cluster", () -> Windows.control(window, "clicked").isShowing());
    assertContains("Cluster 1, at", value(window, "clicked"));
    click(window, "Back to the answer");
    assertTrue(Windows.control(window, "answer").isShowing());
  }

  private static DoubleSummaryStatistics range(Path table, String header) throws Exception {
    return Arrays.stream(column(table, header)).summaryStatistics();
  }

  @Test
  void theFigureOfTheWindowAndOfAMacroAreTheSame() throws Exception {
    Frame window = measuredClusters();
    choose(window, "colour_by", "Colour by time");
    click(window, "Save figure...");
    JFileChooser chooser =
        (JFileChooser)
            Windows.parts(Windows.dialog("Save figure"))
                .filter(JFileChooser.class::isInstance)
                .findAny()
                .orElseThrow();
    EventQueue.invokeAndWait(
        () -> {
          chooser.setSelectedFile(folder.resolve("window").toFile());
          chooser.approveSelection();
        });
    await("the figure", () -> Files.exists(folder.resolve("window.pdf")));
    macro(
        "run('Unblink Save Figure...', 'folder=[%s] out=[%1$s/macro.pdf] colour_by=time');",
        folder);
    assertEquals(-1, Files.mismatch(folder.resolve("window.pdf"), folder.resolve("macro.pdf")));
    assertRefused(
        "has no z",
        "call('unblink.Macros.figure', 'folder=[%s] out=[%1$s/z.pdf] colour_by=depth');",
        folder);

    click(window, "image.open");
    await("the image", () -> WindowManager.getImage("Unblink after") != null);
    ImagePlus image = WindowManager.getImage("Unblink after");
    Path molecules = folder.resolve("molecules.csv");
    int x = (int) image.getCalibration().getRawX(column(molecules, "x [nm]")[0] / 1000);
    int y = (int) image.getCalibration().getRawY(column(molecules, "y [nm]")[0] / 1000);
    assertTrue(image.getPixel(x, y)[2] > 150, "the first molecule is blue");
  }

  @Test
  void goingOnFromAWindowOrAFolderLinksNothingAgain() throws Exception {
    click(measuredClusters(), "Go on...");
    Dialog dialog = Windows.dialog("Unblink analyze");
    assertEquals("Go on from Unblink clusters: table.csv", value(dialog, "table"));
    type(dialog, "window", "500,500,3000,3000");
    type(dialog, "bootstrap", "0");
    type(dialog, "simulations", "19");
    click(dialog, "OK");
    await("the result", () -> openWindows().contains("Unblink analyze: table.csv"));
    String answer = value(WindowManager.getFrame("Unblink analyze: table.csv"), "answer");
    assertContains("were not linked again", answer.replaceAll("\\s+", " "));
    double molecules = estimate("molecules");

    dialog = open("Analyze", "analyze");
    assertEquals("Table: table.csv", value(dialog, "table"));
    finish(dialog, "Cancel");
    macro("run('Unblink Test CSR...', 'input=[%s] window=500,500,3000,3000 show=none');", folder);
    assertEquals(molecules, estimate("molecules"), 0.1);
    assertContains("not linked again", macro("return call('unblink.Macros.warnings');"));
  }

  @Test
  void aFailedRunNamesTheFieldByItsLabel() throws Exception {
    macro("Table.open('%s');", table);
    Dialog dialog = open("Test for Clustering", "test-csr");
    type(dialog, "max_r", "90000");
    finish(dialog, "OK");
    assertContains("Largest distance is 90000 nm", MESSAGES.get(0));
    assertContains("Lower \"Largest distance\"", MESSAGES.remove(0));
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
