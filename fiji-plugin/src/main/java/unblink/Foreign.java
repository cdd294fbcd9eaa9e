package unblink;

import ij.IJ;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;

/** Reaches into ThunderSTORM by reflection, so that we need it neither to build nor to run. */
final class Foreign {
  private static final String PACKAGE = "cz.cuni.lf1.lge.ThunderSTORM.";

  private Foreign() {}

  /** Null if there is none. Never kept: Refresh Menus replaces the class loader. */
  static Class<?> find(String name) {
    try {
      return IJ.getClassLoader().loadClass(PACKAGE + name);
    } catch (ClassNotFoundException absent) {
      return null;
    }
  }

  /** Calls the public method that takes these arguments. A class as the target makes it static. */
  static Object call(Object target, String name, Object... arguments) {
    return guarded(
        () -> {
          for (Method method : classOf(target).getMethods()) {
            if (method.getName().equals(name) && takes(method, arguments)) {
              method.setAccessible(true);
              return method.invoke(target, arguments);
            }
          }
          throw new NoSuchMethodException(name);
        });
  }

  /** A field of any visibility. Null if the target is null or this version has no such field. */
  static Object field(Object target, String name) {
    for (Class<?> type = classOf(target); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return guarded(() -> field.get(target));
        }
      }
    }
    return null;
  }

  /** ThunderSTORM can fail with an Error too, as its table does on Java 17 and later. */
  static <T> T guarded(Callable<T> work) {
    try {
      return work.call();
    } catch (UnblinkException ours) {
      throw ours;
    } catch (Exception | LinkageError failure) {
      Throwable cause = failure;
      while (cause.getCause() != null
          && (cause instanceof InvocationTargetException
              || cause.getClass() == RuntimeException.class)) {
        cause = cause.getCause();
      }
      if (cause instanceof OutOfMemoryError) {
        throw (OutOfMemoryError) cause;
      }
      throw new UnblinkException(
          UnblinkException.Kind.DATA,
          "ThunderSTORM's table does not work here (" + cause + "). Use a file or an ImageJ table",
          cause);
    }
  }

  private static Class<?> classOf(Object target) {
    return target == null || target instanceof Class ? (Class<?>) target : target.getClass();
  }

  private static boolean takes(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    boolean fits = types.length == arguments.length;
    for (int i = 0; fits && i < types.length; i++) {
      fits = types[i].isInstance(arguments[i]);
    }
    return fits;
  }
}
