package unblink;

import ij.gui.Plot;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Plots as PNG files, for the results folder. */
final class Pictures {
  private Pictures() {}

  static byte[] ofCurve(Curve curve) {
    return png(sharp(curve.toPlot()));
  }

  static BufferedImage sharp(Plot plot) {
    plot.draw();
    return plot.makeHighResolution("", 2, true, false).getBufferedImage();
  }

  private static byte[] png(BufferedImage whole) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(whole, "png", stream);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }
}
