package unblink;

/** Follows a run. It is only called on the thread that started it, up to 20 times a second. */
@FunctionalInterface
public interface Progress {
  /** Told the running stage and how much of it is done, from 0 to 1. Return false to cancel. */
  boolean report(String stage, double fraction);
}
