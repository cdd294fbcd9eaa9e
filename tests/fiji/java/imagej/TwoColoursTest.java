package imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static support.Programs.column;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import support.Programs;

/** Two colours in ThunderSTORM's table and in a file. */
class TwoColoursTest extends WithWindows {
  @BeforeAll
  static void startImageJ() throws Exception {
    Installation.addThunderStorm(home);
    start();
  }

  @Test
  void twoChannelsOfOneFileGiveTheNumbersOfTheCommand() throws Exception {
    Path both =
        Programs.unblink(folder.resolve("both"), "simulate-colours", "--molecules", 400)
            .resolve("table.csv");
    Path expected = Programs.unblink(folder.resolve("expected"), "colocalize", both);
    macro("run('Unblink Colocalize...', 'input=[%s]');", both);
    assertEquals(
        Programs.stored(expected, "paired_fraction", "value"), estimate("paired_fraction"), 1e-9);
    assertArrayEquals(
        column(expected.resolve("molecules.csv"), "partner"),
        shown("Unblink molecules").getColumn("partner"));
  }

  @Test
  void thunderStormKeepsItsOwnColour() throws Exception {
    Path other =
        Programs.unblink(
                folder.resolve("other"),
                "simulate",
                "--molecules",
                500,
                "--seed",
                3,
                "--window",
                "1000,2000,5000,5000")
            .resolve("table.csv");
    Path expected =
        Programs.unblink(folder.resolve("expected"), "colocalize", table, "--partner", other);
    LiveTable.setPixelSize(100);
    LiveTable.importFile(table, "");
    macro("run('Unblink Do Two Colours Go Together...', 'partner=[%s] show=none');", other);
    assertEquals(
        Programs.stored(expected, "partner_molecules", "value"), estimate("partner_molecules"), 1);
    assertArrayEquals(column(table, "x [nm]"), LiveTable.column("x"), 1e-3);
  }
}
