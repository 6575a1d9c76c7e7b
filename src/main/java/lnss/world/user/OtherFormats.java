package lnss.world.user;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import lnss.io.BadInput;

/** The formats that people may name as a path or a log, and that are not read. */
final class OtherFormats {
  private static final String TO_GEOJSON =
      "Convert it with: ogr2ogr -f GeoJSON route.geojson FILE. If it is on a map's projection, add "
          + GeoJsonRoute.TO_DEGREES
          + ".";
  private static final String TO_OEM =
      "Export its states as a Moon-centred CCSDS OEM in text (KVN) form.";
  private static final String TO_TABLE = "Export its times and positions as a CSV table.";

  /** The pattern is looked for in the file's first bytes, without their zeros. */
  private record Format(Pattern mark, String name, String cure) {
    Format(String mark, String name, String cure) {
      this(Pattern.compile(mark), name, cure);
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "(?s)^PK\u0003.*\\.kml", "a KMZ archive", "Unzip it, and name the KML file in it."),
          new Format("^'\n", "a shapefile", TO_GEOJSON),
          new Format("^SQLite format 3", "a GeoPackage or another SQLite database", TO_GEOJSON),
          new Format("^fgb\u0003", "a FlatGeobuf file", TO_GEOJSON),
          new Format("<(\\w+:)?FeatureCollection", "a GML file", TO_GEOJSON),
          new Format("\"type\"\\s*:\\s*\"Topology\"", "a TopoJSON file", TO_GEOJSON),
          new Format("^\\W*SECTION\\s+2\\s+HEADER", "a DXF drawing", TO_GEOJSON),
          new Format(
              "(?i)^\\W*WKT\\b|^\\W*(MULTI)?LINESTRING\\b", "a table of WKT shapes", TO_GEOJSON),
          new Format("<TrainingCenterDatabase", "a TCX file", "Export it as GPX."),
          new Format("(?s)^.{4,8}\\.FIT", "a FIT file", "Export it as GPX."),
          new Format(
              "^QGC WPL|\"fileType\"\\s*:\\s*\"Plan\"",
              "a QGroundControl mission",
              "Export it as KML."),
          new Format("^(DAF/SPK|NAIF/DAF|DAFETF)", "a SPICE kernel", TO_OEM),
          new Format(
              "CCSDS_(OPM|OMM|OCM|AEM|TDM)_VERS|<(\\w+:)?(oem|ndm|opm|omm)\\b",
              "a CCSDS message other than an OEM in text form",
              TO_OEM),
          new Format("^#[a-d][PV]\\d{4} ", "an SP3 orbit file", TO_OEM),
          new Format(
              "(?m)^1 [ \\dA-Z]{5}[UCS] .{60}\\s+2 ",
              "a two-line element set, of an orbit about the Earth", TO_OEM),
          new Format("(?s)^\\W*\\[\\s*\\{.*\"id\"\\s*:\\s*\"document\"", "a CZML document", TO_OEM),
          new Format(
              "(?is)^\\W*stk\\.v\\..*BEGIN\\s+(?!Ephemeris)(Attitude|GreatArc|Vehicle|Satellite)",
              "an STK file other than an ephemeris",
              "Export the vehicle's ephemeris as a .e file."),
          new Format(
              "RINEX VERSION / TYPE",
              "a RINEX file, which holds measurements and no positions",
              "Solve it first, as with RTKLIB, and name the solution."),
          new Format(
              "^\u00b5b",
              "a u-blox binary log without NMEA",
              "Set the receiver to send GGA and RMC."),
          new Format(
              "\"class\"\\s*:\\s*\"(TPV|VERSION|DEVICES|SKY)\"",
              "gpsd's JSON",
              "Record NMEA, as with gpspipe -r."),
          new Format("^#ROSBAG|^\u0089MCAP", "a ROS bag", TO_TABLE),
          new Format("^MATLAB \\d", "a MATLAB file", TO_TABLE),
          new Format("^\u0089HDF|^CDF[\u0001\u0002]", "an HDF5 or netCDF file", TO_TABLE),
          new Format("^PAR1", "a Parquet file", TO_TABLE),
          new Format("^\u0093NUMPY", "a NumPy array", TO_TABLE),
          new Format("^\u00d0\u00cf\u0011\u00e0", "an Excel 97 workbook", TO_TABLE),
          new Format(
              "^(II[*+]|MM[*+])[^\\p{Alpha}]", "a TIFF image", "Name a map in data.terrain."));

  private OtherFormats() {}

  /** Throws if the file is in one of them. */
  static void refuse(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1).replace("\0", "");
      for (Format format : FORMATS) {
        if (format.mark.matcher(head).find()) {
          throw new BadInput(
              file + " is " + format.name + ". " + format.cure.replace("FILE", file.toString()));
        }
      }
    } catch (IOException e) {
      throw BadInput.unreadable(file, e);
    }
  }
}
