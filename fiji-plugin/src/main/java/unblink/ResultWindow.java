package unblink;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.CardLayout;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.File;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JFrame;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.SwingUtilities;

/** The one window of a run from the menu: the answer and its picture, and the rest on tabs. */
final class ResultWindow {
  private static final int LARGEST_WIDTH = 1160;
  private static final int LARGEST_HEIGHT = 720;

  private final Request request;
  private final Input input;
  private final Result result;
  private final Scene scene;
  private final JFrame window;
  private final JTabbedPane tabs = Field.named(new JTabbedPane(), "tabs");

  /** Null if there is none. */
  private PicturePane picture;

  private ResultWindow(Request request, Input input, Result result, Scene scene) {
    this.request = request;
    this.input = input;
    this.result = result;
    this.scene = scene;
    String title =
        "Unblink " + request.analysis.name + (input.name.isEmpty() ? "" : ": " + input.name);
    window = new JFrame(OurWindows.freeTitle(title));
  }

  /** The notes say how the run was made. */
  static void show(Request request, Input input, Result result, List<String> notes) {
    // A whole cell takes too long for the thread that owns the windows.
    Scene scene = new Scene(result, request.analysis.onlyDescribes ? null : input.table);
    Swing.run(() -> new ResultWindow(request, input, result, scene).open(notes));
  }

  private void open(List<String> notes) {
    tabs.addTab("Answer", answer(notes));
    if (request.shows("estimates") && !result.getEstimates().isEmpty()) {
      tabs.addTab("All estimates", estimates());
    }
    if (request.shows("plots") && !result.getCurves().isEmpty()) {
      tabs.addTab("Curves", curves());
    }
    if (!result.getTables().isEmpty()) {
      tabs.addTab("Tables", tables());
    }
    if (!result.getMethods().isEmpty()) {
      tabs.addTab("Methods", new JScrollPane(Swing.paragraph(result.getMethods())));
    }
    window.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    window.add(tabs);
    window.add(actions(), BorderLayout.SOUTH);
    window.setBounds(belowToolbar());
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            WindowManager.removeWindow(window);
            OpenResults.remove(window.getTitle());
            // Java keeps a closed window for a while, and with it the whole table.
            window.getContentPane().removeAll();
            window.removeWindowListener(this);
          }
        });
    if (result.inRole(Role.LOCALIZATIONS) != null) {
      OpenResults.add(window.getTitle(), input.name, result);
    }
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

  private JComponent actions() {
    JButton goOn =
        Swing.button(
            "Go on...",
            "Analyse another region or model, without linking again.",
            () -> new Thread(() -> Command.goOn(window.getTitle()), "Unblink").start());
    goOn.setVisible(result.inRole(Role.LOCALIZATIONS) != null);
    JButton figure =
        Swing.button(
            "Save figure...",
            "The images and main curves, for a paper. The close-up is what you have zoomed in on.",
            this::saveFigure);
    figure.setVisible(picture != null || !result.getCurves().isEmpty());
    return Swing.bar(
        Swing.button("How to read this", null, () -> Help.showReadingGuide(window)),
        goOn,
        Swing.button(
            "Save results...",
            "All tables, curves and any report, which Unblink Open Results shows again.",
            () -> Background.run(this::saveResults)),
        figure);
  }

  private void saveFigure() {
    Map<String, String> options =
        picture == null ? Collections.emptyMap() : picture.figureOptions();
    Background.run(
        () -> {
          String path = Saving.askForFigure(window, input.name);
          scene.saveFigure(path, options);
          IJ.showStatus("Unblink: saved " + path);
        });
  }

  private void saveResults() {
    String folder = Saving.askForFolder("Choose a folder for these results");
    if (Saving.mayReplace(window, new File(folder, "result.json"), "the results in " + folder)) {
      try (StatusBar progress = new StatusBar()) {
        result.write(folder, progress);
      }
      IJ.showStatus("Unblink: saved to " + folder);
    }
  }

  private JComponent answer(List<String> notes) {
    JEditorPane text = new JEditorPane("text/html", AnswerPage.of(result, notes));
    text.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
    // The colours of the headings are for a light page, whatever the theme.
    text.setBackground(Color.WHITE);
    text.setForeground(Color.BLACK);
    text.setEditable(false);
    text.setCaretPosition(0);
    JScrollPane answer = new JScrollPane(Field.named(text, "answer"));
    return request.shows("images") && (scene.has(false) || scene.has(true))
        ? besidePicture(answer)
        : answer;
  }

  /** What is clicked in the picture takes the place of the answer, until the user goes back. */
  private JComponent besidePicture(JComponent answer) {
    CardLayout cards = new CardLayout();
    JPanel left = new JPanel(cards);
    Inspector inspector = new Inspector("clicked", scene);
    Runnable goBack =
        () -> {
          cards.first(left);
          picture.mark(null);
        };
    JPanel clicked = new JPanel(new BorderLayout());
    clicked.add(Swing.bar(Swing.button("Back to the answer", null, goBack)), BorderLayout.NORTH);
    clicked.add(inspector);
    left.add(answer, "answer");
    left.add(clicked, "clicked");
    picture =
        new PicturePane(
            scene,
            () -> new FieldImages(request, input, result),
            found -> {
              inspector.inspect(found);
              picture.mark(found);
              cards.show(left, found == null ? "answer" : "clicked");
            });
    return split(left, picture, 0.46);
  }

  private static JComponent split(JComponent left, JComponent right, double share) {
    JSplitPane both = new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, left, right);
    both.setResizeWeight(share);
    both.setDividerLocation((int) (share * belowToolbar().width));
    return both;
  }

  private JComponent estimates() {
    Map<String, Estimate> estimates = result.getEstimates();
    return new Chooser("estimates")
        .add(
            "Estimates",
            () -> new JScrollPane(TableView.ofEstimates(estimates.values())),
            () -> OurWindows.show(ImageJTables.ofEstimates(estimates), ImageJTables.ESTIMATES))
        .page();
  }

  private JComponent curves() {
    Chooser chooser = new Chooser("curves");
    for (Curve curve : result.getCurves().values()) {
      chooser.add(
          curve.getTitle(),
          () -> captioned(new ImageView(Pictures.sharp(curve.toPlot())), curve.caption()),
          () -> OurWindows.show(curve.toPlot()));
    }
    if (result.inRole(Role.DENSITY) != null && FieldImages.canBeMade(request, input, result)) {
      chooser.add(
          "Map of the density",
          () -> captioned(densityMap(), "The slow change of density that was allowed for."),
          () -> OurWindows.show(new FieldImages(request, input, result).density));
    }
    return chooser.page();
  }

  private JComponent densityMap() {
    JPanel holder = new JPanel(new BorderLayout());
    Background.run(
        () -> {
          ImagePlus map = new FieldImages(request, input, result).density;
          SwingUtilities.invokeLater(
              () -> {
                holder.add(new ImageView(map));
                holder.revalidate();
              });
        });
    return holder;
  }

  private static JComponent captioned(JComponent plot, String caption) {
    JPanel page = new JPanel(new BorderLayout());
    page.add(plot);
    page.add(Swing.paragraph(caption), BorderLayout.SOUTH);
    return page;
  }

  private JComponent tables() {
    Chooser chooser = new Chooser("tables");
    Map<String, String> roles = result.getRoles();
    roles.keySet().stream()
        .filter(name -> !name.startsWith("linking"))
        .sorted(Comparator.comparing(name -> !roles.get(name).equals(Role.CLUSTERS)))
        .sorted(Comparator.comparing(name -> roles.get(name).equals(Role.DETAILS)))
        .forEach(
            name -> {
              Table table = result.getTables().get(name);
              chooser.add(
                  name + " (" + table.getRows() + ")",
                  () -> tableView(table, roles.get(name)),
                  () -> OurWindows.show(table.toResultsTable(), "Unblink " + name));
            });
    return chooser.page();
  }

  private JComponent tableView(Table table, String role) {
    JTable rows = Field.named(TableView.of(table), "rows");
    boolean isOfClusters = role.equals(Role.CLUSTERS);
    if (!isOfClusters && !role.equals(Role.MOLECULES) && !role.equals(Role.MEMBERSHIP)) {
      return new JScrollPane(rows);
    }
    Inspector inspector = new Inspector("row", scene);
    rows.getSelectionModel()
        .addListSelectionListener(
            change -> {
              if (!change.getValueIsAdjusting() && rows.getSelectedRow() >= 0) {
                double id = table.view("id")[rows.convertRowIndexToModel(rows.getSelectedRow())];
                inspector.inspect(scene.inspect(isOfClusters, id));
              }
            });
    return split(new JScrollPane(rows), inspector, 0.56);
  }
}
