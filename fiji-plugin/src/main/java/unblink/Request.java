package unblink;

import ij.util.Tools;
import java.awt.geom.Point2D;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import unblink.OptionSpec.Kind;

/** What a dialog or a macro asked for, checked: the core's options and the plugin's own. */
final class Request {
  static final String TABLE = "table";
  static final String INPUT = "input";
  static final String ROI_IMAGE = "roi_image";
  static final String ROI_ORIGIN = "roi_origin";
  static final String TABLE_TO = "table_to";
  static final String SHOW = "show";
  static final String OUT = "out";
  static final String IMAGE_PIXEL_SIZE = "image_pixel_size";
  static final String NONE = "none";

  final Analysis analysis;

  /** Only those that differ from the defaults. */
  final Map<String, String> values = new LinkedHashMap<>();

  /** Throws for an unknown key or a bad value. */
  Request(Analysis analysis, Map<String, String> given) {
    this.analysis = analysis;
    Map<String, OptionSpec> specs = new LinkedHashMap<>();
    specsOf(analysis).forEach(spec -> specs.put(spec.key, spec));
    given.forEach(
        (key, text) -> {
          if (!specs.containsKey(key)) {
            throw UnblinkException.badOption(
                "there is no option "
                    + Texts.quoted(key)
                    + ". The options are "
                    + String.join(", ", specs.keySet())
                    + ". A value with spaces goes in [brackets]");
          }
          String value = normalized(specs.get(key), text);
          if (!value.isEmpty() && !value.equals(specs.get(key).defaultText)) {
            values.put(key, value);
          }
        });
    analysis.check(coreOptions());
    if (get(INPUT) != null && get(TABLE) != null) {
      throw UnblinkException.badOption("give either input, a file, or table, an open one");
    }
    if (get(OUT) != null && !analysis.writesOneTable && new File(get(OUT)).isFile()) {
      throw UnblinkException.badOption("out is the file " + get(OUT) + "; it must be a folder");
    }
    roiOrigin();
    imagePixelSize();
  }

  /** All that a command takes, in the order of its dialog. */
  static List<OptionSpec> specsOf(Analysis analysis) {
    List<OptionSpec> specs = new ArrayList<>();
    // A simulation that takes no positions has no help for them.
    if (!analysis.tableHelp.isEmpty()) {
      specs.add(
          new OptionSpec(
              TABLE,
              analysis.needsTable ? "Table" : "Positions",
              Kind.TABLE,
              analysis.tableHelp,
              ""));
      specs.add(
          new OptionSpec(
              INPUT, "File", Kind.FILE, "A file to read in place of an open table.", ""));
    }
    specs.addAll(analysis.options);
    if (analysis.has("roi")) {
      specs.add(
          new OptionSpec(
              ROI_IMAGE,
              "Drawn on",
              Kind.IMAGE,
              "The image on which the selections were drawn.",
              ""));
      specs.add(
          new OptionSpec(
              ROI_ORIGIN,
              "ROI origin",
              Kind.NUMBERS,
              "The x,y in the table of that image's top left corner, if it is not found rightly.",
              ""));
    }
    specs.addAll(outputSpecsOf(analysis));
    return specs;
  }

  private static List<OptionSpec> outputSpecsOf(Analysis analysis) {
    List<OptionSpec> specs = new ArrayList<>();
    if (!analysis.onlyDescribes) {
      specs.add(
          new OptionSpec(
              TABLE_TO,
              "Result table",
              Kind.DESTINATION,
              "Where molecules, or a new table, go. ThunderSTORM keeps the raw data behind its"
                  + " Reset. Sent there from elsewhere, they replace what it holds.",
              "auto",
              "auto",
              "thunderstorm",
              "imagej",
              NONE));
    }
    specs.add(
        new OptionSpec(
            SHOW,
            "Show",
            Kind.CHOICES,
            "Which windows to open.",
            "estimates,plots,images",
            "estimates",
            "plots",
            "images"));
    if (!analysis.onlyDescribes) {
      specs.add(
          new OptionSpec(
              IMAGE_PIXEL_SIZE,
              "Image pixel size",
              Kind.NUMBER,
              "The pixel size of the images before and after correction.",
              ""));
    }
    specs.add(
        analysis.writesOneTable
            ? new OptionSpec(OUT, "Save as", Kind.FILE, "The CSV file to write, if any.", "")
            : new OptionSpec(
                OUT,
                "Save in",
                Kind.FILE,
                "A folder for the tables, plots and result.json, if any.",
                ""));
    return specs;
  }

  /** Checks the plugin's own choices. The core checks its own. */
  private String normalized(OptionSpec spec, String text) {
    if (!spec.key.equals(SHOW) && !spec.key.equals(TABLE_TO)) {
      return text;
    }
    String words = text.toLowerCase(Locale.ROOT).replace(" ", "");
    List<String> items =
        Arrays.asList(spec.key.equals(SHOW) ? words.split(",") : new String[] {words});
    if (!words.isEmpty() && !words.equals(NONE) && !spec.choices.containsAll(items)) {
      throw UnblinkException.badOption(
          spec.key
              + " is "
              + Texts.quoted(text)
              + "; it must be "
              + (spec.key.equals(SHOW) ? "none, or any of " : "one of ")
              + String.join(", ", spec.choices));
    }
    return words;
  }

  /** Null if it is left at its default. */
  String get(String key) {
    return values.get(key);
  }

  Map<String, String> coreOptions() {
    Map<String, String> options = new LinkedHashMap<>(values);
    options.keySet().removeIf(key -> !analysis.has(key));
    return options;
  }

  boolean shows(String windows) {
    return get(SHOW) == null || Arrays.asList(get(SHOW).split(",")).contains(windows);
  }

  /** "thunderstorm", "imagej" or "none". */
  String destination(Input input) {
    if (get(TABLE_TO) != null) {
      return get(TABLE_TO);
    }
    // Converting ThunderSTORM's table into itself would only lose its original, and so would
    // putting two colours in the place of one.
    if (input.live != null
        && analysis.needsTable
        && !analysis.writesOneTable
        && !analysis.has("partner")) {
      return "thunderstorm";
    }
    return NONE.equals(get(SHOW)) ? NONE : "imagej";
  }

  /** In nm, or null. */
  Point2D roiOrigin() {
    List<Double> corner = numbers(ROI_ORIGIN, 2, Double.NEGATIVE_INFINITY, "two numbers X,Y");
    return corner == null ? null : new Point2D.Double(corner.get(0), corner.get(1));
  }

  /** In nm, or null. */
  Double imagePixelSize() {
    List<Double> size = numbers(IMAGE_PIXEL_SIZE, 1, 0, "a number above 0");
    return size == null ? null : size.get(0);
  }

  private List<Double> numbers(String key, int count, double above, String rule) {
    if (get(key) == null || get(key).equalsIgnoreCase("auto")) {
      return null;
    }
    List<Double> numbers =
        Arrays.stream(get(key).split(",", -1)).map(Tools::parseDouble).collect(Collectors.toList());
    if (numbers.size() != count
        || !numbers.stream().allMatch(n -> Double.isFinite(n) && n > above)) {
      throw UnblinkException.badOption(
          key + " is " + Texts.quoted(get(key)) + "; it must be " + rule + ", in nm");
    }
    return numbers;
  }
}
