package io.hushgrid.agent.device.polyhedron;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.PolyhedronLimits;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.RowsModel;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Any bounded set {@code a * kW <= b}. Power limits are infinite where none is given. */
public record Polyhedron(String id, double[][] a, double[] b, double[] minKw, double[] maxKw)
    implements Device {
  /** Reads its entry. */
  public static Polyhedron read(DeviceEntry entry) {
    entry.allow("a b minKw maxKw");
    return new Polyhedron(
        entry.id(),
        entry.get("a").items().stream().map(Polyhedron::numbers).toArray(double[][]::new),
        numbers(entry.get("b")),
        entry.series().read(entry.get("minKw"), Quantity.POWER, Double.NEGATIVE_INFINITY),
        entry.series().read(entry.get("maxKw"), Quantity.POWER, Double.POSITIVE_INFINITY));
  }

  private static double[] numbers(Value list) {
    return list.items().stream().mapToDouble(Value::number).toArray();
  }

  @Override
  public void check(FieldRules rules) {
    int periods = rules.horizon().periods();
    for (int i = 0; i < a.length; i++) {
      String size = "row " + (i + 1) + " has " + a[i].length + " values";
      rules.require(
          a[i].length == periods,
          "a",
          () -> size + " for " + periods + " periods; give one per period");
      rules.series("a", a[i]);
    }
    rules.require(
        b.length == a.length && Arrays.stream(b).allMatch(Double::isFinite),
        "b",
        () -> b.length + " values for " + a.length + " rows of a; give one per row");
    rules.ordered("minKw", minKw, "maxKw", maxKw);
  }

  @Override
  public DeviceModel model(RunConditions run) {
    return new RowsModel(id, PolyhedronLimits.of(id, a, b, minKw, maxKw, run.horizon()));
  }

  @Override
  public Polyhedron withEachSeries(UnaryOperator<double[]> change) {
    throw new BadInputException(
        "device "
            + Wording.plain(id)
            + ": a polyhedron's rows span its whole horizon, so it cannot be planned in parts; leave it out");
  }
}
