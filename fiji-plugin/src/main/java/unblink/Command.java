package unblink;

import ij.IJ;
import ij.Macro;
import ij.io.DirectoryChooser;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.util.Collections;
import java.util.Map;
import unblink.Failures.Caller;

/** The entries of Plugins > Unblink. It is public only so that ImageJ can make it. */
public final class Command implements PlugIn {
  /** The menu label while the recorder listens, or else null. */
  private String recordedLabel;

  @Override
  public void run(String name) {
    String options = Macro.getOptions();
    // ImageJ's recorder would record a failed run, and take roi and background_roi for twins.
    recordedLabel = Recorder.record ? Recorder.getCommand() : null;
    Recorder.disableCommandRecording();
    UnblinkException failure;
    if (name.equals("help")) {
      failure = Failures.of(() -> recordAfter(() -> Help.show(IJ.getInstance(), null)));
    } else if (name.equals("restore")) {
      failure = Failures.of(() -> recordAfter(ThunderStormEditor::restoreLocalizations));
    } else if (name.equals("close")) {
      failure = Failures.of(() -> recordAfter(OurWindows::closeAll));
    } else if (name.equals("open")) {
      failure = Macros.runAndKeep(() -> openResults(options));
    } else {
      failure = Macros.runAndKeep(() -> analyse(Analysis.named(name), options));
    }
    if (failure != null) {
      Failures.report(failure, isInMacro() ? Caller.MACRO_RUN : Caller.MENU);
    }
  }

  private static boolean isInMacro() {
    return Thread.currentThread().getName().startsWith("Run$_");
  }

  private static boolean asksUser(String options) {
    return options == null && IJ.getInstance() != null;
  }

  /** A macro that opens the dialog still needs the windows that it selects by their titles. */
  private static boolean isFromMenu(String options) {
    return asksUser(options) && !isInMacro();
  }

  /** A macro gets the defaults for what it leaves out, never what a dialog remembers. */
  private Result analyse(Analysis analysis, String options) {
    Request request =
        asksUser(options)
            ? OptionsDialog.ask(analysis)
            : new Request(analysis, MacroOptions.parse(options == null ? "" : options));
    // With no options at all, the replay would open the dialog.
    String text =
        request.values.isEmpty() ? Request.TABLE_TO + "=auto" : MacroOptions.format(request.values);
    return Job.run(request, isFromMenu(options), () -> record(text));
  }

  private Result openResults(String options) {
    Map<String, String> given =
        asksUser(options)
            ? Collections.singletonMap(Job.FOLDER, askForFolder())
            : MacroOptions.parse(options == null ? "" : options);
    return Job.reopen(given, isFromMenu(options), () -> record(MacroOptions.format(given)));
  }

  private static String askForFolder() {
    String folder = new DirectoryChooser("Choose a folder of results").getDirectory();
    if (folder == null) {
      throw UnblinkException.cancelled();
    }
    return folder;
  }

  private void recordAfter(Runnable work) {
    work.run();
    record(null);
  }

  private void record(String options) {
    if (recordedLabel == null) {
      return;
    }
    String arguments = Texts.quoted(recordedLabel);
    if (options != null) {
      arguments +=
          ", " + Texts.quoted(options.replaceAll("[\\\\\"]", "\\\\$0").replace("\n", "\\n"));
    }
    Recorder.recordString((Recorder.scriptMode() ? "IJ.run(" : "run(") + arguments + ");\n");
  }
}
