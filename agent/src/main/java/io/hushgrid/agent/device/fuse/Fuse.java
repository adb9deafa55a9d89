package io.hushgrid.agent.device.fuse;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.series.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An agent's fuse. It draws nothing itself, but is frozen and stored with the devices that it
 * limits.
 *
 * @param importLimitKw The most that the house may draw; infinite where there is no limit.
 * @param exportLimitKw The most that it may feed in.
 * @param baseLoadKw The rest of the house, which counts against the fuse alone.
 */
public record Fuse(double[] importLimitKw, double[] exportLimitKw, double[] baseLoadKw)
    implements Device {
  /** Its fields in an agent's entry. */
  public static final List<String> FIELDS = List.of("importLimitKw", "exportLimitKw", "baseLoadKw");

  /** Reads an agent's entry. */
  public static Fuse read(DeviceEntry agent) {
    Function<String, double[]> limit =
        field ->
            agent.series().nonNegative(agent.get(field), Quantity.POWER, Double.POSITIVE_INFINITY);
    return new Fuse(
        limit.apply("importLimitKw"),
        limit.apply("exportLimitKw"),
        agent.series().read(agent.get("baseLoadKw"), Quantity.POWER, 0));
  }

  /** What it leaves for the devices. */
  public PowerRange room() {
    PowerRange room = PowerRange.unlimited(baseLoadKw.length);
    Arrays.setAll(room.leastKw(), t -> -exportLimitKw[t] - baseLoadKw[t]);
    Arrays.setAll(room.mostKw(), t -> importLimitKw[t] - baseLoadKw[t]);
    return room;
  }

  /** The same fuse, with more load that is not planned. */
  public Fuse beside(double[] kw) {
    return new Fuse(
        importLimitKw,
        exportLimitKw,
        IntStream.range(0, kw.length).mapToDouble(t -> baseLoadKw[t] + kw[t]).toArray());
  }

  /** No device can have this id. */
  @Override
  public String id() {
    return "";
  }

  @Override
  public void check(FieldRules rules) {
    rules.series("baseLoadKw", baseLoadKw);
    rules.ordered("exportLimitKw", room().leastKw(), "importLimitKw", room().mostKw());
  }

  @Override
  public DeviceModel model(RunConditions run) {
    throw new IllegalStateException("a fuse has no schedule");
  }

  @Override
  public Fuse withEachSeries(UnaryOperator<double[]> change) {
    return new Fuse(
        change.apply(importLimitKw), change.apply(exportLimitKw), change.apply(baseLoadKw));
  }
}
