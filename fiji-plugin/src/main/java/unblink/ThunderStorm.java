package unblink;

import static unblink.Foreign.call;
import static unblink.Foreign.field;

import ij.IJ;
import ij.ImagePlus;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** ThunderSTORM's live table as it was at one moment, and what it knows of the camera. */
final class ThunderStorm {
  static final String NAME = "ThunderSTORM";
  private static final String TABLE_CLASS = "results.IJResultsTable";

  /** Its IJResultsTable. */
  final Object table;

  /** Its Molecule objects. */
  final List<?> rows;

  private ThunderStorm(Object table) {
    this.table = table;
    rows = Swing.get(() -> new ArrayList<>(liveRows()));
  }

  static boolean isInstalled() {
    return Foreign.guarded(() -> Foreign.find(TABLE_CLASS)) != null;
  }

  /** Creates nothing. A closed window keeps its rows, but the user no longer means them. */
  static boolean isOpen() {
    return IJ.getInstance() != null
        && isInstalled()
        && (Boolean) call(Foreign.find(TABLE_CLASS), "isResultsWindow");
  }

  /** The table, whether or not it is shown. */
  static ThunderStorm create() {
    requireUsable();
    return new ThunderStorm(Swing.get(() -> call(Foreign.find(TABLE_CLASS), "getResultsTable")));
  }

  /** The table that the user sees. */
  static ThunderStorm open() {
    requireUsable();
    if (isOpen()) {
      return create();
    }
    boolean isStale =
        Arrays.stream(Frame.getFrames())
            .anyMatch(frame -> frame.isVisible() && frame.getTitle().equals(NAME + ": results"));
    throw UnblinkException.badData(
        isStale
            ? "ThunderSTORM's table is from before Refresh Menus, and can no longer be reached."
                + " Restart ImageJ and import your results again, or analyse their file"
            : "ThunderSTORM's results table is not open. Run its analysis, or its Import results");
  }

  private static void requireUsable() {
    if (!isInstalled()) {
      throw UnblinkException.badData(
          "ThunderSTORM is not installed. Use a file or an ImageJ table instead");
    }
    if (IJ.getInstance() == null) {
      throw UnblinkException.badData(
          "ThunderSTORM has no table without ImageJ's window. Use files: input= and out=");
    }
  }

  List<?> liveRows() {
    return (List<?>) call(table, "getData");
  }

  /** False once the user has filtered, merged or reset it, or loaded another. */
  boolean isUnchanged() {
    return liveRows().equals(rows);
  }

  /** Only the columns that it lists, since it gives zeros for any other. */
  Table read() {
    List<String> labels = new ArrayList<>();
    List<Object> columns = new ArrayList<>();
    for (Object name : new ArrayList<>((List<?>) call(table, "getColumnNames"))) {
      labels.add((String) call(table, "getColumnLabel", name));
      columns.add(call(table, "getColumnAsDoubles", name));
    }
    if (!Swing.get(this::isUnchanged)) {
      throw UnblinkException.badData("ThunderSTORM's table changed while it was read. Try again");
    }
    return Table.holding(labels, columns, recordedPixelSize(), analysedCorner());
  }

  /** Without reading the table. */
  static List<String> headers() {
    Object table = call(Foreign.find(TABLE_CLASS), "getResultsTable");
    List<String> labels = new ArrayList<>();
    for (Object name : new ArrayList<>((List<?>) call(table, "getColumnNames"))) {
      labels.add((String) call(table, "getColumnLabel", name));
    }
    return labels;
  }

  /** In nm, as set now: what ThunderSTORM uses to show the table in pixels. */
  static double cameraPixelSize() {
    return (Double) call(Foreign.find("CameraSetupPlugIn"), "getPixelSize");
  }

  /** In nm, as it was when this table was made. Null if that is not on record. */
  Double recordedPixelSize() {
    Object size = protocolEntry("cameraSettings", "pixelSize");
    return size instanceof Number ? Double.valueOf(((Number) size).doubleValue()) : null;
  }

  /** Null after an import that names none. */
  ImagePlus rawStack() {
    return (ImagePlus) call(table, "getAnalyzedImage");
  }

  /** The pixel of the raw stack from which x and y count: the corner of the part analysed. */
  Point2D analysedCorner() {
    Object bounds = protocolEntry("imageInfo", "roiBounds");
    if (bounds instanceof Map) { // As read back from a protocol file.
      Map<?, ?> sides = (Map<?, ?>) bounds;
      return new Point2D.Double(
          ((Number) sides.get("x")).doubleValue(), ((Number) sides.get("y")).doubleValue());
    }
    return bounds instanceof Rectangle ? ((Rectangle) bounds).getLocation() : new Point2D.Double();
  }

  /** The camera pixel at which the preview begins. Null if there is no preview. */
  Point2D previewCorner() {
    Object renderer = field(field(call(table, "getTableWindow"), "previewRenderer"), "method");
    Object left = field(renderer, "xmin");
    return left == null
        ? null
        : new Point2D.Double((Double) left, (Double) field(renderer, "ymin"));
  }

  private Object protocolEntry(String section, String key) {
    Object entries = field(call(table, "getMeasurementProtocol"), section);
    return entries == null ? null : ((Map<?, ?>) entries).get(key);
  }
}
