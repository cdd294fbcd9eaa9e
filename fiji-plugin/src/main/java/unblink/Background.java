package unblink;

/** Work that a window starts, and that would freeze it. */
final class Background {
  private Background() {}

  /** A failure is shown as for a command of the menu. */
  static void run(Runnable work) {
    Runnable guarded =
        () -> {
          UnblinkException failure = Failures.of(work);
          if (failure != null) {
            Failures.report(failure, Failures.Caller.MENU);
          }
        };
    new Thread(guarded, "Unblink window").start();
  }
}
