package io.hushgrid.agent.device.heatpump;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.StoreModel;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A heat pump, and the one temperature of the house that it keeps within a band.
 *
 * @param id Its name within its agent.
 * @param maxKw Its most electric power.
 * @param cop The heat for each kWh drawn, in each period.
 * @param outdoorC The temperature outside.
 * @param lossKwPerK The heat that the house loses for each degree above that.
 * @param capacityKwhPerK The heat that warms it by a degree.
 * @param initialC Its temperature at the start.
 * @param minC The least after each period.
 * @param maxC The most.
 * @param finalC The least at the end.
 */
public record HeatPump(
    String id,
    double maxKw,
    double[] cop,
    double[] outdoorC,
    double lossKwPerK,
    double capacityKwhPerK,
    double initialC,
    double[] minC,
    double[] maxC,
    double finalC)
    implements Device, Carried {
  private static final double HIGHEST_COP = 20;
  private static final double COLDEST_C = -90;
  private static final double WARMEST_C = 100;

  /** Reads its entry. */
  public static HeatPump read(DeviceEntry entry) {
    entry.allow("maxKw cop outdoorC lossKwPerK capacityKwhPerK initialC minC maxC finalC");
    Function<String, double[]> temperature =
        field -> entry.series().read(entry.get(field), Quantity.TEMPERATURE);
    double initialC = entry.get("initialC").number();
    double[] minC = temperature.apply("minC");
    double[] maxC = temperature.apply("maxC");
    int last = minC.length - 1;
    // A house that must cool into its band has no warmth of its own to restore.
    double usualFinalC = initialC > maxC[last] ? minC[last] : Math.max(minC[last], initialC);
    return new HeatPump(
        entry.id(),
        entry.get("maxKw").number(),
        entry.series().read(entry.get("cop"), Quantity.RATIO),
        temperature.apply("outdoorC"),
        entry.get("lossKwPerK").number(),
        entry.get("capacityKwhPerK").number(),
        initialC,
        minC,
        maxC,
        entry.get("finalC").number(usualFinalC));
  }

  @Override
  public void check(FieldRules rules) {
    rules.amount("maxKw", maxKw);
    rules.series("cop", cop);
    rules.within(
        "cop", 0.1, HIGHEST_COP, "the heat for each kWh drawn, from 0.1 to 20, such as 3.5", cop);
    rules.expect(
        lossKwPerK >= 1e-4,
        "lossKwPerK",
        lossKwPerK,
        "the heat lost for each degree, above 0, such as 0.2");
    rules.expect(
        capacityKwhPerK >= 1e-3 && capacityKwhPerK <= 1e5,
        "capacityKwhPerK",
        capacityKwhPerK,
        "the heat that warms the house by a degree, such as 8");
    rules.series("outdoorC", outdoorC);
    rules.ordered("minC", minC, "maxC", maxC);
    checkCelsius(rules, "outdoorC", outdoorC);
    checkCelsius(rules, "minC", minC);
    checkCelsius(rules, "maxC", maxC);
    checkCelsius(rules, "initialC", initialC);
    checkCelsius(rules, "finalC", finalC);
  }

  private static void checkCelsius(FieldRules rules, String field, double... values) {
    rules.within(field, COLDEST_C, WARMEST_C, "degrees Celsius, from -90 to 100", values);
  }

  /** Levels count from the warmest temperature, so all are negative: a house never runs empty. */
  @Override
  public DeviceModel model(RunConditions run) {
    double hours = run.horizon().hours();
    // StrictMath, because an agent must find the same answers after a restart on another machine.
    double lost = -StrictMath.expm1(-lossKwPerK * hours / capacityKwhPerK);
    double bestCop = Arrays.stream(cop).max().orElseThrow();
    double perKelvin = lossKwPerK / lost / bestCop;
    DoubleUnaryOperator level = celsius -> (celsius - WARMEST_C - 1) * perKelvin;
    double[] floor = Arrays.stream(minC).map(level).toArray();
    double[] ceiling = Arrays.stream(maxC).map(level).toArray();
    int last = floor.length - 1;
    floor[last] = Math.max(floor[last], Math.min(ceiling[last], level.applyAsDouble(finalC)));
    StoreLimits stated =
        new StoreLimits(
            run.each(0),
            run.each(maxKw),
            level.applyAsDouble(initialC),
            Math.max(Double.MIN_NORMAL, 1 - lost),
            Arrays.stream(cop).map(value -> value / bestCop).toArray(),
            1,
            Arrays.stream(outdoorC).map(celsius -> -lost * level.applyAsDouble(celsius)).toArray(),
            floor,
            ceiling);
    StoreLimits reached = stated.withinReach();
    double kwhPerLevel = capacityKwhPerK / perKelvin;
    List<Shortfall> shortfalls = new ArrayList<>();
    Shortfall.note(
        shortfalls, id, "minimum temperature", kwhPerLevel * mostAbove(floor, reached.floor()));
    Shortfall.note(
        shortfalls, id, "maximum temperature", kwhPerLevel * mostAbove(reached.ceiling(), ceiling));
    return new StoreModel(
        id,
        reached,
        new StoreModel.OwnCosts(kwhPerLevel, 0, 0),
        StoreModel.Usual.HOLDS,
        ChargingRules.none(reached.maxKw()),
        shortfalls,
        null);
  }

  private static double mostAbove(double[] high, double[] low) {
    return IntStream.range(0, high.length).mapToDouble(t -> high[t] - low[t]).max().orElseThrow();
  }

  @Override
  public OptionalDouble amount() {
    return OptionalDouble.of(initialC);
  }

  @Override
  public HeatPump withAmount(double celsius) {
    return new HeatPump(
        id, maxKw, cop, outdoorC, lossKwPerK, capacityKwhPerK, celsius, minC, maxC, finalC);
  }

  /** The heat that comes in, counting that from outdoors as if the house were at 0 °C. */
  @Override
  public double netKw(double kw, int period, Horizon horizon) {
    return cop[period] * kw + lossKwPerK * outdoorC[period];
  }

  @Override
  public double amountAfter(double celsius, double netKw, double hours) {
    double kept = Math.exp(-lossKwPerK * hours / capacityKwhPerK);
    return kept * celsius + (1 - kept) * netKw / lossKwPerK;
  }

  @Override
  public OptionalDouble amountAtTemperature(double celsius) {
    return OptionalDouble.of(celsius);
  }

  @Override
  public HeatPump withEachSeries(UnaryOperator<double[]> change) {
    return new HeatPump(
        id,
        maxKw,
        change.apply(cop),
        change.apply(outdoorC),
        lossKwPerK,
        capacityKwhPerK,
        initialC,
        change.apply(minC),
        change.apply(maxC),
        finalC);
  }
}
