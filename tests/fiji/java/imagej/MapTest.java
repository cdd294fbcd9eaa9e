package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import java.awt.Color;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import support.Programs;

/** A result over two arguments, in a window of its own. */
class MapTest extends WithWindows {
  @BeforeAll
  static void startImageJ() throws Exception {
    start();
  }

  private static Color colourAt(ImagePlus image, double x, double y) {
    Plot plot = (Plot) image.getProperty(Plot.PROPERTY_KEY);
    return new Color(
        image.getBufferedImage().getRGB((int) plot.scaleXtoPxl(x), (int) plot.scaleYtoPxl(y)));
  }

  @Test
  void theSignificantPartsAreColouredAndOutlined() throws Exception {
    Path saved = Programs.withMap(table, folder);
    macro("run('Unblink Open Results...', 'folder=[%s] show=plots');", saved);
    ImagePlus map = WindowManager.getImage("Unblink known");
    Color above = colourAt(map, 10, 300);
    Color below = colourAt(map, 40, 100);
    assertTrue(above.getRed() > above.getBlue() + 100, above.toString());
    assertTrue(below.getBlue() > below.getRed() + 100, below.toString());
    assertEquals(new Color(247, 247, 247), colourAt(map, 20, 200));
    assertEquals(new Color(175, 175, 175), colourAt(map, 40, 300));
    assertEquals(new Color(95, 20, 0), colourAt(map, 15, 300));
    assertEquals(new Color(0, 25, 95), colourAt(map, 30, 100));
  }
}
