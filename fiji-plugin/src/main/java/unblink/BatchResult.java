package unblink;

import java.util.List;
import java.util.Map;

/** The outcome of a batch. Its tables are also in the folder of results. */
public final class BatchResult {
  private final String answer;
  private final String verdict;
  private final List<String> warnings;
  private final Map<String, Table> tables;
  private final Map<String, String> failures;

  BatchResult(Object sent) {
    Object[] fields = Wire.fields(sent);
    answer = Wire.text(fields[0]);
    verdict = Wire.text(fields[1]);
    warnings = Wire.list(fields[2], Wire::text);
    tables = Wire.byName(fields[3], named -> new Table(named[1]));
    failures = Wire.byName(fields[4], failure -> Wire.text(failure[1]));
  }

  /** To the experiment's question, in plain words. Empty with no conditions. */
  public String getAnswer() {
    return answer;
  }

  /** How the runs went. */
  public String getVerdict() {
    return verdict;
  }

  /** What a reader of the answer must know. */
  public List<String> getWarnings() {
    return warnings;
  }

  /** "summary", "runs", and those of the comparison. */
  public Map<String, Table> getTables() {
    return tables;
  }

  /** The reason for each run that failed, by its name. */
  public Map<String, String> getFailures() {
    return failures;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(answer);
    warnings.forEach(warning -> text.append("\n\n").append(warning));
    text.append("\n\n").append(verdict);
    failures.forEach((name, why) -> text.append('\n').append(name).append(" failed: ").append(why));
    return text.toString().trim();
  }
}
