package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static support.Programs.assertContains;

import ij.Executer;
import ij.IJ;
import ij.Prefs;
import java.awt.Dialog;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import support.Programs;

/** What users wrote and stored with a release keeps working. */
class ReleasedTest extends WithWindows {
  private static final Path RELEASED = Path.of("tests/released");

  @BeforeAll
  static void startImageJ() throws Exception {
    Installation.addThunderStorm(home);
    start();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Program01.java", "Program02.java"})
  void aJavaProgramCompilesAndRuns(String source) throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String jars =
        System.getProperty("unblink.jar") + File.pathSeparator + Installation.jarOf(IJ.class);
    Programs.Outcome outcome =
        Programs.run(List.of(java, "-cp", jars, RELEASED.resolve(source), folder));
    assertEquals(0, outcome.status(), outcome.text());
    assertContains("holds.", outcome.text());
  }

  @Test
  void aMacroRuns() throws Exception {
    String code = Files.readString(RELEASED.resolve("macro_0_1.ijm"));
    assertEquals("All holds.", IJ.runMacro(code, folder.toString()), MESSAGES.toString());
  }

  @Test
  void dialogsRecallSavedSettings() throws Exception {
    Properties saved = new Properties();
    try (var reader = Files.newBufferedReader(RELEASED.resolve("prefs_0_1.txt"))) {
      saved.load(reader);
    }
    Prefs.getControlPanelProperties().putAll(saved);
    Thread command = new Thread(new Executer("Unblink Clusters..."));
    command.start();
    Dialog dialog = Windows.dialog("Unblink clusters");
    for (Map.Entry<Object, Object> setting : saved.entrySet()) {
      String key = setting.getKey().toString().replaceAll(".*\\.", "");
      // A list shows a choice in plain words, with its name after them.
      assertEquals(setting.getValue(), Windows.value(dialog, key).replaceAll(".*\\((.*)\\)", "$1"));
    }
    Windows.click(dialog, "Cancel");
    command.join();
  }
}
