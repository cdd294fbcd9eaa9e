import ij.ImagePlus;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.process.ByteProcessor;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import unblink.Curve;
import unblink.Estimate;
import unblink.Macros;
import unblink.Progress;
import unblink.Result;
import unblink.Table;
import unblink.Unblink;
import unblink.UnblinkException;

/** A user's program, written against version 0.1.0. It takes a folder to write in. */
public final class Program01 {
  private Program01() {}

  private static void expect(boolean holds) {
    if (!holds) {
      throw new AssertionError();
    }
  }

  private static UnblinkException.Kind failureOf(Runnable work) {
    try {
      work.run();
    } catch (UnblinkException failure) {
      return failure.getKind();
    }
    return null;
  }

  private static Table useTables(String folder) {
    Table made = Table.of(Map.of("x", new double[] {1, 2}, "well", List.of("A", "B")));
    ResultsTable shown = made.toResultsTable();
    Table back = Table.fromResultsTable(shown);
    List<String> names = back.getNames();
    expect(back.getRows() == 2 && names.contains("well") && back.toString().contains("well"));
    expect(back.numbers("x")[1] == 2 && back.texts("well")[1].equals("B"));
    Result simulation = Unblink.run("simulate", null, Map.of("molecules", 300, "seed", 1));
    simulation.getTables().get("table").write(folder + "/cell.csv");
    return Table.read(folder + "/cell.csv");
  }

  private static void useResult(Table table, String folder) {
    Map<String, Object> options = new HashMap<>(Map.of("bootstrap", 0, "simulations", 19));
    options.putAll(Map.of("frame_rate", 25, "skip_comparison", true));
    options.put("dark_states", null);
    Progress progress = (String stage, double fraction) -> fraction <= 1;
    Result result = Unblink.run("analyze", table, options, progress);
    Map<String, Object> resolved = result.getOptions();
    List<String> warnings = result.getWarnings();
    expect(result.getAnalysis().equals("analyze") && resolved.get("frame_rate").equals(25.0));
    expect(result.getVerdict().contains("clustered") && warnings.size() < 5);
    Estimate rate = result.getEstimates().get("bleach_rate");
    expect(rate.getLow() < rate.getValue() && rate.getValue() < rate.getHigh());
    expect(rate.getUnit().equals("1/s") && result.toString().contains("1/s"));
    expect(rate.toString().contains("1/s"));
    Curve curve = result.getCurves().get("close_pairs");
    Plot plot = curve.toPlot();
    expect(plot != null && !curve.getTitle().isEmpty() && curve.getTable().getRows() > 0);
    result.write(folder + "/results");
    expect(new File(folder, "results/report.html").isFile());
  }

  private static void useSelection(Table table) {
    ImagePlus image = new ImagePlus("cell", new ByteProcessor(40, 40));
    image.setRoi(new Roi(0, 0, 20, 20));
    Result part = Unblink.run("summary", table, Map.of("roi", image.getRoi(), "pixel_size", 100));
    expect(part.getEstimates().get("area").getValue() == 4e6);
  }

  private static void useFailures(Table table) {
    expect(failureOf(Table::fromThunderStorm) == UnblinkException.Kind.DATA);
    Runnable misspelt = () -> Unblink.run("correct", table, Map.of("frame_rte", 1));
    expect(failureOf(misspelt) == UnblinkException.Kind.OPTION);
    Runnable stopped = () -> Unblink.run("correct", table, null, (stage, share) -> false);
    expect(failureOf(stopped) == UnblinkException.Kind.CANCELLED);
    expect(UnblinkException.Kind.valueOf("NUMERICAL") == UnblinkException.Kind.NUMERICAL);
    expect(UnblinkException.Kind.valueOf("SYSTEM") == UnblinkException.Kind.SYSTEM);
  }

  private static void useMacros(String folder) {
    expect(!Macros.attempt("correct", "input=absent.csv").isEmpty());
    Macros.run("test-csr", "input=[" + folder + "/cell.csv] simulations=19 frame_rate=25");
    double value = Double.parseDouble(Macros.value("molecules"));
    expect(Double.parseDouble(Macros.low("molecules")) < value);
    expect(Double.parseDouble(Macros.high("molecules")) > value);
    expect(Macros.unit("bleach_rate").equals("1/s"));
    expect(Macros.verdict().contains("clustered") && Macros.warnings() != null);
  }

  public static void main(String[] words) {
    Table table = useTables(words[0]);
    useResult(table, words[0]);
    useSelection(table);
    useFailures(table);
    useMacros(words[0]);
    System.out.println("All of " + Unblink.version() + " holds.");
  }
}
