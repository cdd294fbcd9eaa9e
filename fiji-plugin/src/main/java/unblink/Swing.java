package unblink;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import javax.swing.SwingUtilities;

/** Runs work on the thread that owns the windows, and waits for it. */
final class Swing {
  private Swing() {}

  static <T> T get(Supplier<T> work) {
    if (SwingUtilities.isEventDispatchThread()) {
      return work.get();
    }
    FutureTask<T> task = new FutureTask<>(work::get);
    SwingUtilities.invokeLater(task);
    try {
      return task.get();
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw UnblinkException.cancelled();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof Error) {
        throw (Error) failure.getCause();
      }
      throw (RuntimeException) failure.getCause();
    }
  }

  static void run(Runnable work) {
    get(
        () -> {
          work.run();
          return null;
        });
  }
}
