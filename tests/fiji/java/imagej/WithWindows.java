package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static support.Programs.assertContains;

import ij.Executer;
import ij.IJ;
import ij.ImageJ;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.MessageDialog;
import ij.measure.ResultsTable;
import ij.text.TextWindow;
import java.awt.Dialog;
import java.awt.Frame;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.swing.Timer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import support.Programs;

/** Real ImageJ with its window, started once per class. No message box may go unexpected. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class WithWindows {
  @TempDir static Path home;
  static Path table;
  static final List<String> MESSAGES = new CopyOnWriteArrayList<>();
  private static final List<Throwable> UNCAUGHT = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  Thread command;

  static void start() throws Exception {
    table = Programs.simulatedTable(home);
    Installation.addUnblink(home);
    System.setProperty("plugins.dir", home.toString());
    System.setProperty("user.home", home.toString());
    Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> note(fault));
    new ImageJ(null, ImageJ.EMBEDDED);
    IJ.setExceptionHandler(WithWindows::note);
    new Timer(50, tick -> dismissMessages()).start();
  }

  /** Java's own painting can fail on a window that ImageJ is just closing. */
  private static void note(Throwable fault) {
    fault.printStackTrace();
    if (Arrays.stream(fault.getStackTrace())
        .limit(1)
        .noneMatch(top -> top.getClassName().startsWith("sun.java2d."))) {
      UNCAUGHT.add(fault);
    }
  }

  /** A box that is closed before its opener has begun to wait leaves that thread waiting. */
  private static void dismissMessages() {
    if (Windows.dialogs().findAny().isEmpty()
        || Thread.getAllStackTraces().values().stream().noneMatch(WithWindows::waitsForMessage)) {
      return;
    }
    Windows.dialogs()
        .filter(box -> box instanceof MessageDialog || box instanceof GenericDialog)
        .forEach(
            box -> {
              MESSAGES.add(Windows.allText(box));
              box.dispose();
            });
  }

  private static boolean waitsForMessage(StackTraceElement[] stack) {
    return Arrays.toString(stack)
        .matches(".*(Object.wait|pumpEvents).*WaitDispatchSupport.enter.*ij\\.gui\\..*");
  }

  @AfterEach
  void closeEverything() throws Exception {
    List<Object> problems = List.of(List.copyOf(MESSAGES), List.copyOf(UNCAUGHT));
    MESSAGES.clear();
    UNCAUGHT.clear();
    Windows.dialogs().forEach(dialog -> dialog.dispose());
    IJ.runMacro("run('Unblink Close Windows'); close('*'); close('ROI Manager');");
    for (Frame frame : WindowManager.getNonImageWindows()) {
      if (frame instanceof TextWindow text) {
        text.close(false);
      }
    }
    for (String key : Prefs.getControlPanelProperties().stringPropertyNames()) {
      if (key.startsWith(".unblink.")) {
        Prefs.set(key.substring(1), null);
      }
    }
    assertEquals(List.of(List.of(), List.of()), problems);
  }

  /** From the menu, as a person does. */
  Dialog open(String label, String analysis) throws Exception {
    command = new Thread(new Executer("Unblink " + label + "..."));
    command.start();
    return Windows.dialog("Unblink " + analysis);
  }

  void finish(Dialog dialog, String button) throws Exception {
    Windows.click(dialog, button);
    command.join();
  }

  /** Runs a macro that must show no message. */
  static String macro(String code, Object... values) {
    String answer = IJ.runMacro(code.formatted(values));
    assertEquals(List.of(), MESSAGES);
    return answer;
  }

  /** The macro must show one message, and stop. */
  static void assertRefused(String words, String code, Object... values) {
    String answer = IJ.runMacro(code.formatted(values) + "return 'went on';");
    List<String> shown = List.copyOf(MESSAGES);
    MESSAGES.clear();
    assertEquals(1, shown.size(), shown.toString());
    assertContains(words, shown.get(0));
    assertNotEquals("went on", answer);
  }

  static double estimate(String name) {
    return Double.parseDouble(macro("return call('unblink.Macros.value', '%s');", name));
  }

  static ResultsTable shown(String title) {
    return ((TextWindow) WindowManager.getFrame(title)).getResultsTable();
  }
}
