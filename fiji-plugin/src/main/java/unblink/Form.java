package unblink;

import ij.ImagePlus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of a dialog: what they start with, what they add up to, and what is remembered. */
final class Form {
  private static final String ROI = "roi";

  final Analysis analysis;
  final Map<OptionSpec, Field> fields = new LinkedHashMap<>();

  /** By the user, and not for them. */
  private boolean isRegionChosen;

  Form(Analysis analysis) {
    this.analysis = analysis;
    for (OptionSpec spec : Request.specsOf(analysis)) {
      // One list offers both open tables and a file.
      if (!spec.key.equals(Request.INPUT)) {
        fields.put(spec, Field.of(analysis, spec));
        fields.get(spec).setValue.accept(startingValue(spec));
      }
    }
    if (analysis.needsTable && analysis.has(ROI)) {
      followTableWithSelection();
    }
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
    return fields.get(
        fields.keySet().stream().filter(spec -> spec.key.equals(key)).findAny().orElse(null));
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

  long advancedOptionsSet() {
    return fields.keySet().stream().filter(spec -> spec.advanced && isSet(spec)).count();
  }

  private boolean isSet(OptionSpec spec) {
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

  void remember(Request request) {
    Request.specsOf(analysis)
        .forEach(spec -> Settings.remember(analysis, spec.key, request.get(spec.key)));
  }
}
