package unblink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import unblink.UnblinkException.Kind;

/** The JNI layer. A crash, or a complaint of -Xcheck:jni that is fatal, fails the whole class. */
class CoreTest {
  private static final List<Object> MISFITS =
      Arrays.asList(null, "text", new int[1], new double[0], new Object[] {null});

  @BeforeAll
  static void load() {
    Core.load();
  }

  @Test
  void theJarAndTheCoreHaveOneVersion() {
    assertEquals(System.getProperty("unblink.version"), Unblink.version());
  }

  @Test
  void everyNativeMethodRefusesArgumentsOfTheWrongKind() {
    List<Method> natives =
        Arrays.stream(Core.class.getDeclaredMethods())
            .filter(m -> Modifier.isNative(m.getModifiers()))
            .filter(m -> Arrays.stream(m.getParameterTypes()).anyMatch(t -> !t.isPrimitive()))
            .toList();
    assertTrue(natives.size() > 5);
    for (Method method : natives) {
      for (Object misfit : MISFITS) {
        Object[] arguments =
            Arrays.stream(method.getParameterTypes())
                .map(type -> type == Object.class ? misfit : null)
                .toArray();
        Throwable thrown =
            assertThrows(InvocationTargetException.class, () -> method.invoke(null, arguments));
        assertEquals(UnblinkException.class, thrown.getCause().getClass(), method.getName());
      }
    }
  }

  @Test
  void damageToAnyPartOfATableIsRefusedOrHarmless() {
    Object[] table = (Object[]) Table.of(Map.of("x", List.of(1, 2), "y", List.of(3, 4))).wire();
    List<Object[]> records = new ArrayList<>();
    records.add(table);
    int refused = 0;
    for (int next = 0; next < records.size(); next++) {
      Object[] fields = records.get(next);
      for (int place = 0; place < fields.length; place++) {
        Object sound = fields[place];
        if (sound instanceof Object[] nested) {
          records.add(nested);
        }
        for (Object misfit : MISFITS) {
          fields[place] = misfit;
          refused += isRefused(table) ? 1 : 0;
        }
        fields[place] = sound;
      }
    }
    assertTrue(refused > 50, "only " + refused + " were refused");
    assertEquals(false, isRefused(table));
  }

  private static boolean isRefused(Object table) {
    try {
      Core.run(Wire.of("convert"), table, new Object[0], null);
      return false;
    } catch (UnblinkException refusal) {
      return true;
    }
  }

  @Test
  void aPlatformWithNoLibraryIsNamed() {
    String processor = System.setProperty("os.arch", "riscv64");
    try {
      ApiTest.assertFails(Kind.SYSTEM, "no library for your kind of computer", NativeLibrary::load);
      ApiTest.assertFails(Kind.SYSTEM, "-riscv64", NativeLibrary::load);
    } finally {
      System.setProperty("os.arch", processor);
    }
    assertEquals("macos-arm64", NativeLibrary.platform("Mac OS X", "aarch64"));
    assertEquals("windows-x64", NativeLibrary.platform("Windows 11", "amd64"));
  }
}
