package unblink;

import java.awt.BorderLayout;
import java.awt.Dimension;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;

/** Shows a cluster or a molecule: its numbers, its localizations and its trace in time. */
final class Inspector extends JPanel {
  private static final long serialVersionUID = 1;
  private static final int TRACE_HEIGHT = 170;

  private final JTextArea description;
  private final SceneView image;
  private final JPanel trace = new JPanel(new BorderLayout());

  Inspector(String name, Scene scene) {
    super(new BorderLayout());
    description = Field.named(Swing.paragraph("Click a row to see it."), name);
    image = Field.named(new SceneView(scene, this::inspect), name + ".image");
    image.choose(!scene.isLinked(), scene.isLinked() ? "molecule" : scene.colourings.get(0));
    image.setVisible(false);
    add(description, BorderLayout.NORTH);
    add(image);
    add(trace, BorderLayout.SOUTH);
    setMinimumSize(new Dimension());
  }

  /** Null changes nothing. */
  void inspect(Inspection inspection) {
    if (inspection == null) {
      return;
    }
    description.setText(inspection.description);
    image.setVisible(true);
    image.look(inspection.view);
    image.mark(inspection);
    trace.removeAll();
    if (inspection.hasTrace()) {
      JComponent plot = new ImageView(Pictures.sharp(inspection.trace()));
      plot.setPreferredSize(new Dimension(0, TRACE_HEIGHT));
      trace.add(plot);
    }
    revalidate();
    repaint();
  }
}
