package unblink;

import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Shows each part of a result in an ImageJ window of its own, which a macro can select. */
final class SeparateWindows {
  /** For each kind of window, the analysis that last opened each title. */
  private static final Map<String, Map<String, Analysis>> OPENED_BY = new ConcurrentHashMap<>();

  private final Request request;
  private final Input input;
  private final Result result;
  private final Layout layout = new Layout();
  private final Set<String> titles = new HashSet<>();

  SeparateWindows(Request request, Input input, Result result) {
    this.request = request;
    this.input = input;
    this.result = result;
  }

  void show() {
    showIfAsked("plots", this::showPlots);
    showIfAsked("images", this::showImages);
    showIfAsked("estimates", this::showTables);
    if (!Request.NONE.equals(request.get(Request.SHOW))) {
      layout.log(WindowManager.getFrame("Log"));
    }
  }

  /** A title that this run could have used, and did not, must not go on naming an earlier one's. */
  private void showIfAsked(String kind, Runnable show) {
    if (!request.shows(kind)) {
      return;
    }
    titles.clear();
    show.run();
    Analysis analysis = request.analysis;
    Map<String, Analysis> openers = OPENED_BY.computeIfAbsent(kind, k -> new ConcurrentHashMap<>());
    openers.forEach(
        (title, opener) -> {
          boolean isAlike =
              opener.name.equals(analysis.name) || opener.has("model") && analysis.has("model");
          if (isAlike && !titles.contains(title) && !title.equals(input.name)) {
            OurWindows.makeRoomFor(title);
            openers.remove(title);
          }
        });
    titles.forEach(title -> openers.put(title, analysis));
  }

  /** The histograms are many, so they share one window, as the slices of a stack. */
  private void showPlots() {
    List<Curve> curves = new ArrayList<>(result.getCurves().values());
    ImageStack histograms = new ImageStack();
    for (Curve curve : curves) {
      if (curve.isHistogram) {
        histograms.addSlice(curve.getTitle(), curve.toPlot().getProcessor().convertToRGB());
      }
    }
    curves.removeIf(curve -> curve.isHistogram);
    int following = curves.size();
    if (histograms.getSize() > 0) {
      ImagePlus stack = new ImagePlus("Unblink cluster histograms", histograms);
      titles.add(stack.getTitle());
      layout.plot(OurWindows.show(stack), following);
    }
    for (Curve curve : curves) {
      titles.add("Unblink " + curve.name);
      layout.plot(OurWindows.show(curve.toPlot()), --following);
    }
  }

  private void showImages() {
    if (FieldImages.canBeMade(request, input, result)) {
      FieldImages images = new FieldImages(request, input, result);
      show(images.density, 2);
      show(images.before, 0);
      show(images.after, 1);
    }
  }

  private void show(ImagePlus image, int place) {
    if (image != null) {
      titles.add(image.getTitle());
      layout.image(OurWindows.show(image), place);
    }
  }

  private void showTables() {
    if (result.getEstimates().isEmpty()) {
      return;
    }
    for (String role :
        new String[] {Role.CELLS, Role.SHORTCUTS, Role.MODELS, Role.MEMBERSHIP, Role.CLUSTERS}) {
      if (result.inRole(role) != null) {
        titles.add("Unblink " + role);
        layout.table(OurWindows.show(result.inRole(role).toResultsTable(), "Unblink " + role));
      }
    }
    layout.table(
        OurWindows.show(ImageJTables.ofEstimates(result.getEstimates()), ImageJTables.ESTIMATES));
  }
}
