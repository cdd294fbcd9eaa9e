package unblink;

import ij.IJ;
import ij.ImageJ;
import ij.Macro;
import ij.macro.Interpreter;
import java.awt.AWTError;
import java.util.Arrays;
import unblink.UnblinkException.Kind;

/** Tells the user of a failure once, and stops the macro that it happened in. */
final class Failures {
  /** Who started the work. */
  enum Caller {
    MENU,
    MACRO_RUN,
    MACRO_CALL
  }

  private Failures() {}

  /** Returns null if all went well. */
  static UnblinkException of(Runnable work) {
    try {
      work.run();
      return null;
    } catch (UnblinkException failure) {
      return failure;
    } catch (OutOfMemoryError full) {
      return new UnblinkException(
          Kind.SYSTEM,
          "ImageJ is out of memory. Raise its limit in Edit > Options > Memory & Threads");
    } catch (RuntimeException | LinkageError | AWTError | InternalError fault) {
      if (Macro.MACRO_CANCELED.equals(fault.getMessage())) {
        return UnblinkException.cancelled();
      }
      fault.printStackTrace();
      return new UnblinkException(Kind.SYSTEM, "an unexpected fault: " + fault, fault);
    }
  }

  static void report(UnblinkException failure, Caller caller) {
    // With our name first, ImageJ never takes a file's name for HTML.
    String message = "Unblink: " + failure.getMessage();
    if (IJ.getInstance() == null) {
      System.err.println(message);
      if (isWholeProcess()) {
        System.exit(failure.getKind() == Kind.OPTION ? 2 : 1);
      }
    }
    if (failure.getKind() == Kind.CANCELLED || IJ.getInstance() == null) {
      IJ.showStatus(message);
      if (caller != Caller.MENU) {
        stopMacro(null);
      }
    } else if (caller == Caller.MACRO_CALL) {
      stopMacro(Texts.wrapped(message));
    } else {
      IJ.error("Unblink", Texts.wrapped(message));
    }
  }

  /**
   * Whether ImageJ or Fiji was started only to run a macro. It would end with status 0 whatever
   * happens, so we end it. A program that merely embeds ImageJ is left running.
   */
  private static boolean isWholeProcess() {
    String[] arguments = ImageJ.getArgs();
    return System.getProperty("ij.executable") != null
        || arguments != null
            && Arrays.stream(arguments).anyMatch(word -> word != null && word.startsWith("-batch"));
  }

  /** An exception would not do: ImageJ prints it and goes on. With no message, no box is shown. */
  private static void stopMacro(String message) {
    Interpreter macro = Interpreter.getInstance();
    if (macro == null) {
      Macro.abort(); // Ends a script's IJ.run.
    } else {
      of(() -> macro.abort(message));
    }
  }
}
