package imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.assertContains;
import static support.Programs.column;
import static support.Programs.stored;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import ij.process.ImageStatistics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import support.Programs;

/** What commands show, and what they refuse, where ThunderSTORM is not installed. */
class MacroTest extends WithWindows {
  static Path expected;

  @BeforeAll
  static void startImageJ() throws Exception {
    start();
    expected = Programs.unblink(home.resolve("expected"), "correct", table, "--frame-rate", 25);
  }

  @Test
  void tablesPlotsAndImagesHoldTheCommandLinesNumbers() throws Exception {
    macro("Table.open('%s'); run('Unblink Correct...', 'table=table.csv frame_rate=25');", table);

    Path molecules = expected.resolve("molecules.csv");
    assertArrayEquals(column(molecules, "x [nm]"), shown("Unblink molecules").getColumn("x [nm]"));
    ResultsTable estimates = shown("Unblink estimates");
    int row = Arrays.asList(estimates.getColumnAsStrings("name")).indexOf("bleach_rate");
    for (String field : List.of("value", "low", "high")) {
      double stored = stored(expected, "bleach_rate", field);
      assertEquals(stored, estimates.getValue(field, row));
      String read = macro("return call('unblink.Macros.%s', 'bleach_rate');", field);
      assertEquals(stored, Double.parseDouble(read));
    }
    for (String curve : List.of("close_pairs", "activation", "residual_blinking")) {
      assertPlotHolds(curve, "observed", "estimate");
    }
    assertPlotHolds("residual_blinking", "95% band, high", "high");
    assertDraws(table, "Unblink before");
    assertDraws(molecules, "Unblink after");
    assertContains("Unblink correct of table.csv", IJ.getLog());
  }

  @Test
  void eachClusterIsListedAndOutlinedAroundItsMolecules() {
    macro("run('Unblink Analyze...', 'input=[%s] bootstrap=0 simulations=39');", table);

    ResultsTable members = shown("Unblink membership");
    ImagePlus image = WindowManager.getImage("Unblink after");
    assertEquals(shown("Unblink clusters").size() + 1, image.getOverlay().size());
    ImagePlus histograms = WindowManager.getImage("Unblink cluster histograms");
    assertEquals("Diameters", histograms.getStack().getSliceLabel(2));
    int outlined = 0;
    for (int row = 0; row < members.size(); row++) {
      int cluster = (int) members.getValue("cluster", row);
      if (cluster > 0) {
        double x = image.getCalibration().getRawX(members.getValue("x [nm]", row) / 1000);
        double y = image.getCalibration().getRawY(members.getValue("y [nm]", row) / 1000);
        assertTrue(image.getOverlay().get("cluster " + cluster).getFloatPolygon().contains(x, y));
        outlined++;
      }
    }
    assertTrue(outlined > members.size() / 2);
    assertEquals("kept", shown("Unblink models").getStringValue("outcome", 0));
    assertEquals(4, shown("Unblink shortcuts").size());
  }

  @Test
  void savedResultsOpenAgain() throws Exception {
    Path saved = Path.of("tests/released/results/analyze").toAbsolutePath();
    macro("run('Unblink Open Results...', 'folder=[%s]');", saved);
    assertArrayEquals(
        column(saved.resolve("molecules.csv"), "x [nm]"),
        shown("Unblink molecules").getColumn("x [nm]"));
    assertDraws(saved.resolve("molecules.csv"), "Unblink after");
    assertNotNull(WindowManager.getImage("Unblink csr_L"));
    assertContains("Methods: Localizations were analysed", IJ.getLog());
    assertContains("Jensen L. G.", macro("return call('unblink.Macros.methods');"));
    assertEquals("1", macro("return call('unblink.Macros.usable', 'cluster_size');"));

    Path pooled = Path.of("tests/released/batch/pooled_kinetics/1").toAbsolutePath();
    macro("run('Unblink Open Results...', 'folder=[%s]');", pooled);
    macro("call('unblink.Macros.load', '%s');", expected);
    assertEquals(stored(expected, "molecules", "value"), estimate("molecules"));
    assertRefused("result.json", "run('Unblink Open Results...', 'folder=[%s]');", folder);
    assertRefused("no option", "run('Unblink Open Results...', 'foldr=[%s]');", saved);
  }

  private static void assertPlotHolds(String curve, String label, String header) throws Exception {
    Plot plot = (Plot) WindowManager.getImage("Unblink " + curve).getProperty(Plot.PROPERTY_KEY);
    String[] lines = plot.getDataObjectDesignations();
    int line = 0;
    while (!lines[line].contains(label)) {
      line++;
    }
    float[] drawn = plot.getDataObjectArrays(line)[1];
    List<String> rows = Files.readAllLines(expected.resolve("curves/" + curve + ".csv"));
    int place = List.of(rows.get(0).replace("\"", "").split(",")).indexOf(header);
    assertEquals(rows.size() - 1, drawn.length);
    assertEquals(Double.parseDouble(rows.get(2).split(",")[place]), drawn[1], 1e-4 * drawn[1]);
  }

  /** ImageJ's own calibrated centre of mass must be the mean position. */
  private static void assertDraws(Path csv, String title) throws Exception {
    ImagePlus image = WindowManager.getImage(title);
    Calibration scale = image.getCalibration();
    ImageStatistics measured = image.getStatistics(ImageStatistics.CENTER_OF_MASS);
    double[] xs = column(csv, "x [nm]");
    assertEquals("µm", scale.getUnit());
    assertEquals(Arrays.stream(xs).average().orElseThrow(), measured.xCenterOfMass * 1000, 1);
    assertEquals(
        Arrays.stream(column(csv, "y [nm]")).average().orElseThrow(),
        measured.yCenterOfMass * 1000,
        1);
    assertEquals(xs.length, measured.mean * measured.pixelCount, 0.005 * xs.length);
  }

  @Test
  void theDensityIsShownAsAnImage() throws Exception {
    StringBuilder slope = new StringBuilder("x [nm],y [nm]\n");
    Random random = new Random(0);
    for (int row = 0; row < 3000; row++) {
      double x = 4000 * (Math.sqrt(1 + 8 * random.nextDouble()) - 1) / 2;
      slope.append(x + "," + 4000 * random.nextDouble() + "\n");
    }
    Path file = Files.writeString(folder.resolve("slope.csv"), slope);
    macro("run('Unblink Test CSR...', 'input=[%s] rows=molecules simulations=19');", file);
    ImagePlus image = WindowManager.getImage("Unblink density");
    for (double x : new double[] {1, 3}) {
      int column = (int) image.getCalibration().getRawX(x);
      assertEquals(0.5 + x / 4, image.getProcessor().getf(column, image.getHeight() / 2), 0.15);
    }
  }

  @Test
  void aSecondRunKeepsTheFirstRunsWindows() {
    macro(
        "run('Unblink Simulate...', 'molecules=50'); run('Unblink Simulate...', 'molecules=400');");
    assertTrue(shown("Unblink table").size() > 3 * shown("Unblink table-1").size());
    assertNotNull(WindowManager.getImage("Unblink before-1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          frame_rate=25                               | no table is given
          table=Cells                                 | Open are: table.csv
          table=ThunderSTORM                          | ThunderSTORM is not installed
          table=table.csv table_to=thunderstorm       | ThunderSTORM is not installed
          table=table.csv frame_rte=25                | no option "frame_rte"
          table=table.csv roi=selection               | no image has one
          table=table.csv roi=manager                 | the ROI Manager holds nothing
          input=absent.csv                            | absent.csv
          """)
  void badInputGetsOneMessageAndChangesNothing(String options, String words) throws Exception {
    macro("Table.open('%s');", table);
    Path out = folder.resolve("out");
    assertRefused(words, "run('Unblink Correct...', '%s out=[%s]');", options, out);
    assertArrayEquals(column(table, "x [nm]"), shown("table.csv").getColumn("x [nm]"));
    assertFalse(Files.exists(out));
    assertEquals(0, WindowManager.getImageCount());
  }

  @Test
  void nothingOfAnEarlierRunOutlivesAFailure() {
    macro("run('Unblink Kinetics...', 'input=[%s] quick show=none');", table);
    assertRefused("bleach_rate", "call('unblink.Macros.value', 'bleachrate');");
    assertContains(
        "absent.csv",
        macro("return call('unblink.Macros.attempt', 'correct', 'input=absent.csv');"));
    assertRefused("there is no result", "call('unblink.Macros.value', 'bleach_rate');");
  }

  @Test
  void theCoreLoadsAgainAfterRefreshMenus() throws Exception {
    String correct = "run('Unblink Correct...', 'input=[%s] frame_rate=25 show=none');";
    macro(correct, table);
    Class<?> before = IJ.getClassLoader().loadClass("unblink.Core");
    IJ.run("Refresh Menus");
    macro(correct, table);
    assertNotSame(before, IJ.getClassLoader().loadClass("unblink.Core"));
    assertEquals(stored(expected, "molecules", "value"), estimate("molecules"));
  }

  @Test
  void theManualsMacroRuns() throws Exception {
    String code = Files.readString(Path.of("docs/fiji.md")).split("```ijm\n")[1].split("```")[0];
    IJ.runMacro(
        code.replace("/data/cell.csv", table.toString())
            .replace("/data/results", folder.toString()));
    Programs.assertSameResults(expected, folder);
    assertContains("Molecules: " + (int) stored(expected, "molecules", "value"), IJ.getLog());
  }
}
