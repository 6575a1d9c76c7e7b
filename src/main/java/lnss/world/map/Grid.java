package lnss.world.map;

/**
 * Cells on a projection. Column and row count from 0, and are whole at a cell's centre.
 *
 * @param x the x coordinate of the first cell's centre
 * @param y the y coordinate of the first cell's centre
 * @param dy negative where rows run down the map
 */
public record Grid(
    Projection projection, int width, int height, double x, double y, double dx, double dy) {
  /** A square about a place, on the nearer pole's stereographic projection. */
  public static Grid square(double[] centre, int cells, double spacing) {
    Projection projection = Projection.PolarStereographic.about(centre[2]);
    double[] middle = new double[2];
    projection.forward(centre[0], centre[1], centre[2], middle);
    double half = spacing * (cells - 1) / 2;
    return new Grid(
        projection, cells, cells, middle[0] - half, middle[1] + half, spacing, -spacing);
  }

  /** The column and row of any ME vector. */
  public void locate(double px, double py, double pz, double[] out) {
    projection.forward(px, py, pz, out);
    out[0] = (out[0] - x) / dx;
    out[1] = (out[1] - y) / dy;
    if (Double.isFinite(period())) {
      out[0] -= period() * Math.rint((out[0] - (width - 1) / 2.0) / period());
    }
  }

  public double[] direction(double column, double row) {
    return projection.inverse(x + column * dx, y + row * dy);
  }

  /** The columns in a turn of longitude. */
  public double period() {
    return projection.period() / Math.abs(dx);
  }

  /** Whether the last column is followed by the first. */
  public boolean wraps() {
    return Math.abs(period() - width) < 0.01;
  }

  /** About the metres between rows. */
  public double spacing() {
    return Math.abs(dy);
  }
}
