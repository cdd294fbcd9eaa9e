package imagej;

import net.imagej.patcher.LegacyEnvironment;

/** Runs a macro in an ImageJ that is patched as Fiji's --headless patches it. */
public final class HeadlessFiji {
  private HeadlessFiji() {}

  public static void main(String[] arguments) throws ClassNotFoundException {
    new LegacyEnvironment(null, true).runMacro(arguments[0], "");
    System.exit(0);
  }
}
