package lnss.world.user;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.Column;
import lnss.io.CsvReader;
import lnss.io.Numbers;
import lnss.io.Spelling;
import lnss.world.moon.Site;
import lnss.world.moon.Vectors;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.jspecify.annotations.Nullable;

/** The columns of a path's table that give the attitude: three Euler angles, or a quaternion. */
final class AttitudeColumns {
  private static final List<Column> ANGLES =
      List.of(
          Column.of("roll_deg", "roll bank phi", Column.DEGREES),
          Column.of("pitch_deg", "pitch theta", Column.DEGREES),
          Column.of("yaw_deg", "yaw heading psi", Column.DEGREES));
  private static final List<Column> QUATERNION =
      Stream.of("w", "x", "y", "z")
          .map(part -> Column.of("q" + part, "q# q_# quat_#".replace("#", part), Map.of()))
          .toList();

  private static final Column ROS =
      Column.of("orientation_w", "orientation_w pose_orientation_w", Map.of());

  /** By how much a quaternion's length may differ from 1, as rounding makes it. */
  private static final double ROUNDING = 0.01;

  private final CsvReader csv;
  private final List<Column> columns;

  private AttitudeColumns(CsvReader csv, List<Column> columns) {
    this.csv = csv;
    this.columns = columns;
  }

  /** Null if the table has none. A heading alone is taken for a log's course, and left out. */
  static @Nullable AttitudeColumns of(CsvReader csv) {
    for (List<Column> columns : List.of(QUATERNION, ANGLES)) {
      List<String> missing =
          columns.stream().filter(column -> !csv.has(column)).map(Column::key).toList();
      if (missing.isEmpty()) {
        return new AttitudeColumns(csv, columns);
      }
      if (columns.stream().anyMatch(column -> csv.has(column) && !column.equals(ANGLES.get(2)))) {
        throw csv.problem(
            "the header gives a part of an attitude. Add " + Spelling.list(missing) + ".");
      }
    }
    if (csv.has(Column.of("q0", "q0 q1 q_0 q_1", Map.of()))) {
      throw csv.problem(
          "the numbers of a quaternion's columns do not tell which part is the scalar. Name them qw, qx, qy and qz.");
    }
    if (csv.has(ROS)) {
      throw csv.problem(
          "the orientation of a ROS pose turns forward, left and up into local axes. Convert it to roll_deg, pitch_deg and yaw_deg, about north, east and down.");
    }
    return null;
  }

  /** Of the current row, whose place that is. */
  Rotation read(Site site) {
    double most = columns.equals(ANGLES) ? 1e6 : 1 + ROUNDING;
    double[] values =
        columns.stream().mapToDouble(column -> csv.number(column, -most, most)).toArray();
    if (columns.equals(ANGLES)) {
      return Attitudes.ofAngles(site, values[0], values[1], values[2]);
    }
    double length = Math.hypot(Vectors.norm(values), values[3]);
    if (Math.abs(length - 1) > ROUNDING) {
      throw csv.problem(
          "the quaternion's length is " + Numbers.fixed(length, 3) + ". It must be 1.");
    }
    return Attitudes.ofQuaternion(values);
  }

  String describe() {
    return columns.equals(ANGLES)
        ? ANGLES.stream()
            .map(column -> csv.describe(column, "degrees"))
            .collect(Collectors.joining(", "))
        : "a quaternion from body to ME axes";
  }
}
