package cz.cuni.lf1.lge.ThunderSTORM;

import ij.Macro;
import ij.plugin.PlugIn;

/** One pixel size for all tables. */
public final class CameraSetupPlugIn implements PlugIn {
  private static volatile double size = 80;

  public static double getPixelSize() {
    return size;
  }

  @Override
  public void run(String unused) {
    size = Double.parseDouble(Macro.getValue(Macro.getOptions(), "pixelsize", "80"));
  }
}
