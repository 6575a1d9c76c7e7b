package lnss.world.map;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.Xml;
import lnss.world.moon.Moon;
import lnss.world.moon.Site;
import org.jspecify.annotations.Nullable;

/**
 * A map with what GDAL keeps beside it: the scale, unit and value for voids in NAME.aux.xml, and
 * the mask in NAME.msk.
 */
final class Sidecars implements MapFile {
  private final MapFile map;
  private final List<Path> files;
  private final Meaning meaning;
  private final double noData;
  private final @Nullable Mask mask;

  /** Opens a map in one format. */
  interface Opener {
    MapFile open(Path path) throws IOException;
  }

  Sidecars(Path path, Opener opener) throws IOException {
    Optional<Path> notes = MapFormats.beside(path, path.getFileName() + ".aux.xml");
    Xml band = notes.isPresent() ? firstBand(path, notes.get()) : Xml.NONE;
    map = opener.open(path);
    Meaning own = map.meaning();
    // A writer leaves out a scale of 1 beside an offset, and an offset of 0 beside a scale.
    boolean scaled = !(band.textOf("Scale") + band.textOf("Offset")).isEmpty();
    double scale = !scaled ? own.scale() : number(band, "Scale", 1);
    double offset = !scaled ? own.offset() : number(band, "Offset", 0);
    double metres =
        band.textOf("UnitType").isEmpty()
            ? own.metres()
            : MapFile.metresIn(band.textOf("UnitType"), path);
    meaning = new Meaning(scale, offset, metres, own.sphere());
    noData = map.stored(MapFile.numberIn(band.textOf("NoDataValue")));
    boolean otherVoid =
        !band.textOf("NoDataValue").isEmpty()
            && !Double.isNaN(map.noData())
            && map.stored(map.noData()) != noData;
    if (otherVoid
        || ((own.scale() != 1 || own.offset() != 0)
            && (scale != own.scale() || offset != own.offset()))
        || (!Double.isNaN(own.metres()) && metres != own.metres())) {
      throw new BadInput(
          path
              + " and its .aux.xml disagree on the scale, the unit or the value for voids. Delete the .aux.xml, or let GDAL choose with: "
              + Gdal.translate(path, ""));
    }
    Optional<Path> voids = MapFormats.beside(path, path.getFileName() + ".msk");
    mask = voids.isPresent() ? mask(voids.get()) : null;
    files =
        Stream.of(map.files().stream(), notes.stream(), voids.stream())
            .flatMap(each -> each)
            .toList();
  }

  /** GDAL lets the sidecar place the map, over whatever the map itself says. */
  private static Xml firstBand(Path path, Path notes) throws IOException {
    if (Files.size(notes) == 0) {
      return Xml.NONE;
    }
    Xml root = Xml.read(notes);
    String system = root.textOf("SRS");
    if (!(system + root.textOf("GeoTransform")).isEmpty()
        || root.all("GCP").findAny().isPresent()) {
      boolean known =
          !system.contains("PROJC")
              || system.matches("(?is).*(stereographic|equirectangular|equidistant.cyl).*");
      throw new BadInput(
          path
              + " takes its projection or its place from "
              + notes.getFileName()
              + ". Put them into the map with: "
              + (known
                  ? Gdal.translate(path, "")
                  : Gdal.reproject(
                      path,
                      system.matches("(?is).*latitude.of.\\w+\",-[5-9]\\d.*")
                          ? Site.SOUTH_POLE
                          : new Site(0, 0, 0),
                      Moon.RADIUS,
                      Double.NaN)));
    }
    return root.all("PAMRasterBand")
        .filter(each -> "1".equals(each.attributes().get("band")))
        .findFirst()
        .orElse(Xml.NONE);
  }

  private static double number(Xml band, String name, double fallback) {
    return band.textOf(name).isEmpty() ? fallback : Double.parseDouble(band.textOf(name));
  }

  private Mask mask(Path file) throws IOException {
    TiffImage image = TiffImage.allIn(file).get(0);
    if (image.width != map.grid().width() || image.height != map.grid().height()) {
      throw new BadInput(
          file
              + " is a mask of another size than its map. Delete it if it was left by an earlier map.");
    }
    return new Mask(image);
  }

  @Override
  public double[] read(int column, int row, int width, int height) throws IOException {
    double[] values = map.read(column, row, width, height);
    if (!Double.isNaN(noData)) {
      Arrays.setAll(values, i -> values[i] == noData ? Double.NaN : values[i]);
    }
    if (mask != null) {
      mask.apply(new Rectangle(column, row, width, height), values);
    }
    return values;
  }

  @Override
  public boolean holdsBytes() {
    return map.holdsBytes();
  }

  @Override
  public List<Path> files() {
    return files;
  }

  @Override
  public int bandWidth() {
    return map.bandWidth();
  }

  @Override
  public Grid grid() {
    return map.grid();
  }

  @Override
  public Meaning meaning() {
    return meaning;
  }

  @Override
  public String format() {
    return map.format();
  }
}
