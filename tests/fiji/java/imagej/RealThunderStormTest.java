package imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static support.Programs.column;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.Prefs;
import ij.WindowManager;
import ij.process.ShortProcessor;
import java.awt.Frame;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** What our stand-in cannot do: localizing, rendering, filtering and merging. */
@EnabledIfSystemProperty(named = "thunderstorm.jar", matches = ".+")
class RealThunderStormTest extends WithWindows {
  private static final String CORRECT = "run('Unblink Correct...', 'show=none out=[%s] %s');";
  private static final String RENDERER =
      " renderer=[Averaged shifted histograms] magnification=5 shifts=2 colorizez=false"
          + " colorize=false threed=false repaint=50";

  @BeforeAll
  static void startImageJ() throws Exception {
    Installation.addThunderStorm(home);
    start();
  }

  @BeforeEach
  void importTable() throws Exception {
    LiveTable.setPixelSize(100);
    LiveTable.importFile(table, "");
  }

  private static void drawOnRendering(int left, int top) throws Exception {
    macro(
        "run('Visualization', 'imleft=%d imtop=%d imwidth=60 imheight=60%s');",
        left, top, RENDERER);
    Windows.await("the rendering", () -> WindowManager.getImageCount() > 0);
    IJ.getImage().setRoi(60 - 5 * left, 110 - 5 * top, 120, 130);
  }

  @Test
  void aRenderingOfTheWholeFieldIsPlacedRightly() throws Exception {
    drawOnRendering(0, 0);
    macro(CORRECT, folder, "roi=selection");
    RegionCheck.assertAnalysed(new Rectangle2D.Double(1200, 2200, 2400, 2600), folder);
  }

  @Test
  void aRenderingOfAPartIsPlacedOnlyIfItsCornerIsOnRecord() throws Exception {
    drawOnRendering(8, 15);
    assertRefused("roi_origin", CORRECT, folder, "roi=selection");
    // Visualization's dialog stores these, and its macro command does not.
    Prefs.set("thunderstorm.rendering.imleft", 8.0);
    Prefs.set("thunderstorm.rendering.imtop", 15.0);
    macro(CORRECT, folder, "roi=selection");
    RegionCheck.assertAnalysed(new Rectangle2D.Double(1200, 2200, 2400, 2600), folder);
  }

  @Test
  void positionsCountFromTheCornerOfThePartThatWasLocalized() throws Exception {
    ImagePlus movie = movie();
    movie.show();
    movie.setRoi(6, 14, 50, 42);
    macro(
        "run('Run analysis', 'filter=[Wavelet filter (B-Spline)] scale=2.0 order=3"
            + " detector=[Local maximum] connectivity=8-neighbourhood threshold=40"
            + " estimator=[PSF: Integrated Gaussian] sigma=1.3 fitradius=3"
            + " method=[Least squares] full_image_fitting=false mfaenabled=false%s');",
        RENDERER);
    // The global setting need no longer be this table's.
    LiveTable.setPixelSize(160);
    movie.setRoi(12, 22, 24, 26);
    macro(CORRECT, folder, "roi=selection roi_image=movie");
    RegionCheck.assertAnalysed(new Rectangle2D.Double(600, 800, 2400, 2600), folder);
  }

  /** The simulated localizations as spots, in only those frames that have any. */
  private static ImagePlus movie() throws Exception {
    double[] xs = column(table, "x [nm]");
    double[] ys = column(table, "y [nm]");
    double[] frames = column(table, "frame");
    ImageStack stack = new ImageStack(64, 64);
    Random noise = new Random(1);
    short[] pixels = null;
    for (int row = 0; row < xs.length; row++) {
      if (row == 0 || frames[row] != frames[row - 1]) {
        pixels = new short[64 * 64];
        for (int i = 0; i < pixels.length; i++) {
          pixels[i] = (short) (100 + 10 * noise.nextGaussian());
        }
        stack.addSlice(new ShortProcessor(64, 64, pixels, null));
      }
      for (int i = 0; i < pixels.length; i++) {
        double away = Math.hypot(i % 64 + 0.5 - xs[row] / 100, i / 64 + 0.5 - ys[row] / 100);
        pixels[i] += away < 6 ? (short) (300 * Math.exp(-away * away / 3.4)) : 0;
      }
    }
    return new ImagePlus("movie", stack);
  }

  @Test
  void filteringAgainActsOnTheMolecules() throws Exception {
    macro("run('Show results table', 'action=filter formula=[x > 1500]');");
    macro(CORRECT, folder, "");
    // Version 1.3 leaves Apply disabled after a macro, and then ignores the next one.
    Arrays.stream(Frame.getFrames()).flatMap(Windows::parts).forEach(part -> part.setEnabled(true));
    macro("run('Show results table', 'action=filter formula=[x > 3000]');");
    double[] molecules = column(folder.resolve("molecules.csv"), "x [nm]");
    assertArrayEquals(
        Arrays.stream(molecules).filter(x -> x > 3000).toArray(), LiveTable.column("x"));
    IJ.run("Unblink Restore Localizations");
    assertArrayEquals(
        Arrays.stream(column(table, "x [nm]")).filter(x -> x > 1500).toArray(),
        LiveTable.column("x"));
    LiveTable.reset();
    assertEquals(column(table, "frame").length, LiveTable.rows().size());
  }

  @Test
  void mergeStillWorksAfterwards() throws Exception {
    LiveTable.importAsFitted(table, folder);
    macro(CORRECT, folder, "");
    int molecules = LiveTable.rows().size();
    macro(
        "run('Show results table', 'action=merge dist=60 offframes=5000 framespermolecule=0"
            + " zcoordweight=0.1');");
    assertTrue(LiveTable.rows().size() < molecules);
    macro(CORRECT, folder, "");
    assertEquals(molecules, LiveTable.rows().size());
  }
}
