package unblink;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Unpacks the core from the jar and loads it. */
final class NativeLibrary {
  private static final String NAME = System.mapLibraryName("unblink_jni");
  private static final String FOLDER_PREFIX = "unblink-core-";
  private static final long DAY_IN_MILLISECONDS = 24 * 3600 * 1000L;

  private NativeLibrary() {}

  static String platform(String system, String processor) {
    String name = system.toLowerCase(Locale.ROOT).replaceAll(" .*", "").replace("mac", "macos");
    return name + "-" + processor.replaceAll("^(amd64|x86_64)$", "x64").replace("aarch64", "arm64");
  }

  static void load() {
    String platform = platform(System.getProperty("os.name"), System.getProperty("os.arch"));
    URL library = NativeLibrary.class.getResource("natives/" + platform + "/" + NAME);
    if (library == null) {
      throw new UnblinkException(
          UnblinkException.Kind.SYSTEM,
          "this Unblink jar has no library for your kind of computer ("
              + platform
              + "). Use a jar that was built for it: see the page Installing in Unblink's manual");
    }
    Throwable failure = null;
    for (String place : places()) {
      try {
        loadCopy(library, new File(place));
        return;
      } catch (IOException | UnsatisfiedLinkError error) {
        failure = failure == null ? error : failure;
      }
    }
    throw new UnblinkException(
        UnblinkException.Kind.SYSTEM,
        "Unblink's library for " + platform + " cannot be loaded: " + failure,
        failure);
  }

  private static List<String> places() {
    List<String> places = new ArrayList<>();
    places.add(System.getProperty("java.io.tmpdir"));
    // Shared servers often forbid running code from the temporary folder.
    places.add(System.getProperty("user.home"));
    // On Windows, both hold the user's name, and Java loads from no path outside its code page.
    places.add(System.getenv("ProgramData"));
    places.removeIf(Objects::isNull);
    return places;
  }

  /** The path must be new: after Refresh Menus, the old class loader still holds the old one. */
  private static void loadCopy(URL library, File place) throws IOException {
    removeOldCopies(place);
    File folder = Files.createTempDirectory(place.toPath(), FOLDER_PREFIX).toFile();
    URLConnection connection = library.openConnection();
    // A cached jar could be the one from before an update.
    connection.setUseCaches(false);
    try (InputStream bytes = connection.getInputStream()) {
      File copy = new File(folder, NAME);
      Files.copy(bytes, copy.toPath());
      System.load(copy.getAbsolutePath());
    } finally {
      remove(folder);
    }
  }

  /** Windows cannot delete a library while it is loaded, so copies stay behind there. */
  private static void removeOldCopies(File place) {
    File[] folders = place.listFiles((parent, name) -> name.startsWith(FOLDER_PREFIX));
    for (File folder : folders == null ? new File[0] : folders) {
      if (System.currentTimeMillis() - folder.lastModified() > DAY_IN_MILLISECONDS
          && !Files.isSymbolicLink(folder.toPath())) {
        remove(folder);
      }
    }
  }

  private static void remove(File folder) {
    new File(folder, NAME).delete();
    folder.delete();
  }
}
