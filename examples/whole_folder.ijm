// Corrects every CSV table in a folder. A table that fails is listed, and the others go on.
// The results go to the subfolder "unblink", with one row per table in summary.csv.
// Run it from Plugins > Macros > Run, or with no display:
//   java -Dplugins.dir=. -jar ij.jar -batch whole_folder.ijm cells
frameRate = 25;
estimates = newArray("molecules", "localizations_per_molecule", "noise_fraction");

folder = getArgument();
if (folder == "") folder = getDirectory("Choose a folder of localization tables");
if (!File.isDirectory(folder)) exit("There is no folder " + folder);
out = folder + "/unblink";
File.makeDirectory(out);

summary = "table," + String.join(estimates, ",") + ",warnings,problem\n";
names = Array.sort(getFileList(folder));
for (i = 0; i < names.length; i++) {
  if (!endsWith(toLowerCase(names[i]), ".csv")) continue;
  options = "input=" + quoted(folder + "/" + names[i]);
  options += " out=" + quoted(out + "/" + substring(names[i], 0, lengthOf(names[i]) - 4));
  options += " frame_rate=" + frameRate + " show=none";
  problem = call("unblink.Macros.attempt", "correct", options);

  summary = summary + cell(names[i]);
  for (e = 0; e < estimates.length; e++) {
    summary += ",";
    if (problem == "") summary += call("unblink.Macros.value", estimates[e]);
  }
  warnings = "";
  if (problem == "") warnings = call("unblink.Macros.warnings");
  summary += "," + cell(warnings) + "," + cell(problem) + "\n";
}
File.saveString(summary, out + "/summary.csv");

// Unlike [brackets], this is safe for any file name.
function quoted(text) {
  return "'" + replace(text, "'", "''") + "'";
}

// A spreadsheet would take text that begins with =, +, - or @ for a formula.
function cell(text) {
  text = replace(text, "[\\r\\n]+", " ");
  if (matches(text, "\\s*[=+@-].*")) text = "'" + text;
  return "\"" + replace(text, "\"", "\"\"") + "\"";
}
