package unblink;

import ij.IJ;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import java.awt.Rectangle;
import java.awt.Window;

/**
 * Places new windows so that all can be seen: images and tables on the left, the Log and plots on
 * the right. A window may be null, as in batch mode.
 */
final class Layout {
  private static final int CASCADE = 28;
  private static final int LOG_WIDTH = 790;

  private final Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
  private final int upperHeight = screen.height * 11 / 20;
  private int tables;

  /** The place is 0 for the leftmost, and up to 3. */
  void image(ImageWindow window, int place) {
    int width = screen.width / 4;
    move(
        window,
        () -> window.setLocationAndSize(screen.x + place * width, screen.y, width, upperHeight));
  }

  /** Each lies on the one before, and leaves its title free. */
  void table(Window window) {
    int above = upperHeight + CASCADE * tables++;
    move(
        window,
        () ->
            window.setBounds(screen.x, screen.y + above, screen.width / 2, screen.height - above));
  }

  /** Towards the bottom right corner, with so many plots still to come. */
  void plot(Window window, int following) {
    int back = CASCADE * following;
    move(
        window,
        () ->
            window.setLocation(
                screen.x + Math.max(0, screen.width - window.getWidth() - back),
                screen.y + Math.max(0, screen.height - window.getHeight() - back)));
  }

  /** The Log is the user's own, so it is moved only if it would cut off our lines. */
  void log(Window window) {
    move(
        window,
        () -> {
          if (window.getWidth() < LOG_WIDTH) {
            int left = screen.x + Math.max(0, screen.width - LOG_WIDTH);
            window.setBounds(left, screen.y + screen.height / 9, LOG_WIDTH, window.getHeight());
          }
          window.toFront();
        });
  }

  private static void move(Window window, Runnable change) {
    if (window != null) {
      Swing.run(change);
    }
  }
}
