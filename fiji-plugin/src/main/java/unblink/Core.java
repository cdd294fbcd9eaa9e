package unblink;

import java.util.function.Consumer;

/** The C++ core. All arguments and returned values are in the form that {@link Wire} makes. */
final class Core {
  private static boolean loaded;

  private Core() {}

  /** Not a static initializer, which would bury the cause of a failure and never try again. */
  static synchronized void load() {
    if (!loaded) {
      NativeLibrary.load();
      loaded = true;
    }
  }

  static native Object version();

  static native Object catalogue();

  static native void check(Object analysis, Object options);

  static native Object run(Object analysis, Object table, Object options, Progress progress);

  static native Object goOn(Object earlier, Object analysis, Object options, Progress progress);

  static native Object rowsOf(Object earlier);

  static native Object cameraImage(Object table);

  /** For what this thread starts. 0 lifts the limit. Returns the earlier one. */
  static native int limitThreads(int count);

  static native Object readTable(Object path, Progress progress);

  static native void writeTable(Object table, Object path, Progress progress);

  static native void writeResult(Object result, Object folder, Object documents, Progress progress);

  static native Object loadResult(Object folder, Progress progress);

  static native Object reportPage(Object result);

  static native Object forReading(Object estimate);

  static native Object describe(Object estimates);

  static native Object scene(Object result, Object input);

  static native Object render(
      Object scene, Object ofMolecules, Object colouring, Object view, Object width);

  static native Object inspect(Object scene, Object isCluster, Object id);

  static native void writeFigure(Object result, Object scene, Object path, Object options);

  static native Object mainEstimates(Object estimates);

  static native Object caption(Object curve, Object group);

  static native Object labelOfTheory(Object group);

  static native Object viewOfMap(Object map);

  static native Object readingGuide();

  static native Object title(Object analysis);

  static native Object labelOfChoice(Object key, Object choice);

  static native Object respellKeys(Object message, Object spellings);

  static native Object sections(Object analysis);

  static native Object idleOptions(Object analysis, Object options, Object headers);

  static native Object planBatch(Object settings, Object tables, Object options);

  static native Object runBatch(
      Object settings, Object tables, Object options, Consumer<Object> onRun, Progress progress);

  static native Object draftSheet(Object folderOrSheet);

  // The core calls the rest.

  @SuppressWarnings("unchecked")
  private static void tell(Object listener, Object value) {
    ((Consumer<Object>) listener).accept(value);
  }

  private static boolean report(Object progress, byte[] stage, double fraction) {
    return ((Progress) progress).report(Wire.text(stage), fraction);
  }

  private static void fail(byte[] kind, byte[] message) {
    throw new UnblinkException(UnblinkException.Kind.valueOf(Wire.text(kind)), Wire.text(message));
  }
}
