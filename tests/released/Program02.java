import java.io.File;
import java.util.List;
import java.util.Map;
import unblink.BatchResult;
import unblink.Diagnostic;
import unblink.Estimate;
import unblink.Macros;
import unblink.Result;
import unblink.Table;
import unblink.Unblink;

/** A user's program, written against version 0.2.0. It takes a folder to write in. */
public final class Program02 {
  private Program02() {}

  private static void expect(boolean holds) {
    if (!holds) {
      throw new AssertionError();
    }
  }

  private static void useResult(Table table, String folder) {
    Unblink.run("correct", table, Map.of("frame_rate", 25)).write(folder + "/corrected");
    Result loaded = Unblink.load(folder + "/corrected");
    Estimate count = loaded.getEstimates().get("molecules");
    expect(count.getGroup().equals("molecules") && count.getScale().equals("positive"));
    expect(count.getOrigin().equals("fitted") && count.isUsable());
    expect(loaded.getConverged().get("kinetics") && loaded.getRoles().containsKey("molecules"));
    String ofMap = loaded.getCurves().get("close_pairs").getValueLabel();
    expect(ofMap == null || ofMap.isEmpty());
    Diagnostic chosen = loaded.getDiagnostics().get(0);
    expect(chosen.getCode().equals("label_chosen") && !chosen.getWeight().isEmpty());
    List<String> concerned = chosen.getEstimates();
    expect(concerned != null && chosen.toString().contains(chosen.getMessage()));
    Result more = loaded.goOn("analyze", Map.of("simulations", 19, "bootstrap", 0));
    expect(more.getMethods().contains("Unblink"));
    more.saveFigure(folder + "/figure.svg", Map.of("colour_by", "time"));
    expect(new File(folder, "figure.svg").isFile());
    more.write(folder + "/analysed");
  }

  private static void useBatch(Table table, String folder) {
    table.write(folder + "/dye.csv");
    Map<String, Object> options =
        Map.of("analysis", "correct", "input", folder + "/dye.csv", "out", folder + "/batch");
    BatchResult batch = Unblink.batch(options, (stage, share) -> true);
    expect(batch.getFailures().isEmpty() && batch.getTables().get("runs").getRows() == 1);
    expect(batch.getAnswer().isEmpty() && batch.getWarnings() != null);
    expect(batch.toString().contains(batch.getVerdict()));
  }

  private static void useMacros(String folder) {
    Macros.load(folder + "/analysed");
    expect(Macros.usable("molecules").equals("1") && Macros.methods().contains("Unblink"));
    Macros.figure("folder=[" + folder + "/analysed] out=[" + folder + "/figure.pdf]");
    expect(new File(folder, "figure.pdf").isFile());
  }

  public static void main(String[] words) {
    Map<String, Object> dye = Map.of("label", "dstorm", "molecules", 200);
    Table table = Unblink.run("simulate", null, dye).getTables().get("table");
    useResult(table, words[0]);
    useBatch(table, words[0]);
    useMacros(words[0]);
    System.out.println("All of " + Unblink.version() + " holds.");
  }
}
