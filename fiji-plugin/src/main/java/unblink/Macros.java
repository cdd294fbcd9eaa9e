package unblink;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import unblink.Failures.Caller;

/** What a macro can reach with call(), with or without a display. All values are text. */
public final class Macros {
  private static volatile Map<String, Estimate> estimates;
  private static volatile String verdict;
  private static volatile String warnings;
  private static volatile String methods;

  private Macros() {}

  /** Runs an analysis or "batch", with its menu command's options. A failure stops the macro. */
  public static void run(String analysis, String options) {
    stopOn(runText(analysis, options));
  }

  /** As {@link #run}, but returns "" if all went well, or else the reason. Esc still stops it. */
  public static String attempt(String analysis, String options) {
    UnblinkException failure = runText(analysis, options);
    if (failure != null && failure.getKind() == UnblinkException.Kind.CANCELLED) {
      stopOn(failure);
    }
    return failure == null ? "" : failure.getMessage();
  }

  /** Makes a saved result the last run, and opens no window. A failure stops the macro. */
  public static void load(String folder) {
    stopOn(runAndKeep(() -> Unblink.load(folder)));
  }

  /** As Unblink Save Figure, with its options. A failure stops the macro. */
  public static void figure(String options) {
    stopOn(Failures.of(() -> Job.saveFigure(MacroOptions.parse(options))));
  }

  /** An estimate of the last run, by its name. "NaN" if the data could not give it. */
  public static String value(String name) {
    return answer(() -> Texts.of(estimate(name).getValue()));
  }

  /** The lower end of its 95% interval, or "NaN". */
  public static String low(String name) {
    return answer(() -> Texts.of(estimate(name).getLow()));
  }

  /** The upper end of its 95% interval, or "NaN". */
  public static String high(String name) {
    return answer(() -> Texts.of(estimate(name).getHigh()));
  }

  /** Its unit. */
  public static String unit(String name) {
    return answer(() -> estimate(name).getUnit());
  }

  /** "1" if it can be used, and "0" if it has no value or a warning says that it must not be. */
  public static String usable(String name) {
    return answer(() -> estimate(name).isUsable() ? "1" : "0");
  }

  /** The last run's paragraph for a paper, if it was of analyze. */
  public static String methods() {
    return answer(() -> ofLastRun(methods));
  }

  /** The last run's answer about clustering, in plain words. */
  public static String verdict() {
    return answer(() -> ofLastRun(verdict));
  }

  /** The last run's warnings, one per line. */
  public static String warnings() {
    return answer(() -> ofLastRun(warnings));
  }

  /**
   * Runs a job and keeps what macros may ask for, but not its large tables. After a failure,
   * nothing of an earlier run can be mistaken for this one's.
   */
  static UnblinkException runAndKeep(Supplier<Result> job) {
    forget();
    return Failures.of(
        () -> {
          Result result = job.get();
          estimates = Collections.unmodifiableMap(result.getEstimates());
          verdict = result.getVerdict();
          methods = result.getMethods();
          warnings = String.join("\n", result.getWarnings());
        });
  }

  /** The verdict is then the answer, and the warnings include the runs that failed. */
  static UnblinkException runBatchAndKeep(Supplier<BatchResult> job) {
    forget();
    return Failures.of(
        () -> {
          BatchResult result = job.get();
          List<String> all = new ArrayList<>(result.getWarnings());
          result.getFailures().forEach((name, why) -> all.add(name + " failed: " + why));
          estimates = Collections.emptyMap();
          verdict = (result.getAnswer() + "\n" + result.getVerdict()).trim();
          methods = "";
          warnings = String.join("\n", all);
        });
  }

  private static void forget() {
    estimates = null;
    verdict = null;
    warnings = null;
    methods = null;
  }

  private static UnblinkException runText(String analysis, String options) {
    if ("batch".equals(analysis)) {
      return runBatchAndKeep(
          () -> BatchJob.run(new BatchRequest(MacroOptions.parse(options)), false));
    }
    return runAndKeep(
        () ->
            Job.run(
                new Request(Analysis.named(analysis), MacroOptions.parse(options)),
                false,
                () -> {}));
  }

  private static Estimate estimate(String name) {
    return Texts.find(ofLastRun(estimates), "estimate", name);
  }

  private static <T> T ofLastRun(T kept) {
    if (kept == null) {
      throw UnblinkException.badData("there is no result: no analysis has run, or the last failed");
    }
    return kept;
  }

  private static String answer(Supplier<String> question) {
    try {
      return question.get();
    } catch (UnblinkException failure) {
      stopOn(failure);
      return "";
    }
  }

  private static void stopOn(UnblinkException failure) {
    if (failure != null) {
      Failures.report(failure, Caller.MACRO_CALL);
    }
  }
}
