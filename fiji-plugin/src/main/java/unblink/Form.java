package unblink;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The fields of a dialog: what they start with, what they add up to, and what is remembered. */
final class Form {
  private static final String ROI = "roi";

  final Analysis analysis;
  final Map<OptionSpec, Field> fields = new LinkedHashMap<>();

  /** By the user, and not for them. */
  private boolean isRegionChosen;

  /** The table's title may be null, for the usual choice. */
  Form(Analysis analysis, String chosenTable) {
    // One list offers both open tables and a file.
    this(
        analysis,
        Request.specsOf(analysis).stream().filter(spec -> !spec.key.equals(Request.INPUT)));
    if (chosenTable != null) {
      field(Request.TABLE).setValue.accept(chosenTable);
    }
    if (analysis.needsTable && analysis.has(ROI)) {
      followTableWithSelection();
    }
  }

  private Form(Analysis analysis, Stream<OptionSpec> specs) {
    this.analysis = analysis;
    specs.forEach(
        spec -> {
          fields.put(spec, Field.of(analysis, spec));
          fields.get(spec).setValue.accept(startingValue(spec));
        });
  }

  /** Only the options that many tables can share. */
  static Form forBatch(Analysis analysis) {
    return new Form(
        analysis,
        analysis.options.stream()
            .filter(
                spec ->
                    spec.kind != OptionSpec.Kind.REGION && spec.kind != OptionSpec.Kind.RECTANGLE));
  }

  /**
   * As everywhere in ImageJ, a selection is meant to be used, but only on the table's own image.
   */
  private void followTableWithSelection() {
    List<ImagePlus> holders = Selections.holders();
    Field region = field(ROI);
    if (holders.size() != 1 || !region.value.get().isEmpty()) {
      return;
    }
    Runnable offer =
        () -> {
          if (!isRegionChosen) {
            boolean isMeant =
                !field("background_roi").value.get().equals(Selections.CURRENT)
                    && ImageOwners.belongsTo(holders.get(0), field(Request.TABLE).value.get());
            region.setValue.accept(isMeant ? Selections.CURRENT : "");
            isRegionChosen = false;
          }
        };
    region.onChoice(() -> isRegionChosen = true);
    field(Request.TABLE).onChoice(offer);
    offer.run();
  }

  private Field field(String key) {
    return fields.get(spec(key));
  }

  /** Null if there is none. */
  OptionSpec spec(String key) {
    return fields.keySet().stream().filter(spec -> spec.key.equals(key)).findAny().orElse(null);
  }

  private String startingValue(OptionSpec spec) {
    String remembered = Settings.recall(analysis, spec.key);
    if (spec.kind == OptionSpec.Kind.TABLE) {
      String file = Settings.recall(analysis, Request.INPUT);
      if (analysis.needsTable && ThunderStorm.isOpen()) {
        return ThunderStorm.NAME;
      }
      remembered = file != null ? Picker.FILE + file : remembered;
    }
    // Whether a selection is meant depends on what is open now.
    if (Selections.CURRENT.equals(remembered) && spec.key.equals(ROI) && analysis.needsTable
        || spec.key.equals(Request.ROI_IMAGE) && !Selections.holders().isEmpty()) {
      return "";
    }
    return remembered != null ? remembered : spec.defaultText;
  }

  /** The table stays as it is chosen. */
  void resetToDefaults() {
    fields.forEach(
        (spec, field) -> {
          if (spec.kind != OptionSpec.Kind.TABLE) {
            field.setValue.accept(spec.defaultText);
          }
        });
  }

  /** The advanced options, by heading. */
  Map<String, List<OptionSpec>> sections() {
    Map<String, List<OptionSpec>> sections = new LinkedHashMap<>();
    analysis
        .sections()
        .forEach(
            (heading, keys) -> {
              List<OptionSpec> specs = keys.stream().map(this::spec).collect(Collectors.toList());
              if (keys.contains("roi_pixel_size")) {
                specs.addAll(
                    keys.indexOf("roi_pixel_size"),
                    Arrays.asList(spec(Request.ROI_IMAGE), spec(Request.ROI_ORIGIN)));
              }
              specs.removeIf(spec -> spec == null);
              sections.put(heading, specs);
            });
    if (spec(Request.IMAGE_PIXEL_SIZE) != null) {
      sections.put("Images", Collections.singletonList(spec(Request.IMAGE_PIXEL_SIZE)));
    }
    return sections;
  }

  /** Those that can do nothing as the form stands. One that is set must never act unseen. */
  Set<OptionSpec> hidden() {
    Map<String, String> values = new LinkedHashMap<>();
    fields.keySet().stream()
        .filter(spec -> analysis.has(spec.key) && isSet(spec))
        .forEach(spec -> values.put(spec.key, fields.get(spec).value.get()));
    Set<String> idle = new HashSet<>(analysis.idleOptions(values, headers()));
    if (spec(ROI) == null) {
      idle.remove("roi_pixel_size"); // A sheet may name regions.
    }
    if (Stream.of(ROI, "background_roi")
        .noneMatch(key -> Selections.isNamedBy(values.getOrDefault(key, "")))) {
      idle.addAll(Arrays.asList(Request.ROI_IMAGE, Request.ROI_ORIGIN));
    }
    return fields.keySet().stream()
        .filter(spec -> idle.contains(spec.key) && !isSet(spec))
        .collect(Collectors.toSet());
  }

  /** Null for a file, which is read only when the run begins. */
  private List<String> headers() {
    String title = spec(Request.TABLE) == null ? "" : field(Request.TABLE).value.get();
    if (title.equals(ThunderStorm.NAME)) {
      return ThunderStorm.headers();
    }
    Input result = OpenResults.named(title);
    if (result != null) {
      return result.table.getNames();
    }
    ResultsTable table = ImageJTables.open().get(title);
    return table == null ? null : Arrays.asList(table.getHeadings());
  }

  boolean isSet(OptionSpec spec) {
    String value = fields.get(spec).value.get();
    return !value.isEmpty() && !value.equals(spec.defaultText);
  }

  /** Throws if a value is bad. */
  Request request() {
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach(
        (spec, field) -> {
          String value = field.value.get();
          if (value.startsWith(Picker.FILE)) {
            values.put(Request.INPUT, value.substring(Picker.FILE.length()));
          } else if (value.isEmpty() && spec.kind == OptionSpec.Kind.TABLE && analysis.needsTable) {
            throw UnblinkException.badData(
                "no table is open. Choose a file, or open a table first");
          } else {
            values.put(spec.key, value);
          }
        });
    return new Request(analysis, values);
  }

  /** Going on from a result is asked for each time, so it never passes for a fresh analysis. */
  void remember(Request request) {
    boolean goesOn = OpenResults.named(request.get(Request.TABLE)) != null;
    Request.specsOf(analysis).stream()
        .filter(spec -> spec(spec.key.equals(Request.INPUT) ? Request.TABLE : spec.key) != null)
        .filter(
            spec -> !goesOn || !spec.key.equals(Request.TABLE) && !spec.key.equals(Request.INPUT))
        .forEach(spec -> Settings.remember(analysis, spec.key, request.get(spec.key)));
  }
}
