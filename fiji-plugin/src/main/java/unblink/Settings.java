package unblink;

import ij.Prefs;

/** What dialogs remember, among ImageJ's preferences, as the text that a macro would give. */
final class Settings {
  private Settings() {}

  /** Null if nothing is remembered. */
  static String recall(Analysis analysis, String key) {
    return Prefs.get(name(analysis, key), null);
  }

  /** Null forgets, so that a later change of the default reaches this user too. */
  static void remember(Analysis analysis, String key, String value) {
    Prefs.set(name(analysis, key), value);
  }

  /** The camera is the same whichever analysis is run. */
  private static String name(Analysis analysis, String key) {
    boolean isShared =
        analysis.needsTable && (key.equals("frame_rate") || key.equals("pixel_size"));
    return "unblink." + (isShared ? "camera" : analysis.name) + "." + key;
  }
}
