package unblink;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.geom.Rectangle2D;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import javax.swing.JComboBox;
import javax.swing.JPanel;

/** The picture of a result, before or after correction, in the colours that the user chooses. */
final class PicturePane extends JPanel {
  private static final long serialVersionUID = 1;
  private static final String COLOUR_BY = "Colour by ";
  private static final int LONGER_SIDE = 2048; // In pixels, of an image for ImageJ.

  private final transient Scene scene;
  private final transient Supplier<FieldImages> counts;
  private final SceneView view;
  private final JComboBox<String> points = Field.named(new JComboBox<>(), "image");
  private final JComboBox<String> colours = Field.named(new JComboBox<>(), "colour_by");

  /** The listener gets what is under a click, or null. */
  PicturePane(Scene scene, Supplier<FieldImages> counts, Consumer<Inspection> onClick) {
    super(new BorderLayout());
    this.scene = scene;
    this.counts = counts;
    view = Field.named(new SceneView(scene, onClick), "picture");
    if (scene.has(true)) {
      points.addItem(scene.isLinked() ? "After: molecules" : "Molecules");
    }
    if (scene.has(false)) {
      points.addItem(scene.isLinked() ? "Before: localizations" : "Rows of the table");
    }
    scene.colourings.forEach(name -> colours.addItem(COLOUR_BY + name));
    JPanel lists = new JPanel(new FlowLayout(FlowLayout.LEFT, 2, 0));
    for (JComboBox<?> list : new JComboBox<?>[] {points, colours}) {
      list.addActionListener(choice -> view.choose(isOfMolecules(), colouring()));
      lists.add(list);
    }
    view.choose(isOfMolecules(), colouring());
    add(
        Swing.bar(
            lists,
            Swing.button(
                "All", "Zoom out to all that was analysed.", () -> view.look(scene.extent)),
            Chooser.openButton("image", this::sendToImageJ)),
        BorderLayout.NORTH);
    add(view);
    setMinimumSize(new Dimension());
  }

  void mark(Inspection inspection) {
    view.mark(inspection);
  }

  /** The colours as they are chosen, and the close-up that the user has zoomed in on. */
  Map<String, String> figureOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("colour_by", colouring());
    Rectangle2D box = view.closeUp();
    if (box != null) {
      DoubleStream corners = DoubleStream.of(box.getX(), box.getY(), box.getMaxX(), box.getMaxY());
      options.put("close_up", Texts.ofOption("close_up", corners.map(Math::rint).toArray()));
    }
    return options;
  }

  private boolean isOfMolecules() {
    return scene.has(true) && points.getSelectedIndex() == 0;
  }

  private String colouring() {
    return scene.colourings.get(colours.getSelectedIndex());
  }

  /** By density, the image holds counts that can be measured. */
  private void sendToImageJ() {
    boolean ofMolecules = isOfMolecules();
    String colouring = colouring();
    Background.run(
        () -> {
          FieldImages plain = counts.get();
          ImagePlus image = ofMolecules && plain.after != null ? plain.after : plain.before;
          if (!colouring.equals("density")) {
            Rectangle2D all = scene.extent;
            double width = LONGER_SIDE * Math.min(all.getWidth() / all.getHeight(), 1);
            Object source = image.getProperty(FieldImages.SOURCE);
            image =
                scene
                    .render(ofMolecules, colouring, all, 1 + (int) width)
                    .toImagePlus(image.getTitle());
            image.setProperty(FieldImages.SOURCE, source);
          }
          OurWindows.show(image);
        });
  }
}
