package unblink;

import ij.gui.Overlay;
import ij.gui.Roi;
import ij.gui.TextRoi;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;

/** Of 1, 2 or 5 times a power of ten, and up to a quarter of an image's width. */
final class ScaleBar {
  private static final int MARGIN = 12;

  private final int width;
  private final int pixels;
  private final String label;

  /** The pixel's size is in nm. */
  ScaleBar(int width, double pixel) {
    this.width = width;
    double most = width * pixel / 4;
    double power = Math.pow(10, Math.floor(Math.log10(most)));
    double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    pixels = (int) Math.round(length / pixel);
    label = length < 1000 ? Texts.of(length) + " nm" : Texts.of(length / 1000) + " µm";
  }

  /** In the bottom right corner. */
  void draw(Graphics2D graphics, int height) {
    int left = width - MARGIN - pixels;
    graphics.setColor(Color.BLACK);
    graphics.fillRect(left - 4, height - MARGIN - 18, pixels + 8, 25);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(left, height - MARGIN, pixels, 4);
    int indent = (pixels - graphics.getFontMetrics().stringWidth(label)) / 2;
    graphics.drawString(label, left + indent, height - MARGIN - 4);
  }

  void addTo(Overlay overlay, int height) {
    int size = Math.max(MARGIN, width / 35);
    Roi bar = new Roi(width - size - pixels, height - size, pixels, size / 4);
    bar.setFillColor(Color.WHITE);
    overlay.add(bar, "scale bar");
    Roi text =
        new TextRoi(
            width - size - pixels,
            height - 5 * size / 2,
            label,
            new Font(Font.SANS_SERIF, Font.PLAIN, size));
    text.setStrokeColor(Color.WHITE);
    overlay.add(text, label);
  }
}
