package unblink;

import java.util.List;
import java.util.Map;

/** An entry of the core's catalogue. */
final class Analysis {
  private static Map<String, Analysis> catalogue;

  final String name;
  final String summary;
  final String tableHelp;
  final boolean needsTable;
  final List<OptionSpec> options;

  final boolean hasReport;

  /** Its output is one table in a file, where the others' is a folder. */
  final boolean writesOneTable;

  /** It makes no table or image, and answers even where the positions' unit is not known. */
  final boolean onlyDescribes;

  private Analysis(Object[] fields) {
    name = Wire.text(fields[0]);
    summary = Wire.text(fields[1]);
    tableHelp = Wire.text(fields[2]);
    needsTable = Wire.flag(fields[3]);
    options = Wire.list(fields[4], OptionSpec::new);
    Object[] traits = Wire.fields(fields[5]);
    hasReport = Wire.flag(traits[0]);
    writesOneTable = Wire.flag(traits[1]);
    onlyDescribes = Wire.flag(traits[2]);
  }

  static synchronized Map<String, Analysis> catalogue() {
    if (catalogue == null) {
      Core.load();
      catalogue = Wire.byName(Core.catalogue(), Analysis::new);
    }
    return catalogue;
  }

  static Analysis named(String name) {
    return Texts.find(catalogue(), "analysis", name);
  }

  boolean has(String key) {
    return options.stream().anyMatch(option -> option.key.equals(key));
  }

  /** In a biologist's words. */
  String title() {
    return Wire.text(Core.title(Wire.of(name)));
  }

  /** The keys of the advanced options, by heading. */
  Map<String, List<String>> sections() {
    return Wire.byName(Core.sections(Wire.of(name)), section -> Wire.list(section[1], Wire::text));
  }

  /** Those that can do nothing, with these values. The table's headers are null if not known. */
  List<String> idleOptions(Map<String, String> values, List<String> headers) {
    Object sent = headers == null ? null : headers.stream().map(Wire::of).toArray();
    return Wire.list(Core.idleOptions(Wire.of(name), Wire.ofOptions(values), sent), Wire::text);
  }

  Result goOn(Result earlier, Map<String, String> values, Progress progress) {
    return new Result(Core.goOn(earlier.wire(), Wire.of(name), Wire.ofOptions(values), progress));
  }

  void check(Map<String, String> values) {
    Core.check(Wire.of(name), Wire.ofOptions(values));
  }

  Result run(Table table, Map<String, String> values, Progress progress) {
    Object sent = table == null ? null : table.wire();
    return new Result(Core.run(Wire.of(name), sent, Wire.ofOptions(values), progress));
  }
}
