package unblink;

import java.util.List;

/** A warning, in a form that a script can act on. */
public final class Diagnostic {
  private final Object[] wire;

  Diagnostic(Object sent) {
    wire = Wire.fields(sent);
  }

  /** It is stable, as "drift" is. */
  public String getCode() {
    return Wire.text(wire[0]);
  }

  /** "note", "doubt" (its estimates may be off) or "no_answer" (they must not be used). */
  public String getWeight() {
    return Wire.text(wire[1]);
  }

  /** For people, and free to change. */
  public String getMessage() {
    return Wire.text(wire[2]);
  }

  /** The names of the estimates that it concerns. */
  public List<String> getEstimates() {
    return Wire.list(wire[3], Wire::text);
  }

  @Override
  public String toString() {
    return getMessage();
  }
}
