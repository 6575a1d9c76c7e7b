package lnss.plugin;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import lnss.api.Algorithm;
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.io.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Finds users' algorithms. A class is initialised only once it is known to be an {@link Algorithm}.
 */
public final class Plugins {
  /** One loader a jar, so that the runs of a campaign share compiled code. */
  private static final Map<Path, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  private static volatile @Nullable PythonFiles python;

  private Plugins() {}

  /** The Python package calls this once, when it has started the JVM. */
  public static void loadPythonWith(PythonFiles loader) {
    python = loader;
  }

  public static boolean isPython(Path file) {
    return file.toString().endsWith(".py");
  }

  static PythonFiles python(Path file) {
    PythonFiles loader = python;
    if (loader == null) {
      throw new BadInput(
          file
              + " is a Python plug-in, but no Python runs this command. Install the package with pip, and run python -m lnss with the same arguments.");
    }
    return loader;
  }

  /** In a jar, the class's simple name will do. */
  static Algorithm instantiate(String name, @Nullable Path jar) {
    List<String> classes = jar == null ? List.of() : classesIn(jar);
    if (jar != null && isPython(jar)) {
      if (!classes.contains(name)) {
        throw unknown(name, jar, classes.stream());
      }
      return python(jar).create(jar.toString(), name);
    }
    ClassLoader loader =
        jar == null
            ? Thread.currentThread().getContextClassLoader()
            : LOADERS.computeIfAbsent(jar, Plugins::loader);
    String full =
        classes.stream().filter(other -> other.endsWith("." + name)).findFirst().orElse(name);
    try {
      return Class.forName(full, false, loader)
          .asSubclass(Algorithm.class)
          .getConstructor()
          .newInstance();
    } catch (ClassNotFoundException e) {
      if (name.equals(AlgorithmSpec.SUPPLIED)) {
        throw new BadInput(
            "this scenario was run with an algorithm that a Java program supplied. Give that algorithm again, or set receiver.algorithm.");
      }
      throw unknown(name, jar, classes.stream().filter(other -> isAlgorithm(other, loader)));
    } catch (ClassCastException
        | NoSuchMethodException
        | IllegalAccessException
        | InstantiationException e) {
      throw new BadInput(
          full
              + " must be a public class that implements lnss.api.Algorithm, with a public constructor without arguments.");
    } catch (InvocationTargetException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (!(cause instanceof LinkageError || cause instanceof ClassNotFoundException)) {
        throw new BadInput(
            full + " threw " + cause + " as it was constructed. Fix the plug-in.", cause);
      }
      throw new BadInput(
          "cannot load "
              + full
              + ": "
              + Breakdown.reason(e)
              + ". Build it for Java 17, with its libraries in the jar.");
    }
  }

  private static BadInput unknown(String name, @Nullable Path jar, Stream<String> plugins) {
    return new BadInput(
        "there is no algorithm "
            + BadInput.quote(name)
            + (jar == null ? "" : " in " + jar)
            + ". "
            + Spelling.suggest(
                name, Stream.concat(AlgorithmSpec.BUILT_IN.stream(), plugins).toList())
            + (jar == null ? " A plug-in needs its jar: receiver.jar, or --plugin." : ""));
  }

  static boolean holds(Path jar, String name) {
    return classesIn(jar).stream().anyMatch(other -> ("." + other).endsWith("." + name));
  }

  private static boolean isAlgorithm(String name, ClassLoader loader) {
    try {
      return Algorithm.class.isAssignableFrom(Class.forName(name, false, loader));
    } catch (ClassNotFoundException | LinkageError unusable) {
      return false;
    }
  }

  private static List<String> classesIn(Path jar) {
    if (isPython(jar)) {
      return List.of(python(jar).names(jar.toString()));
    }
    try (var file = new JarFile(jar.toFile())) {
      return file.stream()
          .map(JarEntry::getName)
          .filter(entry -> entry.endsWith(".class"))
          .map(entry -> entry.substring(0, entry.length() - ".class".length()).replace('/', '.'))
          .toList();
    } catch (IOException e) {
      throw BadInput.unreadable(jar, e);
    }
  }

  private static ClassLoader loader(Path jar) {
    try {
      return new URLClassLoader(new URL[] {jar.toUri().toURL()}, Algorithm.class.getClassLoader());
    } catch (MalformedURLException e) {
      throw BadInput.unreadable(jar, e);
    }
  }
}
