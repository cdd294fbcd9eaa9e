package unblink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.gui.OvalRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Selections that real ImageJ makes, saves and fills, both live and from their files. */
class SelectionKindsTest {
  private static final int SIDE = 100;
  private static final double PIXEL = 100;

  /** One row in the middle of each pixel, so that a region's rows are its pixels. */
  private static final Table PIXELS =
      Table.of(
          Map.of(
              "x [nm]",
              IntStream.range(0, SIDE * SIDE).mapToDouble(i -> (i % SIDE + 0.5) * PIXEL).toArray(),
              "y [nm]",
              IntStream.range(0, SIDE * SIDE)
                  .map(i -> i / SIDE)
                  .mapToDouble(y -> (y + 0.5) * PIXEL)
                  .toArray()));

  @TempDir Path folder;

  private static double measured(String estimate, Object roi) {
    Map<String, Object> options = Map.of("roi", roi, "roi_pixel_size", PIXEL, "functions", "G");
    return Unblink.run("summary", PIXELS, options).getEstimates().get(estimate).getValue();
  }

  private String saved(Roi roi) {
    String path = folder.resolve("selection.roi").toString();
    assertTrue(RoiEncoder.save(roi, path));
    return path;
  }

  private void assertFilledAsInImageJ(Roi roi, int tolerance) {
    int pixels = roi.getContainedPoints().length;
    assertEquals(pixels, measured("points", roi), tolerance);
    assertEquals(pixels, measured("points", saved(roi)), tolerance);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 12, 60})
  void aFreehandOutlineMayCrossItself(int corners) {
    Random random = new Random(corners);
    FloatPolygon scribble = new FloatPolygon();
    for (int i = 0; i < corners; i++) {
      scribble.addPoint(SIDE * random.nextFloat(), SIDE * random.nextFloat());
    }
    assertFilledAsInImageJ(new PolygonRoi(scribble, Roi.FREEROI), 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 9, 20})
  void aSplineFollowsImageJsCurve(int knots) {
    Random random = new Random(knots);
    FloatPolygon polygon = new FloatPolygon();
    for (int i = 0; i < knots; i++) {
      double angle = 2 * Math.PI * (i + 0.5 * random.nextDouble()) / knots;
      double radius = 20 + 20 * random.nextDouble();
      polygon.addPoint(50 + radius * Math.cos(angle), 50 + radius * Math.sin(angle));
    }
    PolygonRoi spline = new PolygonRoi(polygon, Roi.POLYGON);
    spline.fitSpline();
    String path = saved(spline);
    Roi reopened = RoiDecoder.open(path);
    assertFilledAsInImageJ(reopened, 1);
    assertEquals(1, measured("area", path) / measured("area", reopened), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5})
  void anInvertedThresholdKeepsEveryPixel(double share) {
    Random random = new Random(0);
    ByteProcessor noise = new ByteProcessor(SIDE, SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
      noise.set(i, random.nextDouble() < share ? 255 : 0);
    }
    noise.setThreshold(255, 255, ImageProcessor.NO_LUT_UPDATE);
    Roi inverse =
        new ThresholdToSelection().convert(noise).getInverse(IJ.createImage("", SIDE, SIDE, 1, 8));
    assertFilledAsInImageJ(inverse, 0);
    assertEquals(noise.getHistogram()[0] * PIXEL * PIXEL, measured("area", saved(inverse)), 1e-3);
  }

  @Test
  void roundHolesKeepTheirSize() {
    ShapeRoi sieve = new ShapeRoi(new Roi(0, 0, SIDE, SIDE));
    for (int i = 0; i < 8; i++) {
      sieve.not(new ShapeRoi(new OvalRoi(12 * i, 11 * i, 11, 9)));
    }
    assertFilledAsInImageJ(sieve, 8);
  }
}
