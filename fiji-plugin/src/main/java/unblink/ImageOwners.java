package unblink;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.util.Collections;
import java.util.Locale;
import java.util.function.Supplier;

/** Tells whether an image shows a table's data, so that a forgotten selection is not used. */
final class ImageOwners {
  private ImageOwners() {}

  /** The table is given as the value of a dialog's field. False where it cannot be told. */
  static boolean belongsTo(ImagePlus image, String table) {
    if (table.startsWith(Picker.FILE)) {
      String path = table.substring(Picker.FILE.length());
      Object source = image.getProperty(FieldImages.SOURCE);
      return source != null ? source.equals(path) : isNamedLike(image, new File(path).getName());
    }
    try {
      if (table.equals(ThunderStorm.NAME)) {
        ThunderStorm live = ThunderStorm.open();
        ImagePlus raw = live.rawStack();
        return image == raw
            || raw != null && isNamedLike(image, raw.getTitle())
            || isRenderingOf(image, () -> positionsOf(live.read()), live);
      }
      Input result = OpenResults.named(table);
      if (result != null) {
        return isNamedLike(image, result.name)
            || isRenderingOf(
                image, () -> Positions.of(result.table, result.earlier.getOptions()), null);
      }
      ResultsTable open = ImageJTables.open().get(table);
      return open != null
          && (isNamedLike(image, table)
              || isRenderingOf(image, () -> positionsOf(ImageJTables.read(open)), null));
    } catch (UnblinkException unreadable) {
      return false; // The run will say why.
    }
  }

  /** One name holds the other as whole words, as with MAX_cell1.tif and cell1_locs.csv. */
  private static boolean isNamedLike(ImagePlus image, String name) {
    String own = words(image.getTitle().replaceFirst("^(MAX|MIN|AVG|SUM|STD|MED|C\\d)[_-]", ""));
    String other = words(name);
    return own.length() > 2 && other.length() > 2 && (own.contains(other) || other.contains(own));
  }

  private static String words(String name) {
    String stem = name.toLowerCase(Locale.ROOT).replaceFirst("(\\.[a-z][a-z0-9]*)+$", "");
    return (" " + stem + " ").replaceAll("[^\\p{L}\\p{N}]+", " ");
  }

  private static Positions positionsOf(Table table) {
    return Positions.of(table, Collections.emptyMap());
  }

  private static boolean isRenderingOf(
      ImagePlus image, Supplier<Positions> rows, ThunderStorm live) {
    double pixel = Regions.scaleOf(image);
    return Double.isFinite(pixel)
        && RenderingOrigin.isRendering(image, pixel)
        && new RenderingOrigin(image, pixel, rows.get()).linesUp(live);
  }
}
