package unblink;

import ij.IJ;
import ij.Macro;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.io.File;
import java.util.Collections;
import java.util.Map;
import unblink.Failures.Caller;

/** The entries of Plugins > Unblink. It is public only so that ImageJ can make it. */
public final class Command implements PlugIn {
  private static final String CHOOSE_RESULTS = "Choose a folder of results";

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
    } else if (name.equals("batch")) {
      failure = Macros.runBatchAndKeep(() -> runBatch(options));
    } else if (name.equals("figure")) {
      failure = Failures.of(() -> saveFigure(options));
    } else {
      failure = Macros.runAndKeep(() -> analyse(Analysis.named(name), options, null));
    }
    if (failure != null) {
      Failures.report(failure, isInMacro() ? Caller.MACRO_RUN : Caller.MENU);
    }
  }

  /** As Unblink Analyze, with the result in the window of this title as its table. */
  static void goOn(String title) {
    Command command = new Command();
    command.recordedLabel = Recorder.record ? "Unblink Analyze..." : null;
    UnblinkException failure =
        Macros.runAndKeep(() -> command.analyse(Analysis.named("analyze"), null, title));
    if (failure != null) {
      Failures.report(failure, Caller.MENU);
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
  private Result analyse(Analysis analysis, String options, String chosenTable) {
    Request request =
        asksUser(options)
            ? OptionsDialog.ask(analysis, chosenTable)
            : new Request(analysis, MacroOptions.parse(options == null ? "" : options));
    // With no options at all, the replay would open the dialog.
    String text =
        request.values.isEmpty() ? Request.TABLE_TO + "=auto" : MacroOptions.format(request.values);
    try {
      return Job.run(request, isFromMenu(options), () -> record(text));
    } catch (UnblinkException failure) {
      throw asksUser(options)
          ? new UnblinkException(
              failure.getKind(), new Labels(analysis).respell(failure.getMessage()), failure)
          : failure;
    }
  }

  private BatchResult runBatch(String options) {
    BatchRequest request =
        asksUser(options)
            ? BatchDialog.ask()
            : new BatchRequest(MacroOptions.parse(options == null ? "" : options));
    // Before the work, so that a batch that is stopped can go on from its line.
    record(MacroOptions.format(request.values));
    return BatchJob.run(request, isFromMenu(options));
  }

  private Result openResults(String options) {
    Map<String, String> given =
        asksUser(options)
            ? Collections.singletonMap(Job.FOLDER, Saving.askForFolder(CHOOSE_RESULTS))
            : MacroOptions.parse(options == null ? "" : options);
    return Job.reopen(given, isFromMenu(options), () -> record(MacroOptions.format(given)));
  }

  private void saveFigure(String options) {
    Map<String, String> given = MacroOptions.parse(options == null ? "" : options);
    if (asksUser(options)) {
      given.put(Job.FOLDER, Saving.askForFolder(CHOOSE_RESULTS));
      given.put(Request.OUT, Saving.askForFigure(null, new File(given.get(Job.FOLDER)).getName()));
    }
    Job.saveFigure(given);
    record(MacroOptions.format(given));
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
