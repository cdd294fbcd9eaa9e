package unblink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static support.Programs.assertContains;
import static unblink.ApiTest.assertFails;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import unblink.UnblinkException.Kind;

class MacroOptionsTest {
  @Test
  void aKeyIsNotFoundInsideALongerOne() {
    assertEquals(
        Map.of("background_roi", "a b", "frame_rate", "5", "quick", "true"),
        MacroOptions.parse("background_roi=[a b]  Frame_Rate=5 quick "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a b", "[a", "a] b", "[x] y", "it's ]", "'", "C:\\a b\\", "roi=x y"})
  void anyTextSurvivesRecording(String text) {
    Map<String, String> values = Map.of("out", text, "input", text);
    assertEquals(values, MacroOptions.parse(MacroOptions.format(values)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          frame_rte=25             | no option "frame_rte"
          input=my cell.csv        | goes in [brackets]
          input=[cell.csv          | must end with ]
          seed=1 seed=2            | seed is given twice
          frame_rate=fast          | frame_rate
          activation=sometimes     | exponential
          show=plot                | estimates, plots, images
          table_to=excel           | thunderstorm
          roi_origin=5             | two numbers
          image_pixel_size=0       | above 0
          input=a.csv table=b      | either input
          """)
  void mistakesAreNamed(String options, String words) {
    assertFails(
        Kind.OPTION,
        words,
        () -> new Request(Analysis.named("correct"), MacroOptions.parse(options)));
  }

  @Test
  void theMenuOffersTheWholeCatalogue() throws Exception {
    String menu = Files.readString(Path.of("fiji-plugin/src/main/resources/plugins.config"));
    Set<String> offered =
        Pattern.compile("\\.\\.\\.\", unblink.Command\\(\"(.*)\"\\)")
            .matcher(menu)
            .results()
            .map(match -> match.group(1))
            .filter(command -> !command.matches("open|figure|batch"))
            .collect(Collectors.toSet());
    assertEquals(Analysis.catalogue().keySet(), offered);
  }

  @Test
  void thePluginsOwnKeysAreDistinctAndExplained() throws Exception {
    String manual = Files.readString(Path.of("docs/fiji.md"));
    for (Analysis analysis : Analysis.catalogue().values()) {
      List<String> keys = Request.specsOf(analysis).stream().map(spec -> spec.key).toList();
      assertEquals(keys.size(), Set.copyOf(keys).size(), analysis.name);
      keys.stream()
          .filter(key -> !analysis.has(key))
          .forEach(key -> assertContains("`" + key + "`", manual));
    }
  }
}
