package lnss.firmware.receiver;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;
import lnss.api.Algorithm;
import lnss.api.HeightMap;
import lnss.api.Measurements;
import lnss.api.Need;
import lnss.api.Solution;
import org.jspecify.annotations.Nullable;

/**
 * A square grid of heights, small enough for a board, on the plane tangent to the sphere at the
 * grid's centre. Heights are interpolated bilinearly.
 *
 * @param axes three ME unit vectors, one after the other: along a row, down a column, and up
 * @param side the number of grid points along each edge
 * @param spacing the distance between grid points, in metres
 * @param sigma the sigma of a height, in metres
 * @param heights in metres, row by row; NaN where there is no data
 */
public record MapTile(double[] axes, int side, double spacing, double sigma, float[] heights)
    implements HeightMap {
  /** The largest side for which a tile fits in one record of a recording. */
  public static final int MAX_SIDE = 500;

  private static final byte[] MAGIC = "LNSSMAP\1".getBytes(US_ASCII);
  private static final int HEADER = MAGIC.length + 8 * 11 + 4;
  public static final int MAX_BYTES = HEADER + 4 * MAX_SIDE * MAX_SIDE;

  @Override
  public double height(double[] position, double[] gradient) {
    double cells =
        Measurements.MOON_RADIUS / spacing / Math.sqrt(LocalAxes.dot(position, position));
    double column = cells * along(0, position) + (side - 1) / 2.0;
    double row = cells * along(3, position) + (side - 1) / 2.0;
    if (!(column >= 0
        && column < side - 1
        && row >= 0
        && row < side - 1
        && along(6, position) > 0)) {
      return Double.NaN;
    }
    int at = ((int) row) * side + (int) column;
    double across = column - (int) column;
    double down = row - (int) row;
    double twist = heights[at + side + 1] - heights[at + side] - heights[at + 1] + heights[at];
    double perColumn = heights[at + 1] - heights[at] + down * twist;
    double perRow = heights[at + side] - heights[at] + across * twist;
    for (int i = 0; i < 3; i++) {
      gradient[i] = cells * (perColumn * axes[i] + perRow * axes[3 + i]);
    }
    return heights[at] + across * (heights[at + 1] - heights[at]) + down * perRow;
  }

  private double along(int axis, double[] v) {
    return axes[axis] * v[0] + axes[axis + 1] * v[1] + axes[axis + 2] * v[2];
  }

  /** Wraps an algorithm so that it finds this map in its {@link Measurements}. */
  public Algorithm aiding(Algorithm algorithm) {
    return new Algorithm() {
      @Override
      public Set<Need> needs() {
        return algorithm.needs();
      }

      @Override
      public void solve(Measurements in, Solution out) {
        if (in.sensors != null && in.sensors.mapsGround()) {
          in.groundMap = MapTile.this;
        } else {
          in.heightMap = MapTile.this;
        }
        algorithm.solve(in, out);
      }

      @Override
      public void monitor(Measurements in, Solution out) {
        algorithm.monitor(in, out);
      }
    };
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER + 4 * heights.length).put(MAGIC);
    Arrays.stream(axes).forEach(out::putDouble);
    out.putDouble(spacing).putDouble(sigma).putInt(side).asFloatBuffer().put(heights);
    return out.array();
  }

  /** Decodes a tile. Returns null unless the bytes are a complete tile in this format. */
  public static @Nullable MapTile of(byte[] bytes) {
    if (bytes.length < HEADER || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
    double[] axes = DoubleStream.generate(in::getDouble).limit(9).toArray();
    double spacing = in.getDouble();
    double sigma = in.getDouble();
    int side = in.getInt();
    if (side < 2 || in.remaining() != 4L * side * side || !(spacing > 0 && sigma > 0)) {
      return null;
    }
    float[] heights = new float[side * side];
    in.asFloatBuffer().get(heights);
    return new MapTile(axes, side, spacing, sigma, heights);
  }
}
