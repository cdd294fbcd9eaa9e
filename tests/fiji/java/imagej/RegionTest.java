package imagej;

import static imagej.RegionCheck.assertAnalysed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static support.Programs.column;
import static support.Programs.stored;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import java.awt.geom.Area;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import support.Programs;

/** Selections, from the pixels of any image to nanometres. */
class RegionTest extends WithWindows {
  private static final String CAMERA = "newImage('raw', '16-bit ramp', 64, 64, 3);";
  private static final String CORRECT =
      "run('Unblink Correct...', 'input=[%s] out=[%s] show=none %s');";

  @BeforeAll
  static void startImageJ() throws Exception {
    start();
  }

  private void correct(String options) {
    macro(CORRECT, table, folder, options);
  }

  /** A histogram of 20 nm pixels whose calibration does not tell where it begins. */
  private static ImagePlus rendering(double left, double top) throws Exception {
    FloatProcessor counts = new FloatProcessor(300, 300);
    double[] xs = column(table, "x [nm]");
    double[] ys = column(table, "y [nm]");
    for (int row = 0; row < xs.length; row++) {
      counts.putPixelValue((int) ((xs[row] - left) / 20), (int) ((ys[row] - top) / 20), 1);
    }
    ImagePlus image = new ImagePlus("rendering", counts);
    image.getCalibration().setUnit("um");
    image.getCalibration().pixelWidth = 0.02;
    image.getCalibration().pixelHeight = 0.02;
    image.show();
    return image;
  }

  @Test
  void anOvalOnTheRawStackUsesTheCamerasPixels() throws Exception {
    macro(CAMERA + "makeOval(12, 21, 30, 24);");
    assertRefused("roi_pixel_size", CORRECT, table, folder, "roi=selection");
    correct("roi=selection pixel_size=100");
    assertAnalysed(new Ellipse2D.Double(1200, 2100, 3000, 2400), folder);
  }

  @Test
  void theRawStackOfAFileAllowsForTheCropInItsProtocol() throws Exception {
    Path cropped = Files.copy(table, folder.resolve("cropped.csv"));
    Files.writeString(
        folder.resolve("cropped-protocol.txt"),
        "{\"roiBounds\": {\"x\": 7, \"y\": 3}, \"pixelSize\": 100.0}");
    macro(CAMERA + "makeOval(19, 24, 30, 24);");
    macro(CORRECT, cropped, folder, "roi=selection");
    assertAnalysed(new Ellipse2D.Double(1200, 2100, 3000, 2400), folder);
  }

  @Test
  void aSubPixelPolygonKeepsItsCorners() throws Exception {
    macro(CAMERA + "setVoxelSize(100, 100, 1, 'nm');");
    float[] xs = {10.5f, 48.25f, 20.75f};
    float[] ys = {20.5f, 25.25f, 49.5f};
    IJ.getImage().setRoi(new PolygonRoi(xs, ys, Roi.POLYGON));
    correct("roi=selection");
    Path2D triangle = new Path2D.Double();
    triangle.moveTo(1050, 2050);
    triangle.lineTo(4825, 2525);
    triangle.lineTo(2075, 4950);
    triangle.closePath();
    assertAnalysed(triangle, folder);
  }

  @Test
  void aMagnifiedRenderingUsesItsOwnPixels() throws Exception {
    rendering(0, 0).setRoi(60, 110, 120, 130);
    correct("roi=selection pixel_size=100");
    assertAnalysed(new Rectangle2D.Double(1200, 2200, 2400, 2600), folder);
  }

  @Test
  void aRenderingThatBeginsAtTheDataIsPlacedByThem() throws Exception {
    double left = 20 * Math.floor(Arrays.stream(column(table, "x [nm]")).min().orElseThrow() / 20);
    double top = 20 * Math.floor(Arrays.stream(column(table, "y [nm]")).min().orElseThrow() / 20);
    rendering(left, top).setRoi(10, 10, 120, 130);
    correct("roi=selection");
    assertAnalysed(new Rectangle2D.Double(left + 200, top + 200, 2400, 2600), folder);
  }

  @Test
  void aRenderingThatCannotBePlacedIsRefusedUntilItsOriginIsGiven() throws Exception {
    rendering(500, 700).setRoi(40, 70, 120, 130);
    assertRefused("roi_origin", CORRECT, table, folder, "roi=selection");
    correct("roi=selection roi_origin=500,700");
    assertAnalysed(new Rectangle2D.Double(1300, 2100, 2400, 2600), folder);
  }

  @Test
  void ourOwnImageCanBeDrawnOn() throws Exception {
    macro("run('Unblink Convert...', 'input=[%s] show=images table_to=none');", table);
    ImagePlus image = WindowManager.getImage("Unblink before");
    image.setRoi(50, 40, 500, 400);
    Calibration scale = image.getCalibration();
    correct("roi=selection");
    double pixel = 1000 * scale.pixelWidth;
    assertAnalysed(
        new Rectangle2D.Double(
            1000 * scale.getX(50), 1000 * scale.getY(40), 500 * pixel, 400 * pixel),
        folder);
  }

  @Test
  void theManagerGivesUnionsHolesAndTheBackground() throws Exception {
    macro(
        CAMERA
            + "makeRectangle(10, 20, 22, 30); setKeyDown('alt'); makeRectangle(15, 25, 8, 8);"
            + "setKeyDown('none'); Roi.setName('cell 1'); roiManager('add');"
            + "makeRectangle(28, 20, 12, 15); Roi.setName('other'); roiManager('add');"
            + "run('Select None');");
    correct("roi=manager pixel_size=100");
    Area both = new Area(new Rectangle2D.Double(1000, 2000, 2200, 3000));
    both.subtract(new Area(new Rectangle2D.Double(1500, 2500, 800, 800)));
    both.add(new Area(new Rectangle2D.Double(2800, 2000, 1200, 1500)));
    assertAnalysed(both, folder);

    macro("makeRectangle(10, 20, 25, 30); Roi.setName('cell 2'); roiManager('add');");
    macro("makeRectangle(47, 22, 2, 20);");
    correct("roi=[manager:cell 2] background_roi=selection pixel_size=100");
    String words =
        "correct "
            + table
            + " --window 1000,2000,3500,5000 --background-window 4700,2200,4900,4200";
    Path expected = Programs.unblink(folder.resolve("command"), (Object[]) words.split(" "));
    assertEquals(
        stored(expected, "noise_fraction", "value"),
        stored(folder, "noise_fraction", "value"),
        1e-9);
  }

  @Test
  void linesPointsAndTextInTheManagerAreLeftOut() throws Exception {
    macro(
        CAMERA
            + "makeLine(10, 20, 40, 40); roiManager('add');"
            + "makeRectangle(10, 20, 22, 30); roiManager('add');"
            + "makeText('a cell', 33, 25); roiManager('add');"
            + "makePoint(40, 40); roiManager('add'); run('Select None');");
    correct("roi=manager pixel_size=100");
    assertAnalysed(new Rectangle2D.Double(1000, 2000, 2200, 3000), folder);
    Programs.assertContains("left out 3 of the selections", IJ.getLog());
  }

  @Test
  void selectionsThatHoldNoDataAreRefused() {
    String options = "roi=selection pixel_size=100";
    macro(CAMERA + "makeRectangle(0, 0, 6, 6);");
    assertRefused("outside the data", CORRECT, table, folder, options);
    macro("makeLine(10, 20, 40, 40);");
    assertRefused("encloses no area", CORRECT, table, folder, options);
  }
}
