package unblink;

import ij.IJ;
import ij.Macro;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.util.Map;
import unblink.Failures.Caller;

/** The entries of Plugins > Unblink. It is public only so that ImageJ can make it. */
public final class Command implements PlugIn {
  /** The menu label while the recorder listens, or else null. */
  private String recordedLabel;

  private Request request;

  @Override
  public void run(String name) {
    String options = Macro.getOptions();
    // ImageJ's recorder would record a failed run, and take roi and background_roi for twins.
    recordedLabel = Recorder.record ? Recorder.getCommand() : null;
    Recorder.disableCommandRecording();
    UnblinkException failure;
    if (name.equals("help")) {
      failure = Failures.of(() -> Help.show(IJ.getInstance(), null));
    } else if (name.equals("restore")) {
      failure = Failures.of(ThunderStormEditor::restoreLocalizations);
    } else {
      failure = Macros.runAndKeep(() -> ask(Analysis.named(name), options));
    }
    if (failure == null) {
      record();
    } else {
      boolean inMacro = Thread.currentThread().getName().startsWith("Run$_");
      Failures.report(failure, inMacro ? Caller.MACRO_RUN : Caller.MENU);
    }
  }

  /** A macro gets the defaults for what it leaves out, never what a dialog remembers. */
  private Request ask(Analysis analysis, String options) {
    request =
        options != null || IJ.getInstance() == null
            ? new Request(analysis, MacroOptions.parse(options == null ? "" : options))
            : OptionsDialog.ask(analysis);
    return request;
  }

  private void record() {
    if (recordedLabel == null) {
      return;
    }
    String arguments = Texts.quoted(recordedLabel);
    if (request != null) {
      Map<String, String> values = request.values;
      // With no options at all, the replay would open the dialog.
      String text = values.isEmpty() ? Request.TABLE_TO + "=auto" : MacroOptions.format(values);
      arguments += ", " + Texts.quoted(text.replaceAll("[\\\\\"]", "\\\\$0").replace("\n", "\\n"));
    }
    Recorder.recordString((Recorder.scriptMode() ? "IJ.run(" : "run(") + arguments + ");\n");
  }
}
