package imagej;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.gui.MultiLineLabel;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Window;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.text.JTextComponent;

/** Finds windows and works their controls. */
final class Windows {
  private Windows() {}

  static <T> T onSwing(Callable<T> work) throws Exception {
    FutureTask<T> task = new FutureTask<>(work);
    EventQueue.invokeLater(task);
    return task.get();
  }

  static void await(String what, Callable<Boolean> isDone) throws Exception {
    long end = System.currentTimeMillis() + 60_000;
    while (!onSwing(isDone)) {
      assertTrue(System.currentTimeMillis() < end, "waited in vain for " + what);
      Thread.sleep(20);
    }
  }

  static Stream<Dialog> dialogs() {
    return Arrays.stream(Window.getWindows())
        .filter(window -> window instanceof Dialog && window.isVisible())
        .map(Dialog.class::cast);
  }

  static Dialog dialog(String title) throws Exception {
    await(title, () -> dialogs().anyMatch(dialog -> title.equals(dialog.getTitle())));
    return dialogs().filter(dialog -> title.equals(dialog.getTitle())).findAny().orElseThrow();
  }

  static Stream<Component> parts(Component whole) {
    Component[] inside = whole instanceof Container box ? box.getComponents() : new Component[0];
    return Stream.concat(Stream.of(whole), Arrays.stream(inside).flatMap(Windows::parts));
  }

  static Component control(Window window, String name) {
    return parts(window).filter(part -> name.equals(part.getName())).findAny().orElseThrow();
  }

  static String value(Window window, String name) throws Exception {
    return onSwing(() -> text(control(window, name)));
  }

  static void type(Window window, String name, String text) throws Exception {
    EventQueue.invokeAndWait(() -> ((JTextComponent) control(window, name)).setText(text));
  }

  static void choose(Window window, String name, String item) throws Exception {
    EventQueue.invokeAndWait(() -> ((JComboBox<?>) control(window, name)).setSelectedItem(item));
    assertTrue(item.equals(value(window, name)), item + " is not offered");
  }

  /** Does not wait for a modal box that the click may open. */
  static void click(Window window, String name) throws Exception {
    EventQueue.invokeLater(() -> ((AbstractButton) control(window, name)).doClick(0));
    onSwing(() -> null);
  }

  static String allText(Window window) {
    return parts(window).map(Windows::text).collect(Collectors.joining(" "));
  }

  private static String text(Component part) {
    if (part instanceof MultiLineLabel) {
      try {
        Field lines = MultiLineLabel.class.getDeclaredField("lines");
        lines.setAccessible(true);
        return String.join(" ", (String[]) lines.get(part));
      } catch (ReflectiveOperationException changed) {
        throw new AssertionError(changed);
      }
    }
    if (part instanceof JComboBox<?> list) {
      return String.valueOf(list.getSelectedItem());
    }
    if (part instanceof JTextComponent box) {
      return box.getText();
    }
    return part instanceof JLabel label ? label.getText() : "";
  }
}
