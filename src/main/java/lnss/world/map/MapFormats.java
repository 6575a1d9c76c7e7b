package lnss.world.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lnss.io.BadInput;

/** Tells a map's format from its content. */
final class MapFormats {
  /** Formats that GDAL reads and lnss does not, by a pattern in their first bytes. */
  private static final List<Map.Entry<String, String>> OTHERS =
      List.of(
          Map.entry("Object\\s*=\\s*IsisCube", "an ISIS cube"),
          Map.entry("^\0\0\0\fjP  |^\u00ffO\u00ffQ", "a JPEG 2000 image"),
          Map.entry("pds\\.nasa\\.gov/pds4", "a PDS4 product"),
          Map.entry("^LBLSIZE=", "a VICAR image"),
          Map.entry("^CDF[\u0001\u0002\u0005]|^\u0089HDF", "a netCDF or HDF5 grid"),
          Map.entry("^EHFA_HEADER_TAG", "an ERDAS Imagine file"),
          Map.entry("(?i)^\\s*ncols\\s", "an Esri ASCII grid"),
          Map.entry("^DS(AA|BB|RB)", "a Surfer grid"),
          Map.entry("<VRTDataset", "a GDAL virtual raster"),
          Map.entry("^SQLite format 3", "a GeoPackage"),
          Map.entry("^SIMPLE  =", "a FITS image"),
          Map.entry("^\u0089PNG", "a PNG image"),
          Map.entry("^\u00ff\u00d8\u00ff[\u00e0\u00e1\u00db]", "a JPEG image"));

  private MapFormats() {}

  static MapFile open(Path path) throws IOException {
    String head = head(path);
    if (head.matches("(?s)(II[*+]\0|MM\0[*+]).*")) {
      return new Sidecars(path, GeoTiff::new);
    }
    if (head.contains("PDS_VERSION_ID")) {
      return new Sidecars(path, PdsImage::new);
    }
    refuseOthers(path, head);
    if (head.matches("(?s)(PK\u0003\u0004|\u001f\u008b\b).*")) {
      throw new BadInput(path + " is an archive. Unpack it, and name the map in it.");
    }
    String stem = String.valueOf(path.getFileName()).replaceFirst("\\.[^.]*$", "");
    for (String ending : List.of(".lbl", ".xml")) {
      Optional<Path> label = beside(path, stem + ending);
      if (label.isPresent()) {
        refuseOthers(label.get(), head(label.get()));
        if (ending.equals(".lbl")) {
          return new Sidecars(label.get(), PdsImage::new);
        }
      }
    }
    throw new BadInput(
        path
            + (beside(path, stem + ".hdr").isPresent()
                ? " is an ENVI or Esri raster. Convert"
                : " is neither a GeoTIFF nor a PDS3 image with its label. Put its .lbl beside it, or convert")
            + " it with: "
            + Gdal.translate(path, ""));
  }

  private static String head(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(1024), ISO_8859_1);
    }
  }

  private static void refuseOthers(Path path, String head) {
    for (Map.Entry<String, String> format : OTHERS) {
      if (Pattern.compile(format.getKey()).matcher(head).find()
          && !head.contains("PDS_VERSION_ID")) {
        throw new BadInput(
            path + " is " + format.getValue() + ". Convert it with: " + Gdal.translate(path, ""));
      }
    }
  }

  /** Archives and their labels disagree about letter case. */
  static Optional<Path> beside(Path path, String name) throws IOException {
    if (Files.exists(path.resolveSibling(name))) {
      return Optional.of(path.resolveSibling(name));
    }
    try (Stream<Path> files = Files.list(path.toAbsolutePath().resolveSibling(""))) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).equalsIgnoreCase(name))
          .map(file -> path.resolveSibling(file.getFileName()))
          .findFirst();
    }
  }
}
