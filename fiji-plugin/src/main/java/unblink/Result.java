package unblink;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The outcome of an analysis. Its text shows the estimates and warnings. */
public final class Result {
  private final Object[] wire;
  private final Map<String, Estimate> estimates;
  private final Map<String, Table> tables;
  private final Map<String, Curve> curves;

  Result(Object sent) {
    wire = Wire.fields(sent);
    estimates = Wire.byName(wire[4], Estimate::new);
    tables = Wire.byName(wire[5], named -> new Table(named[1]));
    curves = Wire.byName(wire[6], Curve::new);
  }

  public String getAnalysis() {
    return Wire.text(wire[0]);
  }

  /** As resolved, with null for "auto". Passing them again repeats the run. */
  public Map<String, Object> getOptions() {
    return Wire.byName(wire[2], entry -> Wire.optionValue(entry[1]));
  }

  /** Read these: they say when the model does not suit the data. */
  public List<String> getWarnings() {
    return Wire.list(wire[3], Wire::text);
  }

  /** The warnings, with their codes and weights. The weightiest come first. */
  public List<Diagnostic> getDiagnostics() {
    return Wire.list(wire[9], Diagnostic::new);
  }

  /** Whether each fit that was made converged. */
  public Map<String, Boolean> getConverged() {
    return Wire.byName(wire[10], entry -> Wire.flag(entry[1]));
  }

  public Map<String, Estimate> getEstimates() {
    return estimates;
  }

  public Map<String, Table> getTables() {
    return tables;
  }

  /** What each table holds, by its name: "molecules", "region", "details" and so on. */
  public Map<String, String> getRoles() {
    return Wire.byName(wire[5], named -> Wire.text(named[2]));
  }

  /** The first table in this {@link Role}, or null. */
  Table inRole(String role) {
    return getRoles().entrySet().stream()
        .filter(entry -> entry.getValue().equals(role))
        .map(entry -> tables.get(entry.getKey()))
        .findFirst()
        .orElse(null);
  }

  public Map<String, Curve> getCurves() {
    return curves;
  }

  /** The answer in plain words. Empty unless the analysis answers a question. */
  public String getVerdict() {
    return Wire.text(wire[7]);
  }

  /** A paragraph for a paper, with its references. Empty unless the analysis has a report. */
  public String getMethods() {
    return Wire.text(wire[8]);
  }

  static Result load(String folder, Progress progress) {
    Core.load();
    return new Result(
        Core.loadResult(Wire.of(UnblinkException.required(folder, "folder")), progress));
  }

  /**
   * Writes result.json, the tables, the curves with their plots and any report.html. All are
   * written or none, and never over the input. The files of an earlier run in the folder are
   * removed, and your own stay.
   */
  public void write(String folder) {
    write(folder, null);
  }

  void write(String folder, Progress progress) {
    UnblinkException.required(folder, "folder");
    Map<String, byte[]> documents = new LinkedHashMap<>();
    for (Curve curve : curves.values()) {
      if (progress != null
          && !progress.report("Drawing", (double) documents.size() / curves.size())) {
        throw UnblinkException.cancelled();
      }
      documents.put("curves/" + curve.name + ".png", Pictures.ofCurve(curve));
    }
    if (Analysis.named(getAnalysis()).hasReport) {
      documents.put("report.html", (byte[]) Core.reportPage(wire));
    }
    Core.writeResult(wire, Wire.of(folder), Wire.ofMap(documents, bytes -> bytes), progress);
  }

  /**
   * Writes a figure for a paper: rendered images, and the main curves as vector plots.
   *
   * @param path ends in .pdf or .svg
   * @param options any of colour_by, window and close_up. It may be null
   */
  public void saveFigure(String path, Map<?, ?> options) {
    new Scene(this, null)
        .saveFigure(UnblinkException.required(path, "path"), Texts.ofOptions(options));
  }

  /**
   * Runs an analysis on this result's localizations, as for another region or model. An analysis of
   * clustering takes over the molecules where it can. The options are as for {@link Unblink#run}.
   */
  public Result goOn(String analysis, Map<?, ?> options) {
    Analysis chosen = Analysis.named(analysis);
    Input input = new Input("the result", this).withCamera();
    return chosen.goOn(this, Unblink.valuesOf(chosen, input, options), null);
  }

  Object wire() {
    return wire;
  }

  /** The few that answer the user's question. */
  List<Estimate> mainEstimates() {
    return Wire.list(Core.mainEstimates(wire[4]), name -> estimates.get(Wire.text(name)));
  }

  @Override
  public String toString() {
    return describe(true);
  }

  String describe(boolean withEstimates) {
    StringBuilder text = new StringBuilder();
    if (!getVerdict().isEmpty()) {
      text.append(Texts.wrapped(getVerdict())).append('\n');
    }
    if (withEstimates) {
      text.append(Wire.text(Core.describe(wire[4])));
    }
    for (String warning : getWarnings()) {
      text.append(Texts.wrapped("Warning: " + warning)).append('\n');
    }
    return text.toString();
  }
}
