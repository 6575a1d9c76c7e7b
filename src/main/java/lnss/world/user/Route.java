package lnss.world.user;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import lnss.io.BadInput;
import lnss.io.TextFile;

/** The points of a GPX, KML or GeoJSON file, in the lines that the file puts them in. */
record Route(Path file, String format, List<List<Route.Point>> lines) {
  /** These files are read whole. */
  private static final long MAX_BYTES = 200_000_000;

  /** The names of a property that gives a point its time. */
  static final Pattern TIME = Pattern.compile("(?i)time|time_?utc|time_?stamp|date_?time|when");

  /** In degrees and metres. The height is NaN, and the time blank, where the file gives none. */
  record Point(double latitude, double longitude, double height, String time, long line) {}

  /** Empty if the file is neither XML nor JSON. */
  static Optional<Route> read(Path file) {
    String opening = TextFile.opening(file).stripLeading();
    if (!opening.startsWith("<") && !opening.startsWith("{")) {
      return Optional.empty();
    }
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new BadInput(
            file
                + " is larger than the limit of 200 MB for a route. Save it as a table, which may have any length.");
      }
      return Optional.of(opening.startsWith("{") ? GeoJsonRoute.read(file) : XmlRoute.read(file));
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    }
  }
}
