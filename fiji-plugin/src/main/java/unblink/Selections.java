package unblink;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Finds the selections and images that a region option names. */
final class Selections {
  static final String CURRENT = "selection";
  static final String MANAGER = "manager";
  static final String MANAGER_ENTRY = MANAGER + ":";

  private Selections() {}

  /** Otherwise the value is a path or GeoJSON, which the core reads. */
  static boolean isNamedBy(String value) {
    return value.equals(CURRENT) || value.equals(MANAGER) || value.startsWith(MANAGER_ENTRY);
  }

  /** The image may be null, for whichever has a selection. */
  static List<Roi> find(String key, String value, ImagePlus image) {
    if (value.equals(CURRENT)) {
      return Collections.singletonList(current(key, image));
    }
    List<Roi> entries = inManager();
    List<Roi> chosen = new ArrayList<>(entries);
    if (!value.equals(MANAGER)) {
      chosen.removeIf(roi -> !value.equals(MANAGER_ENTRY + roi.getName()));
    }
    if (chosen.isEmpty()) {
      String names = entries.stream().map(Roi::getName).collect(Collectors.joining(", "));
      throw UnblinkException.badData(
          key
              + " is "
              + Texts.quoted(value)
              + ", but the ROI Manager holds "
              + (entries.isEmpty() ? "nothing" : "only: " + names));
    }
    return chosen;
  }

  /** Adds a note if any is left out. */
  static List<Roi> areasAmong(String key, List<Roi> rois, Collection<String> notes) {
    List<Roi> areas = rois.stream().filter(Outlines::enclosesArea).collect(Collectors.toList());
    if (areas.isEmpty()) {
      throw UnblinkException.badData(
          key + " holds only lines, points or text, and so encloses no area. Draw an area");
    }
    if (areas.size() < rois.size()) {
      notes.add(
          key
              + ": left out "
              + (rois.size() - areas.size())
              + " of the selections, since lines, points and text enclose no area.");
    }
    return areas;
  }

  /** The images whose selection could be meant: the one in front if it has one, or else all. */
  static List<ImagePlus> holders() {
    List<ImagePlus> holders = withSelection();
    ImagePlus front = WindowManager.getCurrentImage();
    return holders.contains(front) ? Collections.singletonList(front) : holders;
  }

  private static Roi current(String key, ImagePlus image) {
    List<ImagePlus> holders = image == null ? holders() : Collections.singletonList(image);
    if (holders.size() > 1) {
      throw UnblinkException.badData(
          "several images have a selection. Bring the right one to the front, or name it as"
              + " roi_image");
    }
    if (holders.isEmpty() || holders.get(0).getRoi() == null) {
      String where = image == null ? "no image has one" : image.getTitle() + " has none";
      throw UnblinkException.badData(key + " is the selection, but " + where + ". Draw an area");
    }
    return holders.get(0).getRoi();
  }

  static List<Roi> inManager() {
    // With no display, even asking for the manager fails.
    RoiManager manager = GraphicsEnvironment.isHeadless() ? null : RoiManager.getRawInstance();
    return manager == null ? Collections.emptyList() : Arrays.asList(manager.getRoisAsArray());
  }

  /** Plots are images too, but no region is drawn on one. */
  static List<ImagePlus> images() {
    List<ImagePlus> images = new ArrayList<>();
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      images.add(WindowManager.getImage(id));
    }
    ImagePlus current = WindowManager.getCurrentImage();
    if (!images.contains(current)) {
      images.add(current);
    }
    images.removeIf(image -> image == null || image.getProperty(Plot.PROPERTY_KEY) != null);
    return images;
  }

  private static List<ImagePlus> withSelection() {
    List<ImagePlus> images = images();
    images.removeIf(image -> image.getRoi() == null);
    return images;
  }

  /** Null for no title. */
  static ImagePlus image(String title) {
    if (title == null) {
      return null;
    }
    return images().stream()
        .filter(image -> image.getTitle().equals(title))
        .findFirst()
        .orElseThrow(
            () -> UnblinkException.badData("no image named " + Texts.quoted(title) + " is open"));
  }

  /** Null if that is not known, as for a selection that was read from a file. */
  static ImagePlus imageOf(Roi roi) {
    if (roi.getImage() != null) {
      return roi.getImage();
    }
    List<ImagePlus> images = images();
    return images.stream()
        .filter(image -> image.getID() == roi.getImageID())
        .findFirst()
        .orElse(images.size() == 1 ? images.get(0) : null);
  }
}
