package unblink;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.FlowLayout;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;

/** Runs work on the thread that owns the windows, and makes the small parts that they share. */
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

  /** Wrapped text that can be copied, and is never taken for markup. */
  static JTextArea paragraph(String text) {
    JTextArea area = new JTextArea(text);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setEditable(false);
    area.setBorder(BorderFactory.createEmptyBorder(6, 8, 6, 8));
    return area;
  }

  /** Its name is its label, for screen readers and tests. */
  static JButton button(String label, String help, Runnable action) {
    JButton button = Field.named(new JButton(label), label);
    button.setToolTipText(help);
    button.addActionListener(click -> action.run());
    return button;
  }

  /** The first part stands on the left, and the others on the right. */
  static JComponent bar(Component... parts) {
    JPanel right = new JPanel(new FlowLayout(FlowLayout.RIGHT, 4, 0));
    Arrays.stream(parts).skip(1).forEach(right::add);
    JPanel bar = new JPanel(new BorderLayout());
    bar.setBorder(BorderFactory.createEmptyBorder(4, 4, 4, 0));
    bar.add(parts[0], BorderLayout.WEST);
    bar.add(right, BorderLayout.EAST);
    return bar;
  }

  static void run(Runnable work) {
    get(
        () -> {
          work.run();
          return null;
        });
  }
}
