// Analyses one table, saves the results beside it, and prints the main figures.
// Run it from Plugins > Macros > Run, or with no display:
//   java -Dplugins.dir=. -jar ij.jar -batch one_table.ijm cell.csv
frameRate = 25;

path = getArgument();
if (path == "") path = File.openDialog("Choose a localization table");
out = replace(path, "\\.[^./\\\\]*$", "") + "-unblink";

call("unblink.Macros.run", "analyze",
    "input=" + quoted(path) + " out=" + quoted(out) + " frame_rate=" + frameRate);

molecules = parseFloat(call("unblink.Macros.value", "molecules"));
low = parseFloat(call("unblink.Macros.low", "molecules"));
high = parseFloat(call("unblink.Macros.high", "molecules"));
print("Molecules: " + round(molecules) + " (" + round(low) + " to " + round(high) + ")");
print("Report: " + out + File.separator + "report.html");

// Unlike [brackets], this is safe for any file name.
function quoted(text) {
  return "'" + replace(text, "'", "''") + "'";
}
