package unblink;

/** Everything that Unblink throws. The message is written for the person who ran the analysis. */
public final class UnblinkException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong. */
  public enum Kind {
    /** An option is unknown, or its value breaks a rule. */
    OPTION,
    /** A table or region cannot be found, read, analysed or written. */
    DATA,
    /** A fit failed on data that looked usable. */
    NUMERICAL,
    /** The caller asked to stop. */
    CANCELLED,
    /** The core cannot be loaded on this computer, or ran out of memory. */
    SYSTEM
  }

  private final Kind kind;

  UnblinkException(Kind kind, String message) {
    this(kind, message, null);
  }

  UnblinkException(Kind kind, String message, Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  static UnblinkException badOption(String message) {
    return new UnblinkException(Kind.OPTION, message);
  }

  static UnblinkException badData(String message) {
    return new UnblinkException(Kind.DATA, message);
  }

  static UnblinkException cancelled() {
    return new UnblinkException(Kind.CANCELLED, "cancelled");
  }

  static <T> T required(T argument, String name) {
    if (argument == null) {
      throw badOption(name + " is null");
    }
    return argument;
  }

  public Kind getKind() {
    return kind;
  }
}
