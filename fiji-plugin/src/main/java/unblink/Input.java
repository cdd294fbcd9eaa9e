package unblink;

import ij.measure.ResultsTable;
import java.io.File;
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

  Input(String name, Table table, ThunderStorm live) {
    this(name, table, live, live == null ? null : live.rows);
  }

  Input(String name, Table table, ThunderStorm live, List<?> liveRows) {
    this.liveRows = liveRows;
    this.name = name;
    this.table = table;
    this.live = live;
  }

  static Input of(Request request, Progress progress) {
    String path = request.get(Request.INPUT);
    if (path != null) {
      return new Input(new File(path).getName(), Table.read(path, progress), null);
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

  boolean isBehindMolecules() {
    return live != null && liveRows != live.rows;
  }

  /** Whether ThunderSTORM shows a length in pixels, which it converts with its camera setup. */
  boolean isLiveInPixels() {
    return live != null && table.getNames().stream().anyMatch(header -> header.endsWith("[px]"));
  }
}
