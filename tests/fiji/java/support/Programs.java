package support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs other processes: above all the command line, with which results are compared. */
public final class Programs {
  /** The exit status, and all that was printed. */
  public record Outcome(int status, String text) {}

  private Programs() {}

  /** With no display. */
  public static Outcome run(List<?> words) throws IOException, InterruptedException {
    Path printed = Files.createTempFile("unblink-test", ".txt");
    ProcessBuilder builder = new ProcessBuilder(words.stream().map(String::valueOf).toList());
    builder.environment().remove("DISPLAY");
    Process process = builder.redirectErrorStream(true).redirectOutput(printed.toFile()).start();
    try {
      assertTrue(process.waitFor(5, TimeUnit.MINUTES), "did not end: " + words);
      return new Outcome(process.exitValue(), Files.readString(printed));
    } finally {
      process.destroyForcibly();
      Files.delete(printed);
    }
  }

  /** Runs a command that must succeed, and returns the folder of its results. */
  public static Path unblink(Path out, Object... words) throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>(Arrays.asList(words));
    command.add(0, System.getProperty("unblink.command"));
    command.addAll(List.of("--out", out));
    Outcome outcome = run(command);
    assertEquals(0, outcome.status(), outcome.text());
    return out;
  }

  /** Clustered, blinking molecules in a field that is neither square nor at the origin. */
  public static Path simulatedTable(Path folder) throws IOException, InterruptedException {
    String options = "simulate --layout clusters --molecules 300 --window 1000,2000,5000,5000";
    return unblink(folder.resolve("simulation"), (Object[]) options.split(" "))
        .resolve("table.csv");
  }

  /**
   * A saved result with the map "known" added. It is significantly high at (10, 300) and low at
   * (40, 100), and has no value at (40, 300).
   */
  public static Path withMap(Path table, Path folder) throws IOException, InterruptedException {
    Path saved = unblink(folder.resolve("with a map"), "summary", table, "--functions", "K");
    String entry =
        """
        "curves": {"known": {"title": "A known map", "x_label": "Radius", "y_label": "Height",
          "value_label": "Neighbours", "log_x": false, "log_y": false, "group": "columns",
          "checksum": null},""";
    Path index = saved.resolve("result.json");
    Files.writeString(index, Files.readString(index).replace("\"curves\": {", entry));
    StringBuilder rows =
        new StringBuilder("\"r\",\"t\",\"estimate\",\"theory\",\"low\",\"high\"\n");
    String[] estimates = {"1", "0.9", "0.2", "1.1", "1", "1.2", "5", "1", "NaN"};
    for (int cell = 0; cell < estimates.length; cell++) {
      rows.append(10 << cell % 3).append(',').append(100 * (1 + cell / 3)).append(',');
      rows.append(estimates[cell]).append(",1,0.7,1.3\n");
    }
    Files.writeString(saved.resolve("curves/known.csv"), rows);
    return saved;
  }

  /** A field of an estimate in result.json. */
  public static double stored(Path results, String estimate, String field) throws IOException {
    Matcher found =
        Pattern.compile("\"" + estimate + "\": \\{[^}]*?\"" + field + "\": ([^,]+),")
            .matcher(Files.readString(results.resolve("result.json")));
    assertTrue(found.find(), estimate);
    return Double.parseDouble(found.group(1));
  }

  /** A column of a CSV file of numbers, read without our own reader. */
  public static double[] column(Path csv, String header) throws IOException {
    List<String> lines = Files.readAllLines(csv);
    int place = List.of(lines.get(0).replace("\"", "").split(",")).indexOf(header);
    return lines.stream()
        .skip(1)
        .mapToDouble(l -> Double.parseDouble(l.split(",")[place]))
        .toArray();
  }

  /** Every table and result.json of the first folder must be in the second, byte for byte. */
  public static void assertSameResults(Path expected, Path actual) throws IOException {
    assertTrue(Files.exists(expected.resolve("result.json")));
    try (var files = Files.walk(expected)) {
      for (Path file : files.filter(f -> f.toString().matches(".*\\.(csv|json)")).toList()) {
        Path name = expected.relativize(file);
        assertEquals(-1, Files.mismatch(file, actual.resolve(name)), name + " differs");
      }
    }
  }

  public static void assertContains(String part, String text) {
    assertTrue(text.replaceAll("\\s+", " ").contains(part), "no \"" + part + "\" in: " + text);
  }

  /** A simulated table as N-STORM's channel "Alexa 647", with a copy in later frames as "Cy3". */
  public static Path asNstorm(Path table, Path folder) throws Exception {
    StringBuilder text = new StringBuilder("Channel Name,X,Y,Frame,Xc,Yc,");
    text.append("Lateral Localization Accuracy\n");
    for (String line : Files.readAllLines(table).stream().skip(1).toList()) {
      String cells = line.substring(line.indexOf(','));
      text.append("Cy3,0,0").append(cells.replaceFirst(",", ",1")).append('\n');
      text.append("Alexa 647,0,0").append(cells).append('\n');
    }
    return Files.writeString(folder.resolve("nstorm.txt"), text.toString().replace(',', '\t'));
  }
}
