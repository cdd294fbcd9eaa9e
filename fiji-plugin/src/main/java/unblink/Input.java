package unblink;

import ij.measure.ResultsTable;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The table to analyse, and where it came from. */
final class Input {
  final String name;

  /** Null for a simulation with no positions given. */
  final Table table;

  /** Null unless the table is ThunderSTORM's. */
  final ThunderStorm live;

  /** ThunderSTORM's own objects for the rows. It may be showing their molecules instead. */
  final List<?> liveRows;

  /** Null unless the table is that of a result, from which the run goes on. */
  final Result earlier;

  Input(String name, Result earlier) {
    this(name, earlier.inRole(Role.LOCALIZATIONS), null, null, earlier);
  }

  Input(String name, Table table, ThunderStorm live) {
    this(name, table, live, live == null ? null : live.rows);
  }

  Input(String name, Table table, ThunderStorm live, List<?> liveRows) {
    this(name, table, live, liveRows, null);
  }

  private Input(String name, Table table, ThunderStorm live, List<?> liveRows, Result earlier) {
    this.earlier = earlier;
    this.liveRows = liveRows;
    this.name = name;
    this.table = table;
    this.live = live;
  }

  static Input of(Request request, Progress progress) {
    String path = request.get(Request.INPUT);
    if (path != null) {
      return ofPath(path, progress);
    }
    String title = request.get(Request.TABLE);
    if (title == null && !request.analysis.needsTable) {
      return new Input("", null, null);
    }
    if (title == null && !ThunderStorm.isOpen()) {
      throw UnblinkException.badData(
          "no table is given, and ThunderSTORM has none open. Name a file with input=[path], or an"
              + " ImageJ table with table=[title]");
    }
    if (title == null || title.equalsIgnoreCase(ThunderStorm.NAME)) {
      ThunderStorm live = ThunderStorm.open();
      Input earlier = ThunderStormEditor.behindMolecules(live);
      boolean needsLocalizations =
          request.analysis.has("label") && !"molecules".equalsIgnoreCase(request.get("rows"));
      return earlier != null && needsLocalizations
          ? new Input("ThunderSTORM's table", earlier.table, live, earlier.liveRows)
          : new Input("ThunderSTORM's table", live.read(), live);
    }
    Input result = OpenResults.named(title);
    if (result != null) {
      return result.withCamera();
    }
    Map<String, ResultsTable> open = ImageJTables.open();
    if (!open.containsKey(title)) {
      throw UnblinkException.badData(
          "no table named "
              + Texts.quoted(title)
              + " is open"
              + (open.isEmpty() ? "" : ". Open are: " + String.join(", ", open.keySet())));
    }
    return new Input(title, ImageJTables.read(open.get(title)), null);
  }

  /** Of a table, or of a folder of results. */
  private static Input ofPath(String path, Progress progress) {
    File file = new File(path).getAbsoluteFile();
    File folder = file.getName().equals("result.json") ? file.getParentFile() : file;
    return new File(folder, "result.json").isFile()
        ? new Input(folder.getName(), Result.load(path, progress)).withCamera()
        : new Input(file.getName(), Table.read(path, progress), null);
  }

  /** A result's own table does not say how it lies on the camera's image. */
  Input withCamera() {
    return new Input(name, new Table(Core.rowsOf(earlier.wire())), null, null, earlier);
  }

  /** The options by which the table is read: those given, or else the earlier result's. */
  Map<String, String> reading(Map<String, String> given) {
    Map<String, String> options = new HashMap<>();
    if (earlier != null) {
      Positions.howToRead(earlier.getOptions())
          .forEach((key, value) -> options.put(key, Texts.ofOption(key, value)));
    }
    options.putAll(given);
    return options;
  }

  boolean isBehindMolecules() {
    return live != null && liveRows != live.rows;
  }

  /** Whether ThunderSTORM shows a length in pixels, which it converts with its camera setup. */
  boolean isLiveInPixels() {
    return live != null && table.getNames().stream().anyMatch(header -> header.endsWith("[px]"));
  }
}
