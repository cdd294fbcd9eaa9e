package imagej;

import static imagej.Windows.await;
import static imagej.Windows.choose;
import static imagej.Windows.click;
import static imagej.Windows.type;
import static imagej.Windows.value;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.assertContains;
import static support.Programs.assertSameResults;

import ij.IJ;
import ij.Prefs;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Dialog;
import java.awt.KeyboardFocusManager;
import java.awt.event.KeyEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import support.Programs;

/** The menu, as a person uses it. */
class DialogTest extends WithWindows {

  @BeforeAll
  static void startImageJ() throws Exception {
    start();
  }

  @ParameterizedTest
  @CsvSource({
    "Analyze, analyze",
    "Correct, correct",
    "Kinetics, kinetics",
    "Calibrate, calibrate",
    "Test CSR, test-csr",
    "Clusters, clusters",
    "Summary, summary",
    "Undrift, undrift",
    "Simulate, simulate",
    "Convert, convert",
    "Info, info",
    "Count Molecules, correct",
    "Compare Cluster Shapes, compare"
  })
  void everyDialogFitsALaptopAndCanBeCancelled(String label, String analysis) throws Exception {
    Dialog dialog = open(label, analysis);
    assertTrue(dialog.getHeight() < 700 && dialog.getWidth() < 900, dialog.getSize().toString());
    finish(dialog, "Cancel");
    assertEquals(0, WindowManager.getImageCount());
  }

  @Test
  void aRecordedRunReplaysToTheSameFiles() throws Exception {
    macro("Table.open('%s');", table);
    Path out = folder.resolve("my \"cell\" [1] \\ it's");
    Recorder recorder = new Recorder();
    Dialog dialog = open("Correct", "correct");
    choose(dialog, "table", "Table: table.csv");
    type(dialog, "frame_rate", "12.5");
    type(dialog, "seed", "3");
    type(dialog, "out", out.toString());
    finish(dialog, "OK");
    finish(open("Kinetics", "kinetics"), "Cancel");
    String recorded = recorder.getText();
    recorder.close();

    assertEquals(1, recorded.lines().filter(line -> line.startsWith("run(")).count(), recorded);
    Path first = Files.move(out, folder.resolve("first"));
    macro("close('*');");
    macro("%s", recorded);
    assertSameResults(first, out);
    Path expected =
        Programs.unblink(
            folder.resolve("command"), "correct", table, "--frame-rate", 12.5, "--seed", 3);
    assertEquals(
        -1, Files.mismatch(expected.resolve("molecules.csv"), out.resolve("molecules.csv")));
  }

  @Test
  void dialogsRememberAndMacrosDoNot() throws Exception {
    macro("Table.open('%s');", table);
    Dialog dialog = open("Kinetics", "kinetics");
    type(dialog, "frame_rate", "40");
    type(dialog, "dark_states", "1");
    finish(dialog, "OK");
    assertEquals("40", Prefs.get("unblink.camera.frame_rate", ""));

    macro("run('Unblink Kinetics...', 'table=table.csv show=none');");
    assertContains("frame", macro("return call('unblink.Macros.unit', 'bleach_rate');"));

    dialog = open("Kinetics", "kinetics");
    assertEquals("1", value(dialog, "dark_states"));
    click(dialog, "Defaults");
    assertEquals("auto", value(dialog, "dark_states"));
    finish(dialog, "Cancel");
    dialog = open("Correct", "correct");
    assertEquals("40", value(dialog, "frame_rate"));
    finish(dialog, "Cancel");
  }

  @Test
  void aMistakeKeepsTheDialogOpenAndSaysWhy() throws Exception {
    Dialog dialog = open("Correct", "correct");
    click(dialog, "OK");
    assertContains("No table is open", value(dialog, "hint"));
    finish(dialog, "Cancel");

    macro("Table.open('%s');", table);
    dialog = open("Correct", "correct");
    type(dialog, "frame_rate", "-3");
    click(dialog, "OK");
    assertContains("Frame rate", value(dialog, "hint"));
    assertTrue(dialog.isVisible());
    finish(dialog, "Cancel");
  }

  @Test
  void advancedFieldsStandUnderHeadingsAndShowOnlyIfTheyApply() throws Exception {
    macro("Table.open('%s');", table);
    Dialog dialog = open("Analyze", "analyze");
    Predicate<String> shows = key -> Windows.control(dialog, key).isVisible();
    assertFalse(shows.test("cluster_size"));
    click(dialog, "Clusters: values that you know");
    click(dialog, "Localization error");
    assertEquals(
        List.of("cluster_size", "precision_scale"),
        Stream.of("cluster_size", "halo_size", "precision_scale", "precision", "channel")
            .filter(shows)
            .toList());
    choose(dialog, "model", "A core and a halo (gaussian-sum)");
    await("the model's own field", () -> shows.test("halo_size"));
    type(dialog, "halo_size", "90");
    choose(dialog, "model", "Evenly filled patches (matern)");
    await("the other to go", () -> !shows.test("halo_fraction"));
    assertTrue(shows.test("halo_size"), "it is set");
    finish(dialog, "Cancel");
  }

  @Test
  void threeDimensionsAndARangeOfZAreTyped() throws Exception {
    Dialog dialog = open("Simulate", "simulate");
    type(dialog, "dimensions", "3");
    type(dialog, "z_range", "-150, 250");
    type(dialog, "molecules", "100");
    type(dialog, "out", folder.toString());
    finish(dialog, "OK");
    double[] zs = support.Programs.column(folder.resolve("table.csv"), "z [nm]");
    assertEquals(50, Arrays.stream(zs).average().orElseThrow(), 80);
    assertContains("\"z_range\": [-150, 250]", Files.readString(folder.resolve("result.json")));
  }

  @Test
  void aSimulationThatTakesNoTableAsksForNone() throws Exception {
    Dialog dialog = open("Simulate Columns", "simulate-columns");
    assertTrue(Windows.parts(dialog).noneMatch(part -> "table".equals(part.getName())));
    type(dialog, "out", folder.toString());
    finish(dialog, "OK");
    assertTrue(Files.exists(folder.resolve("table.csv")));
  }

  @Test
  void earlierResultsAreNotReplacedUnasked() throws Exception {
    Path earlier = Files.writeString(folder.resolve("result.json"), "earlier");
    Dialog dialog = open("Simulate", "simulate");
    type(dialog, "out", folder.toString());
    click(dialog, "OK");
    Windows.dialog("Replace?").dispose();
    finish(dialog, "Cancel");
    assertEquals("earlier", Files.readString(earlier));
  }

  @Test
  void escCancelsWhileTheWindowsGoOnWorking() throws Exception {
    macro("Table.open('%s');", table);
    Dialog dialog = open("Test CSR", "test-csr");
    type(dialog, "simulations", "9999");
    type(dialog, "out", folder.resolve("out").toString());
    click(dialog, "OK");
    // These waits are answered on the Swing thread, which a frozen window would not do.
    await("progress", () -> Windows.allText(IJ.getInstance()).contains("Esc cancels"));
    KeyEvent esc =
        new KeyEvent(IJ.getInstance(), KeyEvent.KEY_PRESSED, 0, 0, KeyEvent.VK_ESCAPE, '\033');
    Windows.onSwing(() -> KeyboardFocusManager.getCurrentKeyboardFocusManager().dispatchEvent(esc));
    command.join();
    assertFalse(Files.exists(folder.resolve("out")));
    assertNull(WindowManager.getFrame("Unblink estimates"));
  }

  @Test
  void helpExplainsTheOptions() throws Exception {
    IJ.run("Unblink Help");
    String text = Windows.allText(Windows.dialog("Unblink help"));
    Arrays.asList("do not merge", "background_roi", "test-csr", "How to read the plots")
        .forEach(words -> assertContains(words, text));
  }
}
