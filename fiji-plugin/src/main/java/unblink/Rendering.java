package unblink;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;

/** A super-resolution image in colour, with the key to its colours. */
final class Rendering {
  private static final int SWATCH = 10;
  private static final int RAMP_STEPS = 16;

  final BufferedImage image;

  /** In nm. */
  final Rectangle2D view;

  private final List<Object[]> key;

  Rendering(Object[] fields, Rectangle2D view) {
    this.view = view;
    int width = Wire.number(fields[0]).intValue();
    int height = Wire.number(fields[1]).intValue();
    image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    // The raster takes each pixel as red, green and blue, however it stores them.
    image.getRaster().setDataElements(0, 0, width, height, fields[2]);
    key = Wire.list(fields[3], Wire::fields);
  }

  /** In one row, on a dark ground. */
  void drawKey(Graphics2D graphics, int left, int baseline) {
    int x = left;
    for (Object[] entry : key) {
      String label = Wire.text(entry[0]);
      x = write(graphics, label, x, baseline);
      List<List<Double>> colours = Wire.list(entry[1], one -> Wire.list(one, Wire::number));
      // An entry with a label at each end is a ramp.
      int steps = label.isEmpty() ? 1 : RAMP_STEPS;
      int width = label.isEmpty() ? SWATCH : 1;
      for (int step = 0; step <= (colours.size() - 1) * steps; step++, x += width) {
        List<Double> from = colours.get(step / steps);
        List<Double> to = colours.get(Math.min(step / steps + 1, colours.size() - 1));
        graphics.setColor(blend(from, to, (double) (step % steps) / steps));
        graphics.fillRect(x, baseline - SWATCH, width, SWATCH);
      }
      x = write(graphics, Wire.text(entry[2]), x + SWATCH / 2, baseline) + SWATCH;
    }
  }

  private static int write(Graphics2D graphics, String text, int x, int baseline) {
    graphics.setColor(Color.WHITE);
    graphics.drawString(text, x, baseline);
    return x + graphics.getFontMetrics().stringWidth(text + " ");
  }

  private static Color blend(List<Double> from, List<Double> to, double share) {
    int rgb = 0;
    for (int i = 0; i < from.size(); i++) {
      rgb = rgb << 8 | (int) (from.get(i) + share * (to.get(i) - from.get(i)));
    }
    return new Color(rgb);
  }

  /** Calibrated, with a scale bar as its overlay. */
  ImagePlus toImagePlus(String title) {
    ImagePlus shown = new ImagePlus(title, new ColorProcessor(image));
    double pixel = view.getWidth() / image.getWidth();
    Calibration calibration = shown.getCalibration();
    calibration.setUnit("um");
    calibration.pixelWidth = pixel / 1000;
    calibration.pixelHeight = pixel / 1000;
    calibration.xOrigin = -view.getX() / pixel;
    calibration.yOrigin = -view.getY() / pixel;
    Overlay overlay = new Overlay();
    new ScaleBar(image.getWidth(), pixel).addTo(overlay, image.getHeight());
    shown.setOverlay(overlay);
    return shown;
  }
}
