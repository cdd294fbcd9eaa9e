package unblink;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a reader needs first, as HTML: the verdict, the main estimates and the warnings. */
final class AnswerPage {
  private final StringBuilder html = new StringBuilder("<html><body style='margin:6px'>");

  private final Labels labels;

  private AnswerPage(Result result) {
    labels = new Labels(Analysis.named(result.getAnalysis()));
  }

  /** The notes say how the run was made. */
  static String of(Result result, List<String> notes) {
    AnswerPage page = new AnswerPage(result);
    if (!result.getVerdict().isEmpty()) {
      page.html.append("<p style='margin-top:0'>").append(escaped(result.getVerdict()));
    }
    page.addEstimates(result.mainEstimates());
    page.addList("Do not use some of the numbers", "#b71c1c", messages(result, "no_answer"));
    page.addList("Doubts", "#9c5700", messages(result, "doubt"));
    page.addList("Notes", "#555555", Stream.concat(messages(result, "note"), notes.stream()));
    return page.html.toString();
  }

  private static Stream<String> messages(Result result, String weight) {
    return result.getDiagnostics().stream()
        .filter(found -> found.getWeight().equals(weight))
        .map(Diagnostic::getMessage);
  }

  private void addEstimates(List<Estimate> estimates) {
    if (estimates.isEmpty()) {
      return;
    }
    html.append("<table width=100% cellpadding=2 style='margin-top:8px'><tr><th>");
    html.append("<th align=left>Estimate<th align=left nowrap>95% interval");
    for (Estimate estimate : estimates) {
      html.append("<tr valign=top><td>").append(escaped(estimate.label()));
      estimate
          .forReading()
          .forEach(
              part ->
                  html.append("<td nowrap>")
                      .append(escaped(part.replace("um^2", "µm²").replace("um^3", "µm³"))));
    }
    html.append("</table>");
  }

  private void addList(String heading, String colour, Stream<String> messages) {
    String items =
        messages
            .map(message -> "<p style='margin-top:4px'>" + escaped(labels.respell(message)))
            .collect(Collectors.joining());
    if (!items.isEmpty()) {
      html.append("<h3 style='margin-bottom:0; color:").append(colour).append("'>");
      html.append(heading).append("</h3>").append(items);
    }
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("\n", "<br>");
  }
}
