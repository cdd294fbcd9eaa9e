package imagej;

import ij.IJ;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Works ThunderSTORM's table without the plugin's own bridge. */
final class LiveTable {
  private LiveTable() {}

  static Class<?> type(String name) throws ClassNotFoundException {
    return IJ.getClassLoader().loadClass("cz.cuni.lf1.lge.ThunderSTORM." + name);
  }

  static Object call(Object target, String name, Object... arguments) throws Exception {
    Class<?>[] types = Arrays.stream(arguments).map(Object::getClass).toArray(Class<?>[]::new);
    Method method =
        (target instanceof Class<?> type ? type : target.getClass()).getMethod(name, types);
    method.setAccessible(true);
    return Windows.onSwing(() -> method.invoke(target, arguments));
  }

  static Object ask(String name, Object... arguments) throws Exception {
    return call(call(type("results.IJResultsTable"), "getResultsTable"), name, arguments);
  }

  static double[] column(String name) throws Exception {
    return (double[]) ask("getColumnAsDoubles", name);
  }

  static List<?> rows() throws Exception {
    return (List<?>) ask("getData");
  }

  /** ThunderSTORM's macro commands change the table off the Swing thread, which upsets painting. */
  private static void whileHidden(String macro, Object... values) throws Exception {
    ask("forceHide");
    WithWindows.macro(macro, values);
    ask("forceShow");
  }

  static void importFile(Path csv, String rawStack) throws Exception {
    whileHidden(
        "run('Import results', 'filepath=[%s] fileformat=[CSV (comma separated)] livepreview=false"
            + " rawimagestack=[%s] startingframe=1 append=false');",
        csv, rawStack);
  }

  /** Imports the table with the columns of a real fit, whose values are the same in every row. */
  static void importAsFitted(Path csv, Path folder) throws Exception {
    List<String> lines = new ArrayList<>(Files.readAllLines(csv));
    String header = lines.remove(0);
    lines.replaceAll(line -> line + ",130,500,20,4");
    lines.add(0, header + ",sigma [nm],intensity [photon],offset [photon],bkgstd [photon]");
    importFile(Files.write(folder.resolve("fitted.csv"), lines), "");
  }

  static void reset() throws Exception {
    whileHidden("run('Show results table', 'action=reset');");
  }

  static void setPixelSize(double nanometres) {
    WithWindows.macro(
        "run('Camera setup', 'isemgain=false offset=0 photons2adu=1 pixelsize=%s');", nanometres);
  }
}
