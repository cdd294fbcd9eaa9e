package unblink;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Opens and closes the plugin's windows. The newest has a fixed title, for macros, and an older one
 * of that title is renamed, not replaced.
 */
final class OurWindows {
  /** Windows and images. An image has no window in batch mode. */
  private static final Set<Object> OPENED =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private OurWindows() {}

  /** Returns null in batch mode. */
  static synchronized ImageWindow show(ImagePlus image) {
    makeRoomFor(image.getTitle());
    image.show();
    OPENED.add(image);
    return image.getWindow();
  }

  static synchronized ImageWindow show(Plot plot) {
    makeRoomFor(plot.getTitle());
    ImageWindow window = plot.show();
    if (window != null) {
      OPENED.add(window.getImagePlus());
    }
    return window;
  }

  static synchronized Frame show(ResultsTable table, String title) {
    makeRoomFor(title);
    table.show(title);
    Frame window = WindowManager.getFrame(title);
    add(window);
    return window;
  }

  static void add(Window window) {
    OPENED.add(window);
  }

  /**
   * Waits for a window that is just opening. ImageJ still asks about an image that the user has
   * changed.
   */
  static synchronized void closeAll() {
    List<Object> opened;
    synchronized (OPENED) {
      opened = new ArrayList<>(OPENED);
    }
    for (Object one : opened) {
      if (one instanceof ImagePlus) {
        ((ImagePlus) one).close();
      } else if (one instanceof TextWindow) {
        Swing.run(() -> closeIfOpen((TextWindow) one));
      } else if (one instanceof Window) {
        Swing.run(((Window) one)::dispose);
      }
    }
  }

  private static void closeIfOpen(TextWindow window) {
    if (window.isVisible()) {
      window.close(false);
    }
  }

  /** Renames the window of this title, if there is one. */
  static void makeRoomFor(String title) {
    ImagePlus image = imageTitled(title);
    Frame frame = WindowManager.getFrame(title);
    if (image != null) {
      image.setTitle(freeTitle(title));
    } else if (frame instanceof TextWindow && frame.getTitle().equals(title)) {
      ((TextWindow) frame).rename(freeTitle(title));
    }
  }

  static String freeTitle(String title) {
    String free = title;
    for (int number = 1; isTaken(free); number++) {
      free = title + "-" + number;
    }
    return free;
  }

  private static boolean isTaken(String title) {
    return imageTitled(title) != null || WindowManager.getFrame(title) != null;
  }

  /** ImageJ's own search ignores case, and the curves g and G differ only in that. */
  private static ImagePlus imageTitled(String title) {
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      ImagePlus image = WindowManager.getImage(id);
      if (image != null && image.getTitle().equals(title)) {
        return image;
      }
    }
    return null;
  }
}
