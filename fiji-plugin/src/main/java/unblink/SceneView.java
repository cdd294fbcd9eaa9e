package unblink;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.function.Consumer;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;

/** A rendered image that zooms with the wheel, moves by dragging, and tells what is clicked. */
final class SceneView extends JComponent {
  private static final long serialVersionUID = 1;
  private static final Color OUTLINE = new Color(0x56B4E9);
  private static final double ZOOM_STEP = 1.25;
  private static final double NARROWEST_VIEW = 50; // In nm.

  // In pixels.
  private static final int KEY_HEIGHT = 20;
  private static final int CLICK_REACH = 10;

  private final transient Scene scene;
  private boolean ofMolecules;
  private String colouring;

  /** In nm. It is widened to the shape of the component. */
  private transient Rectangle2D wanted;

  /** It stays, moved and stretched, until the next one is ready. */
  private transient Rendering shown;

  private transient Inspection marked;
  private boolean isStale = true;
  private boolean isRendering;

  /** The listener gets what is under a click. */
  SceneView(Scene scene, Consumer<Inspection> onClick) {
    this.scene = scene;
    wanted = scene.extent;
    setToolTipText("Click a cluster or a molecule. Scroll to zoom, and drag to move.");
    MouseAdapter mouse = new Mouse(onClick);
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
    addMouseWheelListener(mouse);
  }

  void choose(boolean molecules, String colours) {
    ofMolecules = molecules;
    colouring = colours;
    look(wanted);
  }

  void look(Rectangle2D view) {
    wanted = view;
    isStale = true;
    repaint();
  }

  /** Null marks nothing. */
  void mark(Inspection inspection) {
    marked = inspection;
    repaint();
  }

  /** The part that is seen, if that is much less than all. Otherwise null. */
  Rectangle2D closeUp() {
    Rectangle2D view = view();
    double half = Math.min(view.getWidth(), view.getHeight()) / 2;
    boolean isClose = 4 * half < Math.max(scene.extent.getWidth(), scene.extent.getHeight());
    return isClose && view.intersects(scene.extent)
        ? new Rectangle2D.Double(
            view.getCenterX() - half, view.getCenterY() - half, 2 * half, 2 * half)
        : null;
  }

  private int imageHeight() {
    return Math.max(getHeight() - KEY_HEIGHT, 1);
  }

  private double pixel() {
    return Math.max(
        wanted.getWidth() / Math.max(getWidth(), 1), wanted.getHeight() / imageHeight());
  }

  private Rectangle2D view() {
    double width = pixel() * Math.max(getWidth(), 1);
    double height = pixel() * imageHeight();
    return new Rectangle2D.Double(
        wanted.getCenterX() - width / 2, wanted.getCenterY() - height / 2, width, height);
  }

  private Point2D placeOf(Point onScreen) {
    return new Point2D.Double(
        view().getX() + onScreen.x * pixel(), view().getY() + onScreen.y * pixel());
  }

  @Override
  protected void paintComponent(Graphics whole) {
    Graphics2D graphics = (Graphics2D) whole.create();
    Rectangle2D view = view();
    // A dense screen has several pixels for each of Swing's.
    renderIfStale(view, (int) (getWidth() * Math.min(graphics.getTransform().getScaleX(), 2)));
    graphics.setColor(Color.BLACK);
    graphics.fillRect(0, 0, getWidth(), getHeight());
    if (shown != null) {
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      shown.drawKey(graphics, 6, getHeight() - 5);
      graphics.clipRect(0, 0, getWidth(), imageHeight());
      AffineTransform toScreen = AffineTransform.getScaleInstance(1 / pixel(), 1 / pixel());
      toScreen.translate(-view.getX(), -view.getY());
      drawImage(graphics, new AffineTransform(toScreen));
      graphics.setColor(OUTLINE);
      graphics.draw(toScreen.createTransformedShape(scene.region));
      drawMarks(graphics, toScreen);
      new ScaleBar(getWidth(), pixel()).draw(graphics, imageHeight());
    }
    graphics.dispose();
  }

  private void drawImage(Graphics2D graphics, AffineTransform toScreen) {
    double pixel = shown.view.getWidth() / shown.image.getWidth();
    toScreen.translate(shown.view.getX(), shown.view.getY());
    toScreen.scale(pixel, pixel);
    graphics.drawImage(shown.image, toScreen, null);
  }

  /** From afar, a frame around it. From near, a dot on each of its localizations. */
  private void drawMarks(Graphics2D graphics, AffineTransform toScreen) {
    if (marked == null) {
      return;
    }
    graphics.setColor(Color.WHITE);
    graphics.setStroke(new BasicStroke(1));
    if (marked.view.getWidth() < Math.min(getWidth(), imageHeight()) * pixel() / 2) {
      graphics.draw(toScreen.createTransformedShape(marked.view));
      return;
    }
    Positions rows = new Positions(marked.rows);
    double size = rows.xs.length > 100 ? 1.5 : 3;
    for (int row = 0; row < rows.xs.length; row++) {
      Point2D at = toScreen.transform(new Point2D.Double(rows.xs[row], rows.ys[row]), null);
      graphics.fill(new Ellipse2D.Double(at.getX() - size / 2, at.getY() - size / 2, size, size));
    }
  }

  /** One at a time, so that turning the wheel queues up no work. */
  private void renderIfStale(Rectangle2D view, int width) {
    if (isRendering || colouring == null || width < 1 || !isStale && shown.view.equals(view)) {
      return;
    }
    isStale = false;
    isRendering = true;
    boolean molecules = ofMolecules;
    String colours = colouring;
    Background.run(
        () -> {
          Rendering made = scene.render(molecules, colours, view, width);
          SwingUtilities.invokeLater(
              () -> {
                shown = made;
                isRendering = false;
                repaint();
              });
        });
  }

  private final class Mouse extends MouseAdapter {
    private final Consumer<Inspection> onClick;
    private Point2D held;

    Mouse(Consumer<Inspection> onClick) {
      this.onClick = onClick;
    }

    @Override
    public void mousePressed(MouseEvent event) {
      held = placeOf(event.getPoint());
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      keep(held, event.getPoint(), pixel());
    }

    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      double widest = 4 * Math.max(scene.extent.getWidth(), scene.extent.getHeight());
      double width = view().getWidth() * Math.pow(ZOOM_STEP, event.getPreciseWheelRotation());
      keep(
          placeOf(event.getPoint()),
          event.getPoint(),
          Math.max(NARROWEST_VIEW, Math.min(width, widest)) / getWidth());
    }

    /** Moves the view so that this place lies under the mouse. */
    private void keep(Point2D place, Point mouse, double pixel) {
      look(
          new Rectangle2D.Double(
              place.getX() - mouse.x * pixel,
              place.getY() - mouse.y * pixel,
              getWidth() * pixel,
              imageHeight() * pixel));
    }

    @Override
    public void mouseClicked(MouseEvent event) {
      Point2D place = placeOf(event.getPoint());
      double reach = CLICK_REACH * pixel();
      boolean molecules = ofMolecules;
      boolean prefersCluster = "cluster".equals(colouring);
      Background.run(
          () -> {
            Inspection found = scene.inspectAt(place, reach, molecules, prefersCluster);
            SwingUtilities.invokeLater(() -> onClick.accept(found));
          });
    }
  }
}
