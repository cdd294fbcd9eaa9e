package unblink;

import ij.gui.Plot;

/** A curve by which to judge a result. */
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

  Curve(Object[] fields) {
    name = Wire.text(fields[0]);
    title = Wire.text(fields[1]);
    horizontalLabel = Wire.text(fields[2]);
    verticalLabel = Wire.text(fields[3]);
    logX = Wire.flag(fields[4]);
    logY = Wire.flag(fields[5]);
    table = new Table(fields[6]);
    group = Wire.text(fields[7]);
    isHistogram = group.equals("cluster_list");
  }

  /** What to look for in it. */
  String caption() {
    return Wire.text(Core.caption(Wire.of(name), Wire.of(group)));
  }

  public String getTitle() {
    return title;
  }

  /** The x axis, then "estimate". "theory" is the model's, and "low" and "high" bound a band. */
  public Table getTable() {
    return table;
  }

  /** As an ImageJ plot, not yet shown. */
  public Plot toPlot() {
    return CurvePlot.of(this);
  }
}
