package lnss.plugin;

/**
 * The Python interpreter's loader of plug-in files. It throws {@link lnss.io.BadInput} for one that
 * it cannot load.
 */
public interface PythonFiles {
  /** The algorithm classes that the file defines. */
  String[] names(String file);

  Hosted create(String file, String name);

  /** Changes when the file does, or a module that it imports from its own folder. */
  String digest(String file);
}
