package unblink;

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

  static native Object cameraImage(Object table);

  static native Object readTable(Object path, Progress progress);

  static native void writeTable(Object table, Object path, Progress progress);

  static native void writeResult(Object result, Object folder, Object documents, Progress progress);

  static native Object loadResult(Object folder, Progress progress);

  static native Object reportPage(Object result, Object pictures);

  static native Object forReading(Object estimate);

  static native Object describe(Object estimates);

  // The core calls the next two.

  private static boolean report(Object progress, byte[] stage, double fraction) {
    return ((Progress) progress).report(Wire.text(stage), fraction);
  }

  private static void fail(byte[] kind, byte[] message) {
    throw new UnblinkException(UnblinkException.Kind.valueOf(Wire.text(kind)), Wire.text(message));
  }
}
