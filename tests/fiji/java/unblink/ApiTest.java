package unblink;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static support.Programs.assertContains;
import static support.Programs.assertSameResults;
import static support.Programs.unblink;

import groovy.lang.GroovyShell;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.python.util.PythonInterpreter;
import support.Programs;
import unblink.UnblinkException.Kind;

/** The interface for scripts, with no display and in a locale that writes decimal commas. */
class ApiTest {
  @TempDir static Path shared;
  static Path file;
  static Table table;
  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws Exception {
    file = Programs.simulatedTable(shared);
    table = Table.read(file.toString());
  }

  static void assertFails(Kind kind, String words, Executable work) {
    UnblinkException failure = assertThrows(UnblinkException.class, work);
    assertContains(words, failure.getMessage());
    assertEquals(kind, failure.getKind());
  }

  @Test
  void aMapIsDrawnAndSavedWithNoDisplay() throws Exception {
    Result result = Unblink.load(Programs.withMap(file, folder).toString());
    assertEquals("Neighbours", result.getCurves().get("known").getValueLabel());
    assertEquals("", result.getCurves().get("K").getValueLabel());
    Path again = folder.resolve("again");
    result.write(again.toString());
    assertEquals(
        "Neighbours", Unblink.load(again.toString()).getCurves().get("known").getValueLabel());
    var plot = ImageIO.read(again.resolve("curves/known.png").toFile());
    int[] pixels = plot.getRGB(0, 0, plot.getWidth(), plot.getHeight(), null, 0, plot.getWidth());
    // The cell at (40, 100) is 20 of 45 wide and a third as high as the frame of 880 by 560 pixels.
    long blue = Arrays.stream(pixels).filter(pixel -> (pixel & 0xFFFFFF) == 0x0072B2).count();
    assertEquals(880 * 560 * 20 / 45 / 3.0, blue, 7000);
  }

  @Test
  void aReleasedFolderLoadsWithItsMeanings() throws Exception {
    Path saved = Path.of("tests/released/batch/cell1");
    Result result = Unblink.load(saved.toString());
    assertEquals(
        Programs.column(saved.resolve("molecules.csv"), "id").length,
        result.getTables().get("molecules").getRows());
    assertEquals("details", result.getRoles().get("dark_states"));
    Estimate rate = result.getEstimates().get("bleach_rate");
    assertEquals(
        List.of("blinking", "positive", "given", true),
        List.of(rate.getGroup(), rate.getScale(), rate.getOrigin(), rate.isUsable()));
    Diagnostic first = result.getDiagnostics().get(0);
    assertEquals(List.of("few_molecules", "doubt"), List.of(first.getCode(), first.getWeight()));
    assertTrue(first.getEstimates().contains("precision"));
    assertEquals(Map.of("kinetics", true), Unblink.run("kinetics", table, null).getConverged());
    assertFails(Kind.DATA, "result.json: the folder has no", () -> Unblink.load(folder.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "correct --frame-rate 12.5",
        "kinetics --window 1000,2000,4000.5,5000",
        "summary",
        "test-csr --simulations 19",
        "clusters --bootstrap 19",
        "analyze --bootstrap 19 --simulations 19"
      })
  void resultsEqualTheCommandLines(String command) throws Exception {
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    Map<String, Object> options = new LinkedHashMap<>();
    for (int i = 1; i < words.size(); i += 2) {
      options.put(words.get(i).toString().substring(2).replace('-', '_'), words.get(i + 1));
    }
    words.add(1, file);
    Path ours = folder.resolve("ours");
    Result result = Unblink.run(words.get(0).toString(), table, options);
    result.write(ours.toString());

    assertSameResults(unblink(folder.resolve("command"), words.toArray()), ours);
    for (String curve : result.getCurves().keySet()) {
      assertTrue(ImageIO.read(ours.resolve("curves/" + curve + ".png").toFile()).getWidth() > 800);
    }
    Result loaded = Unblink.load(ours.toString());
    assertEquals(result.toString(), loaded.toString());
    loaded.write(folder.resolve("again").toString());
    assertSameResults(ours, folder.resolve("again"));
    if (command.startsWith("analyze")) {
      assertContains("19 parametric bootstrap samples", loaded.getMethods());
      String report = Files.readString(ours.resolve("report.html"));
      assertContains(result.getVerdict(), report);
      assertEquals(1 + result.getCurves().size(), report.split("<img ").length - 1);
    }
  }

  @Test
  void aRerunRemovesTheEarlierTablesAndPlots() throws Exception {
    Unblink.run("correct", table, null).write(folder.toString());
    assertTrue(Files.exists(folder.resolve("curves/close_pairs.png")));
    Files.writeString(folder.resolve("notes.txt"), "mine");
    Unblink.run("convert", table, null).write(folder.toString());
    String[] left = folder.toFile().list();
    Arrays.sort(left);
    assertEquals(List.of("notes.txt", "result.json", "table.csv"), List.of(left));
  }

  @Test
  void resultsEqualTheCommandLinesOnRealData() throws Exception {
    Path real = Path.of("../shared/data/palm/lat_wt_1.csv");
    assumeTrue(Files.exists(real), "the real tables are not part of this repository");
    Unblink.run("correct", Table.read(real.toString()), Map.of("frame_rate", 25))
        .write(folder.resolve("ours").toString());
    assertSameResults(
        unblink(folder.resolve("command"), "correct", real, "--frame-rate", 25),
        folder.resolve("ours"));
  }

  @Test
  void aRegionCanBeAnImagesSelection() {
    ImagePlus image = IJ.createImage("raw", "16-bit ramp", 64, 64, 1);
    image.setRoi(12, 22, 24, 26);
    Result result = Unblink.run("summary", table, Map.of("roi", image.getRoi(), "pixel_size", 100));
    assertEquals(2400 * 2600, result.getEstimates().get("area").getValue(), 1e-3);
  }

  @Test
  void resolvedOptionsRepeatTheRun() {
    Result first = Unblink.run("simulate", null, Map.of("dark_rates", List.of(5.5), "seed", 7));
    Result again = Unblink.run("simulate", null, first.getOptions());
    assertArrayEquals(new double[] {5.5}, (double[]) first.getOptions().get("dark_rates"));
    assertArrayEquals(
        first.getTables().get("table").numbers("x [nm]"),
        again.getTables().get("table").numbers("x [nm]"));
  }

  @Test
  void imageJTablesKeepTextAndDigits() {
    String[] notes = {"größe 𝛑", "=1+1", ""};
    Map<String, Object> columns = new LinkedHashMap<>();
    columns.put("x [nm]", new double[] {1.23456789, 2e-5, Double.NaN});
    columns.put("frame", new int[] {1, 2, 3});
    columns.put("note", notes);
    ResultsTable shown = Table.of(columns).toResultsTable();
    Table back = Table.fromResultsTable(shown);

    assertEquals(1.23456789, shown.getValue("x [nm]", 0));
    assertEquals(List.copyOf(columns.keySet()), back.getNames());
    assertArrayEquals((double[]) columns.get("x [nm]"), back.numbers("x [nm]"));
    assertArrayEquals(notes, back.texts("note"));
  }

  @Test
  void filesHavePlainDecimalsForThunderStormsImporter() throws Exception {
    Path csv = folder.resolve("small.csv");
    Table.of(Map.of("x [nm]", new double[] {2e-5, 1.23456789e7})).write(csv.toString());
    assertEquals("\"x [nm]\"\n0.00002\n12345678.9\n", Files.readString(csv));
  }

  @Test
  void tablesHandOutCopies() {
    table.numbers("frame")[0] = -1;
    assertTrue(table.numbers("frame")[0] > 0);
  }

  @Test
  void badInputNamesItsCause() {
    assertFails(Kind.OPTION, "corect", () -> Unblink.run("corect", table, null));
    assertFails(
        Kind.OPTION, "framerate", () -> Unblink.run("correct", table, Map.of("framerate", 1)));
    assertFails(
        Kind.OPTION, "frame_rate", () -> Unblink.run("correct", table, Map.of("frame_rate", -1)));
    assertFails(Kind.OPTION, "path is null", () -> Table.read(null));
    assertFails(Kind.DATA, "absent.csv", () -> Table.read(folder.resolve("absent.csv").toString()));
    assertFails(
        Kind.DATA, "differ in length", () -> Table.of(Map.of("x", List.of(1), "y", List.of())));
    assertFails(Kind.DATA, "no column", () -> table.numbers("z"));
    assertFails(Kind.DATA, "ThunderSTORM is not installed", Table::fromThunderStorm);
    assertContains(
        "table",
        assertThrows(UnblinkException.class, () -> Unblink.run("correct", null, null))
            .getMessage());
  }

  @Test
  void progressComesOnTheCallersThreadAndCanCancel() {
    List<Thread> threads = new ArrayList<>();
    Unblink.run("correct", table, null, (stage, share) -> threads.add(Thread.currentThread()));
    assertEquals(Set.of(Thread.currentThread()), Set.copyOf(threads));
    assertFails(
        Kind.CANCELLED,
        "cancel",
        () -> Unblink.run("correct", table, null, (stage, share) -> false));
  }

  @Test
  void anExceptionInTheCallbackReachesTheCaller() {
    Error own = new StackOverflowError("mine");
    Progress failing =
        (stage, share) -> {
          throw own;
        };
    assertSame(own, assertThrows(Error.class, () -> Unblink.run("correct", table, null, failing)));
    assertFalse(Unblink.run("summary", table, null).getCurves().isEmpty());
  }

  @Test
  void theManualsScriptsRun() throws Exception {
    String manual = Files.readString(Path.of("docs/fiji.md"));
    double expected =
        Unblink.run("correct", table, Map.of("frame_rate", 25))
            .getEstimates()
            .get("molecules")
            .getValue();
    GroovyShell groovy = new GroovyShell();
    groovy.evaluate(script(manual, "groovy"));
    assertEquals(expected, groovy.getVariable("count"));
    System.setProperty("python.cachedir.skip", "true");
    try (PythonInterpreter jython = new PythonInterpreter()) {
      jython.exec(script(manual, "jython"));
      assertEquals(expected, jython.get("count").asDouble());
    }
  }

  private String script(String manual, String language) {
    return manual
        .split("```" + language + "\n")[1]
        .split("```")[0]
        .replace("/data/cell.csv", file.toString())
        .replace("/data/results", folder.toString());
  }
}
