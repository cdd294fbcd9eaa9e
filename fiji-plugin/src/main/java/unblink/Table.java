package unblink;

import ij.measure.ResultsTable;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Named columns of equal length. It never changes, and hands out copies. */
public final class Table {
  private static final int NUMBERS = 0;
  private static final int TEXTS = 1;

  private final Object[] wire;
  private final List<String> names;
  private final List<Object> columns;

  Table(Object sent) {
    wire = Wire.fields(sent);
    names = Wire.list(wire[0], column -> Wire.text(Wire.fields(column)[0]));
    columns = Wire.list(wire[0], column -> Wire.fields(Wire.fields(column)[1])[1]);
  }

  /** Takes the arrays over. Each is a double[] or a String[]. */
  static Table holding(List<String> names, List<?> columns) {
    return holding(names, columns, null, new Point2D.Double());
  }

  /** With the camera's pixel size in nm, or null, and the pixel from which the positions count. */
  static Table holding(List<String> names, List<?> columns, Double pixelSize, Point2D origin) {
    Object[] sent = new Object[names.size()];
    for (int i = 0; i < sent.length; i++) {
      Object cells = columns.get(i);
      Object values =
          cells instanceof double[]
              ? Wire.variant(NUMBERS, cells)
              : Wire.variant(TEXTS, Arrays.stream((String[]) cells).map(Wire::of).toArray());
      sent[i] = new Object[] {Wire.of(names.get(i)), values};
    }
    Object[] camera = {
      Wire.of("its protocol"), Wire.of(origin.getX()), Wire.of(origin.getY()), Wire.of(1)
    };
    Object pixel = pixelSize == null ? null : Wire.of(pixelSize);
    Object[] source = {
      Wire.of(""), Wire.of(""), new int[0], pixel, new Object[0], Wire.of(""), camera
    };
    return new Table(new Object[] {sent, source});
  }

  /** Reads a text table, finding its encoding, header, delimiter and decimal mark. */
  public static Table read(String path) {
    return read(path, null);
  }

  static Table read(String path, Progress progress) {
    Core.load();
    return new Table(Core.readTable(Wire.of(UnblinkException.required(path, "path")), progress));
  }

  /**
   * Copies columns, each an array or a list of numbers or of text. Lengths are in nm unless a name
   * says otherwise, as "x [px]" does.
   */
  public static Table of(Map<?, ?> columns) {
    List<String> names = new ArrayList<>();
    List<Object> cells = new ArrayList<>();
    for (Map.Entry<?, ?> column : UnblinkException.required(columns, "columns").entrySet()) {
      names.add(String.valueOf(column.getKey()));
      cells.add(Cells.copyOf(String.valueOf(column.getKey()), column.getValue()));
    }
    if (cells.stream().map(Cells::count).distinct().count() > 1) {
      throw UnblinkException.badData(
          "the columns "
              + names
              + " differ in length: "
              + cells.stream().map(Cells::count).collect(Collectors.toList()));
    }
    return holding(names, cells);
  }

  /** Copies an ImageJ table. */
  public static Table fromResultsTable(ResultsTable table) {
    return ImageJTables.read(UnblinkException.required(table, "table"));
  }

  /** Copies ThunderSTORM's open results table, as it is filtered now. */
  public static Table fromThunderStorm() {
    return ThunderStorm.open().read();
  }

  /** The number of rows. */
  public int getRows() {
    return columns.isEmpty() ? 0 : Cells.count(columns.get(0));
  }

  /** The headers, with their units: "x [nm]". */
  public List<String> getNames() {
    return names;
  }

  /** The column of numbers with exactly this header. */
  public double[] numbers(String name) {
    return view(name).clone();
  }

  /** The column with exactly this header, as text. */
  public String[] texts(String name) {
    return texts(indexOf(name));
  }

  String[] texts(int column) {
    return isNumeric(column)
        ? Arrays.stream(view(column)).mapToObj(Texts::of).toArray(String[]::new)
        : Wire.list(columns.get(column), Wire::text).toArray(new String[0]);
  }

  String text(int row, int column) {
    return isNumeric(column)
        ? Texts.of(view(column)[row])
        : Wire.text(Wire.fields(columns.get(column))[row]);
  }

  /** A copy as an ImageJ table, not yet shown. */
  public ResultsTable toResultsTable() {
    return ImageJTables.of(this);
  }

  /** Writes CSV, whole or not at all. ThunderSTORM imports it if it holds only numbers. */
  public void write(String path) {
    write(path, null);
  }

  void write(String path, Progress progress) {
    Core.load();
    Core.writeTable(wire, Wire.of(UnblinkException.required(path, "path")), progress);
  }

  @Override
  public String toString() {
    return "Table of " + getRows() + " rows: " + String.join(", ", names);
  }

  Object wire() {
    return wire;
  }

  /** In nm, if the table's file or one beside it stated that. Otherwise null. */
  Double pixelSize() {
    return Wire.number(Wire.fields(wire[1])[3]);
  }

  /** From the pixels of the camera's image to the table's nm, if the pixel is 1 nm along x. */
  AffineTransform cameraImage() {
    Core.load();
    double[] at = (double[]) Core.cameraImage(wire);
    return new AffineTransform(
        at[2] - at[0], at[3] - at[1], at[4] - at[0], at[5] - at[1], at[0], at[1]);
  }

  boolean isNumeric(int column) {
    return columns.get(column) instanceof double[];
  }

  /** Not a copy, so it must not be changed. */
  double[] view(int column) {
    if (!isNumeric(column)) {
      throw UnblinkException.badData(
          "the column " + Texts.quoted(names.get(column)) + " holds text, not numbers");
    }
    return (double[]) columns.get(column);
  }

  double[] view(String name) {
    return view(indexOf(name));
  }

  private int indexOf(String name) {
    if (!names.contains(name)) {
      throw UnblinkException.badData(
          "there is no column " + Texts.quoted(name) + ". There are: " + String.join(", ", names));
    }
    return names.indexOf(name);
  }
}
