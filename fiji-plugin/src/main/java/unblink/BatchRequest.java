package unblink;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What a batch is asked for, by the keys of a macro. */
final class BatchRequest {
  static final String ANALYSIS = "analysis";
  static final String SHEET = "sheet";
  static final String EACH_ROI = "each_roi";
  static final String POOL_KINETICS = "pool_kinetics";
  static final String PRIMARY = "primary";
  static final String COMPARISONS = "comparisons";
  static final String WORKERS = "workers";

  /** In the order in which the core takes them, after the analysis. */
  private static final List<String> OWN_KEYS =
      Arrays.asList(Request.OUT, SHEET, EACH_ROI, POOL_KINETICS, PRIMARY, COMPARISONS, WORKERS);

  final Map<String, String> values;

  /** The table, the selections and the analysis's options, as for one run. */
  final Request single;

  /** Throws for an unknown key or a bad value. */
  BatchRequest(Map<String, String> given) {
    values = new LinkedHashMap<>(given);
    Map<String, String> rest = new LinkedHashMap<>(given);
    Stream.concat(OWN_KEYS.stream(), Stream.of(ANALYSIS)).forEach(rest::remove);
    single = new Request(Analysis.named(given.getOrDefault(ANALYSIS, "analyze")), rest);
    if (get(Request.OUT).isEmpty()) {
      throw UnblinkException.badOption("out must name a folder for the results");
    }
    require(WORKERS, "\\d{0,9}", "a whole number");
    require(POOL_KINETICS, "|true|false", "true or false");
  }

  private void require(String key, String pattern, String rule) {
    if (!get(key).matches(pattern)) {
      throw UnblinkException.badOption(
          key + " is " + Texts.quoted(get(key)) + "; it must be " + rule);
    }
  }

  /** Empty if it is not given. */
  String get(String key) {
    return values.getOrDefault(key, "");
  }

  /** What is wrong with the plan, though it can go on. Throws if it cannot. */
  List<String> plan() {
    return Wire.list(Core.planBatch(settings(), tables(), options()), Wire::text);
  }

  /** Each run's row goes to the listener as it ends. */
  BatchResult run(Consumer<Table> onRun, Progress progress) {
    Consumer<Object> receiver = row -> onRun.accept(new Table(row));
    return new BatchResult(Core.runBatch(settings(), tables(), options(), receiver, progress));
  }

  private Object settings() {
    return Stream.concat(Stream.of(single.analysis.name), OWN_KEYS.stream().map(this::get))
        .map(Wire::of)
        .toArray();
  }

  private Object tables() {
    String input = get(Request.INPUT);
    return input.isEmpty() ? new Object[0] : new Object[] {Wire.of(input)};
  }

  private Object options() {
    return Wire.ofOptions(single.coreOptions());
  }
}
