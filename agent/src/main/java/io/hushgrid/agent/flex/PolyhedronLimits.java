package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A polyhedron that has been shown to be bounded and not empty.
 *
 * @param rows Its inequalities.
 * @param minKw The least power in each period: as stated, or within reach where none is stated.
 * @param maxKw The most, likewise.
 * @param maximiser Its LP.
 */
public record PolyhedronLimits(
    List<Halfspace> rows, double[] minKw, double[] maxKw, Maximiser maximiser)
    implements DeviceLimits {
  private static final String EMPTY =
      "no schedule meets every row and power bound; loosen one of them";

  @Override
  public DeviceSet rounded(FixedPoint unit) {
    return new GeneralSet(this, maximiser, this::brokenBy, false, unit);
  }

  /**
   * The set {@code a * kW <= b} within power limits, which may be infinite.
   *
   * @throws UnusableDeviceException if it is empty or unbounded
   */
  public static PolyhedronLimits of(
      String id, double[][] a, double[] b, double[] leastKw, double[] mostKw, Horizon horizon) {
    int periods = horizon.periods();
    List<Halfspace> rows = new ArrayList<>();
    for (int i = 0; i < b.length; i++) {
      if (Arrays.stream(a[i]).anyMatch(coefficient -> coefficient != 0)) {
        rows.add(Halfspace.of(a[i], b[i]));
      } else if (b[i] < 0) {
        throw new UnusableDeviceException(id, "b", EMPTY);
      }
    }
    LinearProgram program = LinearProgram.of(rows, leastKw, mostKw);
    double[] known =
        program
            .maximise(new double[periods])
            .orElseThrow(() -> new UnusableDeviceException(id, "b", EMPTY));
    double[] minKw = new double[periods];
    double[] maxKw = new double[periods];
    for (int t = 0; t < periods; t++) {
      minKw[t] = Double.isFinite(leastKw[t]) ? leastKw[t] : reach(program, id, horizon, t, -1);
      maxKw[t] = Double.isFinite(mostKw[t]) ? mostKw[t] : reach(program, id, horizon, t, 1);
    }
    return new PolyhedronLimits(rows, minKw, maxKw, program.orElse(known, minKw, maxKw));
  }

  private static double reach(
      LinearProgram program, String id, Horizon horizon, int period, int sign) {
    double[] direction = new double[horizon.periods()];
    direction[period] = sign;
    String field = sign > 0 ? "maxKw" : "minKw";
    return program.maximise(direction)
        .orElseThrow(
            () ->
                new UnusableDeviceException(
                    id,
                    field,
                    "power is unbounded at "
                        + horizon.format(horizon.startOf(period))
                        + "; give "
                        + field
                        + " or a row that limits it"))[period];
  }

  List<Halfspace> brokenBy(double[] kw) {
    List<Halfspace> broken = new ArrayList<>();
    for (int t = 0; t < kw.length; t++) {
      Halfspace.brokenPowerLimit(this, kw, t).ifPresent(broken::add);
    }
    rows.stream().filter(row -> row.excess(kw) > Halfspace.TOLERANCE).forEach(broken::add);
    return broken;
  }

  /** No more energy than it needs, as early as it can. */
  public double[] earliestKw() {
    return maximiser.along(Ordering.earliest(minKw.length).direction().toArray()).kw();
  }
}
