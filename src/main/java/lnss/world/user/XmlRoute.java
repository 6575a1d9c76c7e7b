package lnss.world.user;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.TextFile;
import lnss.io.Xml;

/**
 * Reads a route from GPX or KML. Tracks count before lines, and lines before single points, which
 * beside them only mark places.
 */
final class XmlRoute {
  private final Path file;

  private XmlRoute(Path file) {
    this.file = file;
  }

  static Route read(Path file) throws IOException {
    Xml root = Xml.read(file);
    var reader = new XmlRoute(file);
    return switch (root.name()) {
      case "gpx" -> new Route(file, "a GPX file", reader.gpx(root));
      case "kml" -> new Route(file, "a KML file", reader.kml(root));
      default ->
          throw new BadInput(
              file
                  + " is XML of the kind "
                  + BadInput.quote(root.name())
                  + ". Export the path as GPX, KML, GeoJSON or a table.");
    };
  }

  private List<List<Route.Point>> gpx(Xml root) {
    List<List<Route.Point>> lines =
        lines(root.all("trk").map(track -> track.all("trkpt").map(this::gpxPoint)));
    lines =
        lines.isEmpty()
            ? lines(root.all("rte").map(route -> route.all("rtept").map(this::gpxPoint)))
            : lines;
    return lines.isEmpty() ? lines(Stream.of(root.all("wpt").map(this::gpxPoint))) : lines;
  }

  private static List<List<Route.Point>> lines(Stream<Stream<Route.Point>> lines) {
    return lines.map(Stream::toList).filter(line -> !line.isEmpty()).toList();
  }

  private Route.Point gpxPoint(Xml point) {
    String height = point.textOf("ele");
    String separation = point.textOf("geoidheight");
    return new Route.Point(
        number(point, "lat", point.attributes().getOrDefault("lat", "")),
        number(point, "lon", point.attributes().getOrDefault("lon", "")),
        height.isEmpty()
            ? Double.NaN
            : number(point, "ele", height)
                + (separation.isEmpty() ? 0 : number(point, "geoidheight", separation)),
        point.textOf("time"),
        point.line());
  }

  private List<List<Route.Point>> kml(Xml root) {
    List<List<Route.Point>> lines = lines(root.all("Track").map(this::track));
    lines =
        lines.isEmpty() ? lines(root.all("LineString").map(line -> coordinates(line, ""))) : lines;
    return lines.isEmpty()
        ? lines(
            Stream.of(
                root.all("Placemark")
                    .flatMap(
                        mark ->
                            mark.all("Point").flatMap(point -> coordinates(point, timeOf(mark))))))
        : lines;
  }

  /** GDAL writes a time that it does not take for the placemark's own as extended data. */
  private static String timeOf(Xml placemark) {
    return Stream.concat(
            placemark.all("when"),
            placemark
                .all("SimpleData")
                .filter(
                    data ->
                        Route.TIME.matcher(data.attributes().getOrDefault("name", "")).matches()))
        .map(Xml::text)
        .findFirst()
        .orElse("");
  }

  private Stream<Route.Point> track(Xml track) {
    List<Xml> times = track.all("when").toList();
    List<Xml> places = track.all("coord").toList();
    if (times.size() != places.size()) {
      throw BadInput.at(
          file,
          track.line(),
          "the track has "
              + times.size()
              + " times and "
              + places.size()
              + " places. Give each place its time.");
    }
    boolean heights = hasHeights(track);
    return IntStream.range(0, places.size())
        .filter(k -> !places.get(k).text().isEmpty())
        .mapToObj(
            k ->
                kmlPoint(
                    places.get(k),
                    places.get(k).text().split("[\\s,]+", -1),
                    heights,
                    times.get(k).text()));
  }

  private Stream<Route.Point> coordinates(Xml shape, String time) {
    boolean heights = hasHeights(shape);
    return shape
        .all("coordinates")
        .filter(list -> !list.text().isEmpty())
        .flatMap(
            list ->
                Stream.of(list.text().replaceAll("\\s*,\\s*", ",").split("\\s+"))
                    .map(tuple -> kmlPoint(list, tuple.split(",", -1), heights, time)));
  }

  /** Without a mode the standard clamps a line to the ground, but GDAL writes true heights so. */
  private static boolean hasHeights(Xml shape) {
    String mode = shape.textOf("altitudeMode");
    return mode.equals("absolute") || mode.isEmpty();
  }

  private Route.Point kmlPoint(Xml where, String[] cells, boolean heights, String time) {
    if (cells.length < 2 || cells.length > 3) {
      throw BadInput.at(
          file,
          where.line(),
          BadInput.quote(String.join(",", cells))
              + " is not a place. Write longitude,latitude or longitude,latitude,height.");
    }
    return new Route.Point(
        number(where, "a latitude", cells[1]),
        number(where, "a longitude", cells[0]),
        heights && cells.length == 3 ? number(where, "a height", cells[2]) : Double.NaN,
        time,
        where.line());
  }

  private double number(Xml where, String name, String text) {
    return TextFile.number(file, where.line(), name, text);
  }
}
