// A user's macro, written against version 0.1.0. It takes a folder to write in.
folder = getArgument();
cell = "input=[" + folder + "/simulation/table.csv]";

function expect(holds, what) {
  if (!holds) exit("This no longer holds: " + what);
}

function expectSame(a, b, what) {
  if (a != b) expect(false, what);
}

function expectBelow(a, b, what) {
  if (a < b) return;
  expect(false, what);
}

function expectWindows(titles) {
  titles = split(titles, ",");
  for (i = 0; i < titles.length; i++) expect(isOpen("Unblink " + titles[i]), titles[i]);
}

function value(name) {
  return parseFloat(call("unblink.Macros.value", name));
}

run("Unblink Simulate...", "molecules=300 seed=1 out=[" + folder + "/simulation]");
expectWindows("table,before,estimates");

run("Unblink Analyze...", cell + " frame_rate=25 bootstrap=0 simulations=39 table_to=imagej"
  + " show=estimates,plots,images image_pixel_size=20 out=[" + folder + "/results]");
expectWindows("molecules,estimates,before,after,clusters,membership,models,shortcuts");
expectWindows("close_pairs,activation,residual_blinking,csr_L,molecule_pairs,fitted_J,fitted_G");
expectWindows("fit_g,fit_J,model_pairs,estimates-1");
expect(File.exists(folder + "/results/report.html"), "the report");
expect(File.exists(folder + "/results/curves/csr_L.png"), "the plots");
expectBelow(-1, indexOf(call("unblink.Macros.verdict"), "clustered"), "the verdict");
expectBelow(indexOf(call("unblink.Macros.warnings"), "Exception"), 0, "the warnings");
expectBelow(parseFloat(call("unblink.Macros.low", "molecules")), value("molecules"), "low");
expectBelow(value("molecules"), parseFloat(call("unblink.Macros.high", "molecules")), "high");
expectSame(call("unblink.Macros.unit", "bleach_rate"), "1/s", "the unit");
first = Table.getString("name", 0, "Unblink estimates");
expectSame(first, "molecules", "the first estimate");
expectBelow(abs(Table.get("value", 0, "Unblink estimates") - value("molecules")), 0.01, "its value");
expectBelow(Table.get("low", 0, "Unblink estimates"), Table.get("high", 0, "Unblink estimates"), "ends");

newImage("Cell", "8-bit black", 40, 40, 1);
makeRectangle(0, 0, 20, 20);
drawn = " roi_image=Cell roi_origin=500,500 roi_pixel_size=100 show=none";
run("Unblink Summary...", "table=[Unblink molecules] roi=selection" + drawn);
expectSame(value("area"), 4e6, "the selection");
Roi.setName("left");
roiManager("add");
run("Unblink Summary...", cell + " roi=manager" + drawn);
run("Unblink Summary...", cell + " roi=manager:left" + drawn);
expectSame(value("area"), 4e6, "the ROI Manager");

quiet = cell + " show=none table_to=none";
run("Unblink Correct...", quiet);
run("Unblink Kinetics...", quiet + " quick");
run("Unblink Test CSR...", quiet + " simulations=19");
expectSame(value("p_value"), 0.05, "the test");
run("Unblink Clusters...", quiet + " bootstrap=0 model=matern");
run("Unblink Compare...", quiet + " models=thomas,matern simulations=19");
run("Unblink Info...", cell + " show=none");
run("Unblink Convert...", cell + " table_to=thunderstorm out=[" + folder + "/converted.csv]");
expect(File.exists(folder + "/converted.csv"), "the converted table");
run("Unblink Correct...", "table=ThunderSTORM table_to=auto show=none");
run("Unblink Restore Localizations");
call("unblink.Macros.run", "info", "table=ThunderSTORM show=none");
expectSame(value("rows"), Table.size("Unblink table"), "the restored table");
expectBelow(0, lengthOf(call("unblink.Macros.attempt", "correct", "input=absent.csv")), "a failure");
run("Unblink Help");
return "All holds.";
