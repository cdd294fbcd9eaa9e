package unblink;

import ij.gui.Plot;

/** A curve by which to judge a result, or a map: a function of two arguments. */
public final class Curve {
  final String name;
  final String horizontalLabel;
  final String verticalLabel;
  final boolean logX;
  final boolean logY;
  final boolean isHistogram;
  final String group;
  private final String title;
  private final Table table;
  private final String valueLabel;
  private final Object[] wire;

  Curve(Object[] fields) {
    name = Wire.text(fields[0]);
    title = Wire.text(fields[1]);
    horizontalLabel = Wire.text(fields[2]);
    verticalLabel = Wire.text(fields[3]);
    logX = Wire.flag(fields[4]);
    logY = Wire.flag(fields[5]);
    table = new Table(fields[6]);
    group = Wire.text(fields[7]);
    valueLabel = Wire.text(fields[8]);
    isHistogram = valueLabel.isEmpty() && group.equals("cluster_list");
    wire = fields;
  }

  Object wire() {
    return wire;
  }

  String labelOfTheory() {
    return Wire.text(Core.labelOfTheory(Wire.of(group)));
  }

  /** What to look for in it. */
  String caption() {
    return Wire.text(Core.caption(Wire.of(name), Wire.of(group)));
  }

  public String getTitle() {
    return title;
  }

  /** What the values of a map are. Empty for any other curve. */
  public String getValueLabel() {
    return valueLabel;
  }

  /**
   * The x axis, then "estimate". "theory" is the model's, and "low" and "high" bound a band. A map
   * begins with both its arguments, on a full grid with the first changing fastest.
   */
  public Table getTable() {
    return table;
  }

  /** As an ImageJ plot, not yet shown. */
  public Plot toPlot() {
    return valueLabel.isEmpty() ? CurvePlot.of(this) : MapPlot.of(this);
  }
}
