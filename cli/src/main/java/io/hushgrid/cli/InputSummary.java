package io.hushgrid.cli;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceType;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.fleet.Fleet;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.series.Wording;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Prints what the files were understood to say, in enough detail to show a wrong unit or zone. */
final class InputSummary {
  private final PrintWriter out;
  private final Horizon horizon;
  private final Set<String> described = new HashSet<>();

  InputSummary(PrintWriter out, Horizon horizon) {
    this.out = out;
    this.horizon = horizon;
  }

  void showGrid(Grid grid, List<String> sources) {
    out.println("Horizon");
    line("periods", horizon.periods() + " of " + horizon.step() + ", zone " + horizon.zone());
    line("from", horizon.format(horizon.start()));
    line("to", horizon.format(horizon.end()));
    out.println("Grid");
    if (!grid.currency().isEmpty()) {
      line("currency", grid.currency());
    }
    series("baseLoadKw", grid.baseLoadKw(), "kW");
    series("pvKw", grid.pvKw(), "kW");
    series("reserveKwPerAbsentAgent", grid.reserveKwPerAbsentAgent(), "kW");
    Connection connection = grid.connection();
    if (connection == null) {
      line("connection", "none: an island");
    } else {
      series("importPricePerKwh", connection.importPricePerKwh(), "per kWh");
      series("importLimitKw", connection.importLimitKw(), "kW");
      series("exportPricePerKwh", connection.exportPricePerKwh(), "per kWh");
      series("exportLimitKw", connection.exportLimitKw(), "kW");
      line("peakPricePerKw", number(connection.peakPricePerKw()));
      line("quadraticCost", number(connection.quadraticCost()));
      Optional.of(connection.peakSoFarKw())
          .filter(kw -> kw > 0)
          .ifPresent(kw -> line("peakSoFarKw", number(kw)));
      Optional.ofNullable(connection.overloadPricePerKwh())
          .ifPresent(price -> line("overloadPricePerKwh", number(price)));
    }
    Optional.ofNullable(grid.shortfallPricePerKwh())
        .ifPresent(price -> line("shortfallPricePerKwh", number(price)));
    for (NetworkNode node : grid.network()) {
      String parent = node.parent() == 0 ? "the root" : grid.network().get(node.parent() - 1).id();
      line("node " + Wording.plain(node.id()), "under " + Wording.plain(parent));
      series("  importLimitKw", node.importLimitKw(), "kW");
      series("  exportLimitKw", node.exportLimitKw(), "kW");
      series("  baseLoadKw", node.baseLoadKw(), "kW");
      series("  pvKw", node.pvKw(), "kW");
    }
    for (FlowCommitment promised : grid.commitments()) {
      line(
          "commitment " + Wording.plain(promised.name()),
          "at "
              + (promised.node() == 0
                  ? "the connection"
                  : Wording.plain(grid.network().get(promised.node() - 1).id()))
              + ", with a price in "
              + IntStream.range(0, horizon.periods()).filter(promised::holdsIn).count()
              + " periods");
      series("  kw", promised.kw(), "kW");
      series("  abovePricePerKwh", promised.abovePricePerKwh(), "per kWh");
      series("  belowPricePerKwh", promised.belowPricePerKwh(), "per kWh");
    }
    for (Generator generator : grid.generators()) {
      String power = number(generator.minKw()) + " to " + number(generator.maxKw());
      String costs = range(generator.segments().stream().mapToDouble(Segment::costPerKwh));
      line(
          "generator " + Wording.plain(generator.name()),
          power
              + " kW at "
              + costs
              + " per kWh, initially "
              + (generator.initiallyOn() ? "on" : "off"));
    }
    sources.forEach(source -> out.println("  - " + source));
  }

  void showFleet(Fleet fleet) {
    out.println("Fleet");
    line("agents", Integer.toString(fleet.households().size()));
    List<Ev> evs = devices(fleet, Ev.class);
    kind("ev", evs, Ev::maxKw, Ev::energyKwh, "needed");
    if (!evs.isEmpty()) {
      String first = horizon.format(Collections.min(evs.stream().map(Ev::arrival).toList()));
      String last = horizon.format(Collections.max(evs.stream().map(Ev::departure).toList()));
      line("", "first arrival " + first + ", last departure " + last);
    }
    kind(
        "flexible",
        devices(fleet, Flexible.class),
        device -> Arrays.stream(device.maxKw()).max().orElse(0),
        Flexible::energyKwh,
        "needed");
    kind(
        "waterHeater",
        devices(fleet, WaterHeater.class),
        WaterHeater::maxKw,
        device -> device.store().capacityKwh(),
        "of capacity");
    kind(
        "battery",
        devices(fleet, Battery.class),
        Battery::chargeKw,
        device -> device.store().capacityKwh(),
        "of capacity");
    kind(
        "heatPump",
        devices(fleet, HeatPump.class),
        HeatPump::maxKw,
        HeatPump::capacityKwhPerK,
        "for each degree");
    kind(
        "appliance",
        devices(fleet, Appliance.class),
        device -> Arrays.stream(device.profileKw()).max().orElse(0),
        device -> Arrays.stream(device.profileKw()).sum() * horizon.hours(),
        "needed");
    // A type with no line of its own, such as a fuse, is at least counted.
    fleet.households().stream()
        .flatMap(household -> household.devices().stream())
        .map(DeviceType::of)
        .filter(type -> type != DeviceType.POLYHEDRON && !described.contains(type.label()))
        .collect(Collectors.groupingBy(DeviceType::label, TreeMap::new, Collectors.counting()))
        .forEach((type, count) -> line(type, count.toString()));
    List<Polyhedron> polyhedra = devices(fleet, Polyhedron.class);
    if (!polyhedra.isEmpty()) {
      String rows = range(polyhedra.stream().mapToDouble(device -> device.b().length));
      line("polyhedron", polyhedra.size() + ", each of " + rows + " rows");
    }
    fleet.notes().forEach(note -> out.println("  - " + note));
  }

  private <T> void kind(
      String type, List<T> devices, ToDoubleFunction<T> kw, ToDoubleFunction<T> kwh, String what) {
    described.add(type);
    if (!devices.isEmpty()) {
      String each =
          range(devices.stream().mapToDouble(kw))
              + " kW and "
              + range(devices.stream().mapToDouble(kwh))
              + " kWh";
      String all = number(devices.stream().mapToDouble(kwh).sum()) + " kWh " + what + " in all";
      line(type, devices.size() + ", each of " + each + "; " + all);
    }
  }

  private static <T extends Device> List<T> devices(Fleet fleet, Class<T> type) {
    return fleet.households().stream()
        .flatMap(household -> household.devices().stream())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  private void series(String name, double[] values, String unit) {
    int highest =
        IntStream.range(0, values.length)
            .reduce(0, (best, t) -> values[t] > values[best] ? t : best);
    if (Double.isInfinite(values[highest])) {
      line(name, "no limit");
    } else if (Arrays.stream(values).distinct().count() == 1) {
      line(name, number(values[0]) + " " + unit);
    } else {
      String mean = number(Arrays.stream(values).average().orElse(0));
      String time = horizon.format(horizon.startOf(highest));
      line(
          name,
          range(Arrays.stream(values)) + " " + unit + ", mean " + mean + ", highest at " + time);
    }
  }

  private static String range(DoubleStream values) {
    DoubleSummaryStatistics all = values.summaryStatistics();
    return number(all.getMin())
        + (all.getMin() < all.getMax() ? " to " + number(all.getMax()) : "");
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private void line(String name, String text) {
    out.printf("  %-24s %s%n", name, text);
  }
}
