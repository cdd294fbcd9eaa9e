package unblink;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JFrame;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;

/** The one window of a run from the menu: the answer and its picture, and the rest on tabs. */
final class ResultWindow {
  private static final int LARGEST_WIDTH = 1080;
  private static final int LARGEST_HEIGHT = 680;

  /** One thing to look at. It is drawn only when it is chosen. */
  private static final class Item {
    final String label;
    final Supplier<JComponent> view;
    final Runnable sendToImageJ;

    Item(String label, Supplier<JComponent> view, Runnable sendToImageJ) {
      this.label = label;
      this.view = view;
      this.sendToImageJ = sendToImageJ;
    }
  }

  private final Request request;
  private final Result result;
  private final JTabbedPane tabs = Field.named(new JTabbedPane(), "tabs");

  private ResultWindow(Request request, Result result) {
    this.request = request;
    this.result = result;
  }

  /** The notes say how the run was made. */
  static void show(Request request, Input input, Result result, List<String> notes) {
    // Rendering a whole cell takes too long for the thread that owns the windows.
    List<Item> images =
        request.shows("images") && FieldImages.canBeMade(request, input, result)
            ? images(new FieldImages(request, input, result))
            : new ArrayList<>();
    String title =
        "Unblink " + request.analysis.name + (input.name.isEmpty() ? "" : ": " + input.name);
    Swing.run(() -> new ResultWindow(request, result).open(title, images, notes));
  }

  private void open(String title, List<Item> images, List<String> notes) {
    addAnswer(images, notes);
    if (request.shows("estimates") && !result.getEstimates().isEmpty()) {
      tabs.addTab("All estimates", chooser("estimates", estimates()));
    }
    if (request.shows("plots") && !result.getCurves().isEmpty()) {
      tabs.addTab("Curves", chooser("curves", curves()));
    }
    if (!result.getTables().isEmpty()) {
      tabs.addTab("Tables", chooser("tables", tables()));
    }
    if (!result.getMethods().isEmpty()) {
      tabs.addTab("Methods", methods());
    }
    JFrame window = new JFrame(OurWindows.freeTitle(title));
    window.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    window.add(tabs);
    window.setBounds(belowToolbar());
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            WindowManager.removeWindow(window);
            // Java keeps a closed window for a while, and with it the whole table.
            window.getContentPane().removeAll();
          }
        });
    WindowManager.addWindow(window);
    OurWindows.add(window);
    window.setVisible(true);
  }

  /** Or above it, if there is more room. */
  private static Rectangle belowToolbar() {
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    Rectangle toolbar = IJ.getInstance().getBounds();
    int above = toolbar.y - screen.y;
    int below = screen.y + screen.height - toolbar.y - toolbar.height;
    int width = Math.min(LARGEST_WIDTH, screen.width);
    int height = Math.min(LARGEST_HEIGHT, Math.max(Math.max(above, below), screen.height / 2));
    int top = below >= above ? toolbar.y + toolbar.height : toolbar.y - height;
    return new Rectangle(
        screen.x + (screen.width - width) / 2,
        Math.max(screen.y, Math.min(top, screen.y + screen.height - height)),
        width,
        height);
  }

  private void addAnswer(List<Item> images, List<String> notes) {
    JEditorPane text = new JEditorPane("text/html", AnswerPage.of(result, notes));
    text.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
    // The colours of the headings are for a light page, whatever the theme.
    text.setBackground(Color.WHITE);
    text.setForeground(Color.BLACK);
    text.setEditable(false);
    text.setCaretPosition(0);
    JScrollPane answer = new JScrollPane(Field.named(text, "answer"));
    if (images.isEmpty()) {
      tabs.addTab("Answer", answer);
      return;
    }
    JSplitPane both = new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, answer, chooser("image", images));
    both.setResizeWeight(0.5);
    both.setDividerLocation(belowToolbar().width / 2);
    tabs.addTab("Answer", both);
  }

  private JComponent methods() {
    JTextArea text = new JTextArea(result.getMethods());
    text.setLineWrap(true);
    text.setWrapStyleWord(true);
    text.setEditable(false);
    text.setBorder(BorderFactory.createEmptyBorder(8, 8, 8, 8));
    return new JScrollPane(text);
  }

  private static List<Item> images(FieldImages made) {
    List<Item> items = new ArrayList<>();
    addImage("After: molecules", made.after, items);
    addImage(
        made.after == null ? "Rows of the table" : "Before: localizations", made.before, items);
    addImage("Density", made.density, items);
    return items;
  }

  /** ImageJ empties an image when its window closes, so it gets a copy. */
  private static void addImage(String label, ImagePlus image, List<Item> items) {
    if (image == null) {
      return;
    }
    Runnable send =
        () -> {
          ImagePlus copy = image.duplicate();
          copy.setTitle(image.getTitle());
          copy.setProperty(FieldImages.SOURCE, image.getProperty(FieldImages.SOURCE));
          OurWindows.show(copy);
        };
    items.add(new Item(label, () -> new ImageView(image), send));
  }

  private List<Item> estimates() {
    List<Item> items = new ArrayList<>();
    items.add(
        new Item(
            "Estimates",
            () -> TableView.ofEstimates(result.getEstimates().values()),
            () ->
                OurWindows.show(
                    ImageJTables.ofEstimates(result.getEstimates()), ImageJTables.ESTIMATES)));
    return items;
  }

  private List<Item> curves() {
    List<Item> items = new ArrayList<>();
    for (Curve curve : result.getCurves().values()) {
      items.add(
          new Item(
              curve.getTitle(),
              () -> new ImageView(Pictures.sharp(curve.toPlot())),
              () -> OurWindows.show(curve.toPlot())));
    }
    return items;
  }

  private List<Item> tables() {
    List<Item> items = new ArrayList<>();
    result
        .getTables()
        .forEach(
            (name, table) ->
                items.add(
                    table == result.inRole(Role.CLUSTERS) ? 0 : items.size(),
                    new Item(
                        name + " (" + table.getRows() + ")",
                        () -> TableView.of(table),
                        () -> OurWindows.show(table.toResultsTable(), "Unblink " + name))));
    return items;
  }

  /** Shows one of the items at a time. */
  private static JComponent chooser(String name, List<Item> items) {
    JComboBox<String> list = Field.named(new JComboBox<>(), name);
    items.forEach(item -> list.addItem(item.label));
    list.setMaximumRowCount(items.size());
    list.setMaximumSize(list.getPreferredSize());
    list.setVisible(items.size() > 1);
    JButton send = Field.named(new JButton("Open in ImageJ"), name + ".open");
    send.setToolTipText("As an ordinary window, to zoom, measure, draw on or save.");
    send.addActionListener(click -> inBackground(items.get(list.getSelectedIndex()).sendToImageJ));
    Box bar = Box.createHorizontalBox();
    bar.setBorder(BorderFactory.createEmptyBorder(4, 4, 4, 4));
    for (Component part : new Component[] {list, Box.createHorizontalGlue(), send}) {
      bar.add(part);
    }
    JPanel page = new JPanel(new BorderLayout());
    Runnable draw =
        () -> {
          page.removeAll();
          page.add(bar, BorderLayout.NORTH);
          page.add(items.get(list.getSelectedIndex()).view.get());
          page.revalidate();
          page.repaint();
          list.requestFocusInWindow();
        };
    list.addActionListener(choice -> draw.run());
    draw.run();
    return page;
  }

  /** Copying a million rows would freeze the windows. */
  private static void inBackground(Runnable work) {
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
