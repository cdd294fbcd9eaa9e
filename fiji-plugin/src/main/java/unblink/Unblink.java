package unblink;

import ij.gui.Roi;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Runs analyses from scripts. Nothing here opens a dialog or a window. */
public final class Unblink {
  private Unblink() {}

  /** The version of the core. */
  public static String version() {
    Core.load();
    return Wire.text(Core.version());
  }

  /**
   * The whole result that was written to a folder, by this release or an earlier one.
   *
   * @throws UnblinkException that names the file, if the folder is missing, damaged or newer
   */
  public static Result load(String folder) {
    return Result.load(folder, null);
  }

  /** See {@link #run(String, Table, Map, Progress)}. */
  public static Result run(String analysis, Table table, Map<?, ?> options) {
    return run(analysis, table, options, null);
  }

  /**
   * Runs an analysis, and returns when it is done.
   *
   * @param analysis as on the command line: "analyze", "correct", "test-csr" and so on
   * @param table may be null for a simulation
   * @param options by key, each a number, a switch, text or a list. A region is a path, GeoJSON
   *     text, or the selection of an image. Null is "auto", and an unknown key is an error
   * @param progress may be null
   * @throws UnblinkException with a message that names the cause
   */
  public static Result run(String analysis, Table table, Map<?, ?> options, Progress progress) {
    Analysis chosen = Analysis.named(analysis);
    return chosen.run(
        table, valuesOf(chosen, new Input("the table", table, null), options), progress);
  }

  /**
   * Runs many tables through one analysis, and compares their conditions.
   *
   * @param options by the keys of Unblink Batch: out, sheet or input, and any others
   * @param progress may be null
   * @throws UnblinkException if the batch cannot begin. A run that fails stops no other
   */
  public static BatchResult batch(Map<?, ?> options, Progress progress) {
    BatchRequest request = new BatchRequest(Texts.ofOptions(options));
    return BatchJob.withFilesOnly(request, progress).run(row -> {}, progress);
  }

  static Map<String, String> valuesOf(Analysis chosen, Input input, Map<?, ?> options) {
    Map<String, String> values = new LinkedHashMap<>();
    Map<String, Roi> selections = new LinkedHashMap<>();
    for (Map.Entry<?, ?> option : (options == null ? Collections.emptyMap() : options).entrySet()) {
      String key = String.valueOf(option.getKey());
      if (option.getValue() instanceof Roi) {
        selections.put(key, (Roi) option.getValue());
      } else if (option.getValue() != null || !chosen.has(key)) {
        values.put(key, Texts.ofOption(key, option.getValue()));
      }
    }
    chosen.check(values);
    Regions regions = new Regions(input, input.reading(values), null, null);
    selections.forEach(
        (key, roi) -> values.put(key, regions.geoJson(key, Collections.singletonList(roi))));
    return values;
  }
}
