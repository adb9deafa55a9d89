package io.hushgrid.agent.device.fuse;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.model.BillModel;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.PowerRange;
import io.hushgrid.series.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An agent's fuse and meter. They draw nothing themselves, but are frozen and stored with the
 * devices behind them.
 *
 * @param importLimitKw The most that the house may draw; infinite where there is no limit.
 * @param exportLimitKw The most that it may feed in.
 * @param baseLoadKw The rest of the house, which counts against the fuse and in the bill, and in no
 *     schedule.
 * @param tariff Null if it has none.
 */
public record Fuse(
    double[] importLimitKw, double[] exportLimitKw, double[] baseLoadKw, @Nullable Tariff tariff)
    implements Device {
  /** Its fields in an agent's entry. */
  public static final List<String> FIELDS =
      List.of("importLimitKw", "exportLimitKw", "baseLoadKw", "tariff");

  /** One with no tariff. */
  public Fuse(double[] importLimitKw, double[] exportLimitKw, double[] baseLoadKw) {
    this(importLimitKw, exportLimitKw, baseLoadKw, null);
  }

  /** Reads an agent's entry. */
  public static Fuse read(DeviceEntry agent) {
    Function<String, double[]> limit =
        field ->
            agent.series().nonNegative(agent.get(field), Quantity.POWER, Double.POSITIVE_INFINITY);
    return new Fuse(
        limit.apply("importLimitKw"),
        limit.apply("exportLimitKw"),
        agent.series().read(agent.get("baseLoadKw"), Quantity.POWER, 0),
        agent.get("tariff").isLeftOut() ? null : Tariff.read(agent.get("tariff"), agent.series()));
  }

  /** What the house pays for its devices' total, in periods of this length, if it has a tariff. */
  public Optional<BillModel> bill(double hours) {
    UnaryOperator<double[]> perPeriod =
        perKwh -> Arrays.stream(perKwh).map(price -> price * hours).toArray();
    return Optional.ofNullable(tariff)
        .map(
            own ->
                new BillModel(
                    perPeriod.apply(own.importPricePerKwh()),
                    perPeriod.apply(own.exportPricePerKwh()),
                    baseLoadKw,
                    Map.of()));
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
        IntStream.range(0, kw.length).mapToDouble(t -> baseLoadKw[t] + kw[t]).toArray(),
        tariff);
  }

  /** No device can have this id. */
  @Override
  public String id() {
    return "";
  }

  @Override
  public void check(FieldRules rules) {
    rules.series("baseLoadKw", baseLoadKw);
    if (tariff != null) {
      rules.series("tariff", tariff.importPricePerKwh());
      rules.series("tariff", tariff.exportPricePerKwh());
    }
    rules.ordered("exportLimitKw", room().leastKw(), "importLimitKw", room().mostKw());
  }

  @Override
  public DeviceModel model(RunConditions run) {
    throw new IllegalStateException("a fuse has no schedule");
  }

  @Override
  public Fuse withEachSeries(UnaryOperator<double[]> change) {
    return new Fuse(
        change.apply(importLimitKw),
        change.apply(exportLimitKw),
        change.apply(baseLoadKw),
        tariff == null
            ? null
            : new Tariff(
                change.apply(tariff.importPricePerKwh()),
                change.apply(tariff.exportPricePerKwh())));
  }
}
