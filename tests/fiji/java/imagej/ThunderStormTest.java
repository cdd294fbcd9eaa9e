package imagej;

import static imagej.LiveTable.ask;
import static imagej.LiveTable.call;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static support.Programs.assertContains;
import static support.Programs.column;

import ij.IJ;
import java.awt.Frame;
import java.awt.geom.Rectangle2D;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import support.Programs;

/** The bridge, against our stand-in or the real jar that the setting thunderstorm.jar names. */
class ThunderStormTest extends WithWindows {
  private static final String CORRECT = "run('Unblink Correct...', 'show=none %s');";
  static Path expected;
  static double[] localizations;
  static double[] molecules;

  @BeforeAll
  static void startImageJ() throws Exception {
    Installation.addThunderStorm(home);
    start();
    expected = Programs.unblink(home.resolve("expected"), "correct", table);
    localizations = column(table, "x [nm]");
    molecules = column(expected.resolve("molecules.csv"), "x [nm]");
  }

  @BeforeEach
  void importTable() throws Exception {
    LiveTable.setPixelSize(100);
    LiveTable.importFile(table, "");
  }

  private static void assertHolds(double[] xs) throws Exception {
    assertArrayEquals(xs, LiveTable.column("x"), 1e-3);
  }

  @Test
  void moleculesReplaceTheRowsAndResetBringsThemBack() throws Exception {
    for (int round = 0; round < 2; round++) {
      macro(CORRECT, "");
      assertHolds(molecules);
      assertEquals("x [nm]", ask("getColumnLabel", "x"));
      assertEquals(molecules.length, LiveTable.column("id")[molecules.length - 1]);
      LiveTable.reset();
      assertHolds(localizations);
    }
  }

  @Test
  void eachMoleculeHoldsItsLocalizationsForADoubleClick() throws Exception {
    macro(CORRECT, "");
    double[] owners = column(expected.resolve("localizations.csv"), "molecule");
    List<?> held = (List<?>) call(LiveTable.rows().get(4), "getDetections");
    assertEquals(Arrays.stream(owners).filter(id -> id == 5).count(), held.size());
    assertEquals(held.size(), LiveTable.column("detections")[4]);
    int first = Arrays.stream(owners).boxed().toList().indexOf(5.0);
    assertEquals(localizations[first], (Double) call(held.get(0), "getParam", "x"), 1e-3);
  }

  @Test
  void moleculesKeepTheColumnsThatMergeNeeds() throws Exception {
    LiveTable.importAsFitted(table, folder);
    macro(CORRECT, "");
    double[] counts = LiveTable.column("detections");
    assertArrayEquals(
        Arrays.stream(counts).map(n -> 130).toArray(), LiveTable.column("sigma"), 1e-9);
    assertArrayEquals(Arrays.stream(counts).map(n -> 4 * n).toArray(), LiveTable.column("bkgstd"));
  }

  @Test
  void restoreKeepsTheUsersFilter() throws Exception {
    boolean[] keep = new boolean[localizations.length];
    Arrays.fill(keep, 0, keep.length / 2, true);
    ask("filterRows", keep);
    macro(CORRECT, "");
    assertTrue(LiveTable.rows().size() < molecules.length);
    IJ.run("Unblink Restore Localizations");
    assertHolds(Arrays.copyOf(localizations, keep.length / 2));
    assertRefused("Reset", "run('Unblink Restore Localizations');");
  }

  @Test
  void aSecondRunGoesBackToTheLocalizations() throws Exception {
    macro(CORRECT, "window=1000,2000,2500,5000");
    double fewer = estimate("molecules");
    macro(CORRECT, "");
    assertHolds(molecules);
    assertTrue(estimate("molecules") > 1.5 * fewer);
    assertContains("the localizations behind them", IJ.getLog().replace('\n', ' '));
    macro("run('Unblink Test CSR...', 'show=none rows=molecules simulations=19 whole_field');");
    assertEquals(molecules.length, estimate("points"));
    IJ.run("Unblink Restore Localizations");
    assertHolds(localizations);
  }

  @Test
  void anotherTableIsNotTakenForTheEarlierMolecules() throws Exception {
    macro(CORRECT, "");
    List<String> lines = Files.readAllLines(table);
    Path half = Files.write(folder.resolve("half.csv"), lines.subList(0, lines.size() / 2));
    LiveTable.importFile(half, "");
    macro(CORRECT, "");
    IJ.run("Unblink Restore Localizations");
    assertHolds(column(half, "x [nm]"));
  }

  @Test
  void restoreWorksAfterTheMoleculesWereFiltered() throws Exception {
    macro(CORRECT, "");
    boolean[] keep = new boolean[molecules.length];
    Arrays.fill(keep, keep.length / 2, keep.length, true);
    ask("filterRows", keep);
    IJ.run("Unblink Restore Localizations");
    assertHolds(localizations);
  }

  @Test
  void correctedDriftReplacesTheRowsUntilTheyAreRestored() throws Exception {
    StringBuilder bead = new StringBuilder("frame,x [nm],y [nm],uncertainty [nm]\n");
    Random noise = new Random(0);
    for (int frame = 1; frame <= 1000; frame++) {
      double x = 1000 + 0.2 * frame + noise.nextGaussian();
      bead.append(frame + "," + x + "," + (500 + noise.nextGaussian()) + ",1\n");
    }
    Path drifting = Files.writeString(folder.resolve("drifting.csv"), bead);
    LiveTable.importFile(drifting, "");
    macro("run('Unblink Undrift...', 'show=none');");
    assertEquals(1000, LiveTable.rows().size());
    assertTrue(Arrays.stream(LiveTable.column("x")).allMatch(x -> Math.abs(x - 1100) < 6));
    IJ.run("Unblink Restore Localizations");
    assertHolds(column(drifting, "x [nm]"));
  }

  @Test
  void columnsInPixelsUseTheCameraSetup() throws Exception {
    Object pixels =
        call(LiveTable.type("estimators.PSF.MoleculeDescriptor$Units"), "fromString", "px");
    ask("setColumnUnits", "x", pixels);
    ask("setColumnUnits", "y", pixels);
    macro(CORRECT, "");
    assertHolds(molecules);
    assertContains("Pixels are 100 nm", IJ.getLog());
  }

  @Test
  void aChannelOfAnotherProgramsFileGoesToThunderStorm() throws Exception {
    Path nstorm = Programs.asNstorm(table, folder);
    assertRefused("\"Cy3\"", CORRECT, "input=[" + nstorm + "]");
    macro(
        "run('Unblink Correct...', 'input=[%s] channel=[Alexa 647] table_to=thunderstorm');",
        nstorm);
    assertHolds(molecules);
    LiveTable.reset();
    assertEquals(2 * localizations.length, LiveTable.rows().size());
    macro("run('Unblink Convert...', 'input=[%s] table_to=thunderstorm show=none');", nstorm);
    assertArrayEquals(new double[] {2, 1}, Arrays.copyOf(LiveTable.column("channel"), 2));
  }

  @Test
  void infoAnswersForPixelsOfUnknownSize() throws Exception {
    Path picasso = Files.writeString(folder.resolve("p.csv"), "frame,x,y,lpx,lpy\n0,1,2,.1,.1\n");
    macro("run('Unblink Info...', 'input=[%s]');", picasso);
    assertContains("Columns: those of Picasso", IJ.getLog());
    Path hdf5 = Files.write(folder.resolve("p.hdf5"), new byte[] {-119, 'H', 'D', 'F', 0, 0});
    assertRefused("unblink convert", "run('Unblink Info...', 'input=[%s]');", hdf5);
  }

  @Test
  void aFileSentToThunderStormHasItsLocalizationsBehindReset() throws Exception {
    macro("run('Unblink Simulate...', 'molecules=20 table_to=thunderstorm show=none');");
    assertTrue(LiveTable.rows().size() < localizations.length / 4);
    macro(CORRECT, "input=[" + table + "] table_to=thunderstorm");
    assertHolds(molecules);
    LiveTable.reset();
    assertHolds(localizations);
  }

  @Test
  void ourMoleculesFileImports() throws Exception {
    LiveTable.importFile(expected.resolve("molecules.csv"), "");
    assertHolds(molecules);
  }

  @Test
  void theRawStackHasTheCamerasPixelsWhateverItsCalibration() throws Exception {
    macro("newImage('raw', '16-bit ramp', 64, 64, 3); setVoxelSize(1, 1, 1, 'um');");
    LiveTable.importFile(table, "raw");
    macro("selectImage('raw'); makeRectangle(12, 22, 24, 26);");
    macro(CORRECT, "roi=selection out=[" + folder + "]");
    RegionCheck.assertAnalysed(new Rectangle2D.Double(1200, 2200, 2400, 2600), folder);
  }

  @Test
  void failuresLeaveTheTableAsItWas() throws Exception {
    macro("newImage('raw', '16-bit ramp', 64, 64, 1); makeRectangle(0, 0, 6, 6);");
    assertRefused("outside the data", CORRECT, "roi=selection pixel_size=100");
    assertRefused("frame_rte", CORRECT, "frame_rte=25");
    assertRefused("table.csv", CORRECT, "out=[" + table + "/below-a-file]");
    assertHolds(localizations);
  }

  @Test
  void aTableThatChangedDuringTheRunIsLeftAlone() throws Exception {
    Thread run =
        new Thread(
            () -> macro("run('Unblink Analyze...', 'show=none simulations=99 bootstrap=19');"));
    run.start();
    Windows.await("progress", () -> Windows.allText(IJ.getInstance()).contains("Esc cancels"));
    boolean[] keep = new boolean[localizations.length];
    keep[0] = true;
    ask("filterRows", keep);
    run.join();
    assertHolds(new double[] {localizations[0]});
    assertEquals(molecules.length, shown("Unblink molecules").size());
  }

  @Test
  void aClosedTableIsNotUsed() throws Exception {
    ask("forceHide");
    assertRefused("is not open", CORRECT, "table=ThunderSTORM");
  }

  @Test
  void aTableFromBeforeRefreshMenusIsExplained() throws Exception {
    IJ.run("Refresh Menus");
    assertRefused("Refresh Menus", CORRECT, "table=ThunderSTORM");
    Arrays.stream(Frame.getFrames())
        .filter(frame -> frame.getTitle().startsWith("ThunderSTORM"))
        .forEach(Frame::dispose);
    importTable();
    macro(CORRECT, "");
    assertHolds(molecules);
  }

  @Test
  void aTableThatThisJavaCannotMakeIsExplained() {
    assumeTrue(Installation.REAL_THUNDERSTORM.isEmpty(), "only the stand-in fails on request");
    System.setProperty("stand-in.lacks.a.class", "true");
    try {
      assertRefused("Use a file", CORRECT, "input=[" + table + "] table_to=thunderstorm");
    } finally {
      System.clearProperty("stand-in.lacks.a.class");
    }
  }
}
