package unblink;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Carries out a request. Nothing of the user's is changed until all that can fail is done. */
final class Job {
  static final String FOLDER = "folder";

  private final Request request;
  private final boolean fromMenu;
  private final Progress progress;
  private final List<String> notes = new ArrayList<>();

  private Job(Request request, boolean fromMenu, Progress progress) {
    this.fromMenu = fromMenu;
    this.request = request;
    this.progress = progress;
  }

  /** Calls beforeWindows once the run has succeeded. */
  static Result run(Request request, boolean fromMenu, Runnable beforeWindows) {
    try (StatusBar statusBar = new StatusBar()) {
      return new Job(request, fromMenu, statusBar).run(beforeWindows);
    }
  }

  /** Shows a saved result as if it had just been computed. Takes the keys folder and show. */
  static Result reopen(Map<String, String> options, boolean fromMenu, Runnable beforeWindows) {
    for (String key : options.keySet()) {
      if (!key.equals(FOLDER) && !key.equals(Request.SHOW)) {
        throw UnblinkException.badOption(
            "there is no option " + Texts.quoted(key) + ". The options are folder and show");
      }
    }
    Map<String, String> display = new LinkedHashMap<>(options);
    String folder = display.remove(FOLDER);
    if (folder == null) {
      throw UnblinkException.badOption("name the results with folder=[path]");
    }
    try (StatusBar statusBar = new StatusBar()) {
      Result result = Result.load(folder, statusBar);
      Job job =
          new Job(new Request(Analysis.named(result.getAnalysis()), display), fromMenu, statusBar);
      job.notes.add("Opened from " + folder);
      job.show(
          new Input(new File(folder).getName(), result.inRole(Role.LOCALIZATIONS), null),
          result,
          beforeWindows);
      return result;
    }
  }

  /** Takes the keys folder and out, and those of the figure. */
  static void saveFigure(Map<String, String> options) {
    Map<String, String> ofFigure = new LinkedHashMap<>(options);
    String folder = ofFigure.remove(FOLDER);
    String out = ofFigure.remove(Request.OUT);
    if (folder == null || out == null) {
      throw UnblinkException.badOption(
          "name the results with folder=[path], and the figure with out=[path.pdf]");
    }
    try (StatusBar statusBar = new StatusBar()) {
      Result.load(folder, statusBar).saveFigure(out, ofFigure);
    }
  }

  /** A bad number of threads is left for the analysis to refuse. */
  private Result run(Runnable beforeWindows) {
    String threads = String.valueOf(request.get("threads")).trim();
    int earlier = Core.limitThreads(threads.matches("\\d{1,3}") ? Integer.parseInt(threads) : 0);
    try {
      return readRunAndShow(beforeWindows);
    } finally {
      Core.limitThreads(earlier);
    }
  }

  private Result readRunAndShow(Runnable beforeWindows) {
    Input input = Input.of(request, progress);
    if (request.destination(input).equals("thunderstorm")) {
      ThunderStorm.create(); // Better to fail before a long run than after it.
    }
    if (input.isBehindMolecules()) {
      notes.add(
          "ThunderSTORM's table held Unblink's molecules, so the localizations behind them were"
              + " analysed. Any filter or merging since then was not applied.");
    }
    Result result =
        input.earlier == null
            ? request.analysis.run(input.table, coreOptions(input), progress)
            : request.analysis.goOn(input.earlier, coreOptions(input), progress);
    String out = request.get(Request.OUT);
    if (out != null) {
      if (request.analysis.writesOneTable) {
        result.inRole(Role.PRODUCT).write(out, progress);
      } else {
        result.write(out, progress);
      }
      notes.add("Saved to " + out);
    } else if (!progress.report("Showing", 1)) {
      throw UnblinkException.cancelled();
    }
    show(input, result, beforeWindows);
    return result;
  }

  private void show(Input input, Result result, Runnable beforeWindows) {
    Display display = new Display(request, input, result, notes, fromMenu);
    display.sendTable();
    if (!display.isInOneWindow) {
      log(input, result, !display.showsEstimates());
    }
    beforeWindows.run();
    display.showWindows();
  }

  private Map<String, String> coreOptions(Input input) {
    Map<String, String> options = request.coreOptions();
    if (input.isLiveInPixels() && !options.containsKey("pixel_size")) {
      options.put("pixel_size", Texts.of(ThunderStorm.cameraPixelSize()));
      notes.add(
          "Pixels are " + options.get("pixel_size") + " nm, as in ThunderSTORM's camera setup.");
    }
    for (OptionSpec spec : request.analysis.options) {
      String value = options.get(spec.key);
      if (spec.kind == OptionSpec.Kind.REGION && value != null && Selections.isNamedBy(value)) {
        ImagePlus image = Selections.image(request.get(Request.ROI_IMAGE));
        Regions regions = new Regions(input, input.reading(options), image, request.roiOrigin());
        options.put(spec.key, regions.geoJson(spec.key, Selections.find(spec.key, value, image)));
        notes.addAll(regions.notes);
      }
    }
    return options;
  }

  /**
   * In one piece that begins with our own words: the Log takes a leading backslash as a command.
   */
  private void log(Input input, Result result, boolean withEstimates) {
    StringBuilder text = new StringBuilder("Unblink ").append(request.analysis.name);
    if (input.table != null) {
      text.append(" of ")
          .append(input.name)
          .append(" (")
          .append(input.table.getRows())
          .append(" rows)");
    }
    text.append('\n').append(result.describe(withEstimates));
    if (!result.getMethods().isEmpty()) {
      text.append(Texts.wrapped("Methods: " + result.getMethods())).append('\n');
    }
    notes.forEach(note -> text.append(Texts.wrapped(note)).append('\n'));
    IJ.log(text.append(' ').toString());
  }
}
