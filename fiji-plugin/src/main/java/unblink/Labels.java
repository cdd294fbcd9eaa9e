package unblink;

import java.util.LinkedHashMap;
import java.util.Map;

/** Messages name an option by its key. Who filled in a dialog knows it by its field's label. */
final class Labels {
  private final Map<String, String> labels = new LinkedHashMap<>();

  Labels(Analysis analysis) {
    Request.specsOf(analysis).forEach(spec -> labels.put(spec.key, spec.label));
  }

  /** The key that the message begins with, or null. */
  String subjectOf(String message) {
    String first = message.split("[ :]", 2)[0];
    return labels.containsKey(first) ? first : null;
  }

  String respell(String message) {
    String subject = subjectOf(message);
    String rest = subject == null ? message : message.substring(subject.length());
    Object spellings = Wire.ofMap(labels, label -> Wire.of(Texts.quoted(label)));
    return (subject == null ? "" : labels.get(subject))
        + Wire.text(Core.respellKeys(Wire.of(rest), spellings));
  }
}
