package imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.IJ;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** An ImageJ folder, with jars dropped into plugins/ as a user would. */
final class Installation {
  static final String REAL_THUNDERSTORM = System.getProperty("thunderstorm.jar", "");
  private static final Path STAND_IN = Path.of("tests/fiji/thunderstorm-stand-in");

  private Installation() {}

  static Path jarOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  static void addUnblink(Path home) throws IOException {
    Path jar = Path.of(System.getProperty("unblink.jar"));
    Files.copy(jar, Files.createDirectories(home.resolve("plugins")).resolve(jar.getFileName()));
  }

  /** The real one if a setting names it, and otherwise our stand-in. */
  static void addThunderStorm(Path home) throws IOException {
    Path jar = Files.createDirectories(home.resolve("plugins")).resolve("Thunder_STORM.jar");
    if (!REAL_THUNDERSTORM.isEmpty()) {
      Files.copy(Path.of(REAL_THUNDERSTORM), jar);
      return;
    }
    Path classes = home.resolve("classes");
    List<Object> compile =
        new ArrayList<>(List.of("-proc:none", "-cp", jarOf(IJ.class), "-d", classes));
    try (var files = Files.list(STAND_IN)) {
      files.filter(file -> file.toString().endsWith(".java")).forEach(compile::add);
    }
    run("javac", compile);
    run("jar", List.of("cf", jar, "-C", classes, ".", "-C", STAND_IN, "plugins.config"));
  }

  private static void run(String tool, List<?> words) {
    String[] arguments = words.stream().map(String::valueOf).toArray(String[]::new);
    assertEquals(
        0, ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments));
  }
}
