package unblink;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An option's declaration: all that a dialog or a macro needs to offer it. */
final class OptionSpec {
  /** The core's kinds, under their names there, and then the plugin's own. */
  enum Kind {
    SWITCH,
    INTEGER,
    NUMBER,
    NUMBERS,
    CHOICE,
    RECTANGLE,
    CHOICES,
    REGION,
    TEXT,
    INPUT_FILE,
    TABLE,
    FILE,
    IMAGE,
    DESTINATION
  }

  final String key;
  final String label;
  final String unit;
  final String help;
  final boolean advanced;
  final List<String> choices;
  final Kind kind;

  /** As a user would type it, and empty for "auto". */
  final String defaultText;

  OptionSpec(Object sent) {
    Object[] fields = Wire.fields(sent);
    key = Wire.text(fields[0]);
    label = Wire.text(fields[1]);
    unit = Wire.text(fields[2]);
    help = Wire.text(fields[3]);
    advanced = Wire.flag(fields[4]);
    choices = Wire.list(fields[5], Wire::text);
    kind = Kind.valueOf(Wire.text(fields[6]).toUpperCase(Locale.ROOT));
    defaultText = Texts.ofOption(key, Wire.optionValue(fields[7]));
  }

  /** One of the plugin's own. */
  OptionSpec(
      String key, String label, Kind kind, String help, String defaultText, String... choices) {
    this.key = key;
    this.label = label;
    this.kind = kind;
    this.help = help;
    this.defaultText = defaultText;
    this.choices = Arrays.asList(choices);
    boolean isLength = kind == Kind.NUMBER || kind == Kind.NUMBERS;
    advanced = isLength || kind == Kind.IMAGE;
    unit = isLength ? "nm" : "";
  }

  String labelOf(String choice) {
    return Wire.text(Core.labelOfChoice(Wire.of(key), Wire.of(choice)));
  }

  String labelWithUnit() {
    return unit.isEmpty() ? label : label + " (" + unit + ")";
  }
}
