package unblink;

import java.awt.BorderLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;

/** Shows one of several things at a time. Each is drawn only when it is chosen. */
final class Chooser {
  private final String name;
  private final JComboBox<String> list;
  private final List<Supplier<JComponent>> views = new ArrayList<>();
  private final List<Runnable> senders = new ArrayList<>();

  Chooser(String name) {
    this.name = name;
    list = Field.named(new JComboBox<>(), name);
  }

  static JButton openButton(String name, Runnable action) {
    String help = "As an ordinary window, to zoom, measure, draw on or save.";
    return Field.named(Swing.button("Open in ImageJ", help, action), name + ".open");
  }

  Chooser add(String label, Supplier<JComponent> view, Runnable sendToImageJ) {
    list.addItem(label);
    views.add(view);
    senders.add(sendToImageJ);
    return this;
  }

  JComponent page() {
    list.setMaximumRowCount(views.size());
    list.setVisible(views.size() > 1);
    JComponent bar =
        Swing.bar(
            list, openButton(name, () -> Background.run(senders.get(list.getSelectedIndex()))));
    JPanel page = new JPanel(new BorderLayout());
    Runnable draw =
        () -> {
          page.removeAll();
          page.add(bar, BorderLayout.NORTH);
          page.add(views.get(list.getSelectedIndex()).get());
          page.revalidate();
          page.repaint();
          list.requestFocusInWindow();
        };
    list.addActionListener(choice -> draw.run());
    draw.run();
    return page;
  }
}
