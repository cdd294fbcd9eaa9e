package unblink;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The results whose windows are open, and from which another run can go on. */
final class OpenResults {
  private static final Map<String, Input> BY_TITLE =
      Collections.synchronizedMap(new LinkedHashMap<>());

  private OpenResults() {}

  static void add(String title, String tableName, Result result) {
    BY_TITLE.put(title, new Input(tableName, result));
  }

  static void remove(String title) {
    BY_TITLE.remove(title);
  }

  static List<String> titles() {
    synchronized (BY_TITLE) {
      return new ArrayList<>(BY_TITLE.keySet());
    }
  }

  /** Null if there is none. */
  static Input named(String title) {
    return BY_TITLE.get(title);
  }
}
