package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static support.Programs.assertContains;
import static support.Programs.assertSameResults;
import static support.Programs.stored;
import static support.Programs.unblink;

import ij.IJ;
import ij.gui.OvalRoi;
import ij.io.RoiEncoder;
import java.awt.geom.Ellipse2D;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import support.Programs;
import support.Programs.Outcome;

/** Whole ImageJ processes, with no display. */
class HeadlessTest {
  @TempDir static Path home;
  static Path table;
  static Path expected;
  @TempDir Path folder;

  @BeforeAll
  static void install() throws Exception {
    Installation.addUnblink(home);
    Installation.addThunderStorm(home);
    table = Programs.simulatedTable(home);
    expected = unblink(home.resolve("expected"), "correct", table, "--frame-rate", 25);
  }

  private static Outcome java(Object... words) throws Exception {
    List<Object> command = new ArrayList<>(List.of(words));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    command.addAll(0, List.of(java, "-Dplugins.dir=" + home, "-Duser.home=" + home));
    return Programs.run(command);
  }

  private static Outcome batch(Object macro, Object argument) throws Exception {
    return java("-jar", Installation.jarOf(IJ.class), "-batch", macro, argument);
  }

  private Outcome correctInBatch(String options) throws Exception {
    String code = "call('unblink.Macros.run', 'correct', getArgument()); print('went on');";
    return batch(Files.writeString(folder.resolve("macro.ijm"), code), options);
  }

  private static Outcome correctInFiji(String options) throws Exception {
    return java(
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        "-Djava.awt.headless=true",
        "-Dij.executable=fiji",
        "-cp",
        System.getProperty("java.class.path"),
        HeadlessFiji.class.getName(),
        "run('Unblink Correct...', '" + options + "'); print('went on');");
  }

  private static void assertDone(Outcome outcome) {
    assertEquals(0, outcome.status(), outcome.text());
    assertFalse(outcome.text().contains("Exception"), outcome.text());
  }

  @Test
  void batchGivesTheCommandLinesFilesOnRealData() throws Exception {
    Path real = Path.of("../shared/data/palm/lat_wt_1.csv");
    assumeTrue(Files.exists(real), "the real tables are not part of this repository");
    assertDone(correctInBatch("input=[" + real + "] out=[" + folder + "]"));
    assertSameResults(unblink(folder.resolve("command"), "correct", real), folder);
  }

  @Test
  void manyTablesRunWithNoDisplay() throws Exception {
    String code = "call('unblink.Macros.run', 'batch', getArgument());";
    String options = "analysis=correct frame_rate=25 input=[%s] out=[%s]".formatted(table, folder);
    Outcome outcome = batch(Files.writeString(folder.resolve("macro.ijm"), code), options);
    assertDone(outcome);
    assertContains("Runs of correct: 1 done.", outcome.text());
    assertEquals(
        stored(expected, "molecules", "value"),
        stored(folder.resolve("table"), "molecules", "value"));
  }

  @Test
  void batchReadsARegionFile() throws Exception {
    Path roi = folder.resolve("cell.roi");
    RoiEncoder.save(new OvalRoi(12, 21, 30, 24), roi.toString());
    assertDone(
        correctInBatch(
            "input=[%s] out=[%s] roi=[%s] roi_pixel_size=100".formatted(table, folder, roi)));
    RegionCheck.assertAnalysed(new Ellipse2D.Double(1200, 2100, 3000, 2400), folder);
  }

  @ParameterizedTest
  @CsvSource({
    "input=absent.csv, 1, absent.csv",
    "frame_rte=25, 2, frame_rte",
    "table=ThunderSTORM, 1, input= and out=",
    "input=TABLE roi=manager, 1, holds nothing"
  })
  void aFailureEndsTheProcess(String options, int status, String words) throws Exception {
    Outcome outcome = correctInBatch(options.replace("TABLE", table.toString()));
    assertContains(words, outcome.text());
    assertEquals(status, outcome.status());
    // Java 24 and later warn of any native library.
    assertEquals(
        1, outcome.text().replaceAll("WARNING.*", "").strip().lines().count(), outcome.text());
  }

  @Test
  void fijiRunsRecordedCommands() throws Exception {
    Outcome outcome = correctInFiji("input=[" + table + "] frame_rate=25 out=[" + folder + "]");
    assertDone(outcome);
    assertContains("went on", outcome.text());
    assertSameResults(expected, folder);
    assertTrue(Files.size(folder.resolve("curves/activation.png")) > 5000);

    outcome = correctInFiji("input=absent.csv");
    assertContains("absent.csv", outcome.text());
    assertEquals(1, outcome.status());
  }

  @Test
  void theExampleForOneTableWritesAReport() throws Exception {
    Path cell = Files.copy(table, folder.resolve("it's cell] 1.csv"));
    Outcome outcome = batch(Path.of("examples/one_table.ijm").toAbsolutePath(), cell);
    assertDone(outcome);
    assertContains(
        "Molecules: " + Math.round(stored(expected, "molecules", "value")), outcome.text());
    assertContains(
        "are clustered", Files.readString(folder.resolve("it's cell] 1-unblink/report.html")));
  }

  @Test
  void theExampleForAFolderGoesOnAfterABadTable() throws Exception {
    Files.writeString(folder.resolve("=bad.csv"), "x,y\n");
    Files.copy(table, folder.resolve("table.csv"));
    assertDone(batch(Path.of("examples/whole_folder.ijm").toAbsolutePath(), folder));

    assertSameResults(expected, folder.resolve("unblink/table"));
    List<String> summary = Files.readAllLines(folder.resolve("unblink/summary.csv"));
    assertEquals(3, summary.size());
    assertTrue(summary.get(1).matches("\"'=bad.csv\",,,,\"\",\".+\""), summary.get(1));
    assertEquals(
        stored(expected, "molecules", "value"), Double.parseDouble(summary.get(2).split(",")[1]));
  }
}
