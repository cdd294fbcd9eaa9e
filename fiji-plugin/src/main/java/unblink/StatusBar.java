package unblink;

import ij.IJ;
import java.awt.KeyEventDispatcher;
import java.awt.KeyboardFocusManager;
import java.awt.event.KeyEvent;

/** Shows progress in ImageJ's window, and cancels on Esc. */
final class StatusBar implements Progress, AutoCloseable {
  private static final int STEPS = 1000;

  private final boolean hasWindow = IJ.getInstance() != null;
  private volatile boolean escaped;

  /** ImageJ itself misses an Esc that is pressed in ThunderSTORM's window. */
  private final KeyEventDispatcher watcher =
      event -> {
        if (event.getID() == KeyEvent.KEY_PRESSED && event.getKeyCode() == KeyEvent.VK_ESCAPE) {
          escaped = true;
        }
        return false;
      };

  StatusBar() {
    IJ.resetEscape();
    if (hasWindow) {
      KeyboardFocusManager.getCurrentKeyboardFocusManager().addKeyEventDispatcher(watcher);
    }
  }

  @Override
  public boolean report(String stage, double fraction) {
    IJ.showStatus("Unblink: " + stage + "... (Esc cancels)");
    // ImageJ hides a bar that is full.
    IJ.showProgress((int) (fraction * (STEPS - 2)), STEPS);
    return !escaped && !IJ.escapePressed() && !Thread.currentThread().isInterrupted();
  }

  @Override
  public void close() {
    if (hasWindow) {
      KeyboardFocusManager.getCurrentKeyboardFocusManager().removeKeyEventDispatcher(watcher);
    }
    IJ.showStatus("");
    IJ.showProgress(1, 1);
  }
}
