package lnss.world.user;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.io.BadInput;
import lnss.io.TextFile;

/** Reads a route from GeoJSON: its lines, or else its points in the file's order. */
final class GeoJsonRoute {
  /**
   * Coordinate systems of longitude and latitude: those that GIS programs name by default, and the
   * Moon's.
   */
  private static final Pattern GEOGRAPHIC =
      Pattern.compile("(?i).*(CRS84|EPSG:+(4326|4979)|IAU\\w*:[\\d:]*3010[01]|ESRI:+104903)");

  static final String TO_DEGREES = "-t_srs \"+proj=longlat +R=1737400\"";

  private static final String UNPROJECT =
      "Export them as longitude and latitude. For ogr2ogr, give -s_srs with the map's projection, and "
          + TO_DEGREES
          + ".";

  private static final Node ABSENT = new Node(Map.of(), List.of(), "", 0);

  /** An object, an array or a single value. */
  private record Node(Map<String, Node> members, List<Node> items, String text, long line) {
    Node get(String name) {
      return members.getOrDefault(name, ABSENT);
    }
  }

  private final Path file;
  private final List<List<Route.Point>> lines = new ArrayList<>();
  private final List<Route.Point> points = new ArrayList<>();

  private GeoJsonRoute(Path file) {
    this.file = file;
  }

  static Route read(Path file) throws IOException {
    var reader = new GeoJsonRoute(file);
    try (JsonParser in = new JsonFactory().createParser(TextFile.reader(file))) {
      // A file may hold one feature on each line.
      while (in.nextToken() != null) {
        reader.takeRoot(node(in));
      }
    } catch (JsonProcessingException e) {
      throw BadInput.at(
          file,
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          "this is not well-formed JSON. Is the file cut short?");
    }
    return new Route(
        file,
        "a GeoJSON file",
        reader.lines.isEmpty() && !reader.points.isEmpty() ? List.of(reader.points) : reader.lines);
  }

  private static Node node(JsonParser in) throws IOException {
    long line = in.currentTokenLocation().getLineNr();
    if (in.isExpectedStartObjectToken()) {
      Map<String, Node> members = new LinkedHashMap<>();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        in.nextToken();
        members.put(name, node(in));
      }
      return new Node(members, List.of(), "", line);
    }
    if (in.isExpectedStartArrayToken()) {
      List<Node> items = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(in));
      }
      return new Node(Map.of(), List.copyOf(items), "", line);
    }
    return new Node(
        Map.of(), List.of(), in.hasToken(JsonToken.VALUE_NULL) ? "" : in.getText(), line);
  }

  private void takeRoot(Node root) {
    if (root.get("type").text.isEmpty()) {
      throw new BadInput(
          file + " is JSON, but not GeoJSON. Export the path as GeoJSON, GPX, KML or a table.");
    }
    Node system = root.get("crs").get("properties").get("name");
    if (!system.text.isEmpty() && !GEOGRAPHIC.matcher(system.text).matches()) {
      throw BadInput.at(
          file,
          system.line,
          "the coordinates are those of the map " + BadInput.quote(system.text) + ". " + UNPROJECT);
    }
    take(root, ABSENT);
  }

  private void take(Node shape, Node properties) {
    Node coordinates = shape.get("coordinates");
    // Converters from GPX and KML keep a line's times in one of these.
    Node times =
        Stream.of(
                properties.get("coordTimes"),
                properties.get("coordinateProperties").get("times"),
                properties.get("times"))
            .filter(list -> !list.items.isEmpty())
            .findFirst()
            .orElse(ABSENT);
    switch (shape.get("type").text) {
      case "FeatureCollection" -> shape.get("features").items.forEach(each -> take(each, ABSENT));
      case "Feature" -> take(shape.get("geometry"), shape.get("properties"));
      case "GeometryCollection" ->
          shape.get("geometries").items.forEach(each -> take(each, properties));
      case "LineString", "MultiPoint" -> addLine(coordinates, times);
      case "MultiLineString" -> {
        for (int k = 0; k < coordinates.items.size(); k++) {
          addLine(coordinates.items.get(k), k < times.items.size() ? times.items.get(k) : ABSENT);
        }
      }
      case "Point" ->
          points.add(
              point(
                  coordinates,
                  properties.members.entrySet().stream()
                      .filter(each -> Route.TIME.matcher(each.getKey()).matches())
                      .map(each -> each.getValue().text)
                      .findFirst()
                      .orElse("")));
      default -> {
        // An area is no part of a route.
      }
    }
  }

  private void addLine(Node places, Node times) {
    int count = places.items.size();
    if (!times.items.isEmpty() && times.items.size() != count) {
      throw BadInput.at(
          file,
          times.line,
          "the line has "
              + times.items.size()
              + " times and "
              + count
              + " places. Give each place its time.");
    }
    if (count > 0) {
      lines.add(
          IntStream.range(0, count)
              .mapToObj(
                  k ->
                      point(
                          places.items.get(k),
                          times.items.isEmpty() ? "" : times.items.get(k).text))
              .toList());
    }
  }

  private Route.Point point(Node place, String time) {
    if (place.items.size() < 2) {
      throw BadInput.at(file, Math.max(1, place.line), "a place needs a longitude and a latitude.");
    }
    IntToDoubleFunction number =
        k -> TextFile.number(file, place.line, "a coordinate", place.items.get(k).text);
    if (Math.abs(number.applyAsDouble(0)) > 360 || Math.abs(number.applyAsDouble(1)) > 360) {
      throw BadInput.at(file, place.line, "these are a map's coordinates. " + UNPROJECT);
    }
    return new Route.Point(
        number.applyAsDouble(1),
        number.applyAsDouble(0),
        place.items.size() > 2 ? number.applyAsDouble(2) : Double.NaN,
        time,
        place.line);
  }
}
