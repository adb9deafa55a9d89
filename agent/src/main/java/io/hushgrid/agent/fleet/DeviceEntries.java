package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.Store;
import io.hushgrid.agent.device.WaterHeater;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads one agent's list of devices. A target out of reach is not a fault of the file. */
final class DeviceEntries {
  private static final List<String> TYPES =
      List.of("flexible", "ev", "waterHeater", "battery", "polyhedron");

  private final SeriesReader series;
  private final Horizon horizon;
  private final ZoneId zone;

  DeviceEntries(SeriesReader series, Horizon horizon, ZoneId zone) {
    this.series = series;
    this.horizon = horizon;
    this.zone = zone;
  }

  Household read(String agent, Value list) {
    List<Value> entries = list.items();
    if (entries.size() > InputLimits.MAX_DEVICES) {
      throw list.refuse(
          "more than the limit of "
              + InputLimits.MAX_DEVICES
              + " devices; divide them among agents");
    }
    Map<String, Device> byId = new LinkedHashMap<>();
    for (Value entry : entries) {
      Value named = entry.get("id");
      String id = named.isPresent() ? named.id() : Integer.toString(byId.size() + 1);
      if (byId.put(id, device(id, entry.of("device " + Wording.plain(id)))) != null) {
        throw named.refuse(
            "duplicate device id " + Wording.quote(id) + "; give each device its own");
      }
    }
    return Usability.require(
        new Household(agent, List.copyOf(byId.values())), horizon, list::refuse);
  }

  private Device device(String id, Value entry) {
    Value type = entry.get("type");
    if (!type.isPresent()) {
      throw type.expected("one of " + Wording.list(TYPES));
    }
    return switch (type.text()) {
      case "flexible" -> flexible(id, entry);
      case "ev" -> ev(id, entry);
      case "waterHeater" -> waterHeater(id, entry);
      case "battery" -> battery(id, entry);
      case "polyhedron" -> polyhedron(id, entry);
      default ->
          throw type.refuse(
              "unknown type "
                  + Wording.quote(type.text())
                  + "; "
                  + Wording.suggest(type.text(), TYPES));
    };
  }

  private Flexible flexible(String id, Value entry) {
    entry.allow("type", "id", "minKw", "maxKw", "energyKwh");
    double[] minKw = series.read(entry.get("minKw"), Quantity.POWER, 0);
    double[] maxKw = series.read(entry.get("maxKw"), Quantity.POWER);
    requireOrdered(entry, minKw, maxKw);
    // Only a device that can feed in can have a negative total.
    Value energy = entry.get("energyKwh");
    boolean feedsIn = Arrays.stream(minKw).anyMatch(kw -> kw < 0);
    return new Flexible(id, minKw, maxKw, feedsIn ? energy.number() : energy.nonNegative());
  }

  private Ev ev(String id, Value entry) {
    entry.allow("type", "id", "arrival", "departure", "energyKwh", "maxKw");
    Instant arrival = entry.get("arrival").time(zone).toInstant();
    Instant departure = entry.get("departure").time(zone).toInstant();
    if (departure.isBefore(arrival)) {
      throw entry.get("departure").expected("a time after the arrival, " + horizon.format(arrival));
    }
    return new Ev(
        id,
        arrival,
        departure,
        entry.get("energyKwh").nonNegative(),
        entry.get("maxKw").nonNegative());
  }

  private WaterHeater waterHeater(String id, Value entry) {
    entry.allow(
        "type",
        "id",
        "maxKw",
        "drawKwh",
        "capacityKwh",
        "initialKwh",
        "minKwh",
        "finalKwh",
        "lossPerHour");
    return new WaterHeater(
        id,
        entry.get("maxKw").nonNegative(),
        series.nonNegative(entry.get("drawKwh"), Quantity.ENERGY, 0),
        store(entry));
  }

  private static Battery battery(String id, Value entry) {
    entry.allow(
        "type",
        "id",
        "chargeKw",
        "dischargeKw",
        "chargeEfficiency",
        "dischargeEfficiency",
        "capacityKwh",
        "initialKwh",
        "minKwh",
        "finalKwh",
        "lossPerHour");
    return new Battery(
        id,
        entry.get("chargeKw").nonNegative(),
        entry.get("dischargeKw").nonNegative(),
        efficiency(entry.get("chargeEfficiency")),
        efficiency(entry.get("dischargeEfficiency")),
        store(entry));
  }

  private static double efficiency(Value value) {
    double efficiency = value.number(1);
    if (efficiency <= 0 || efficiency > 1) {
      throw value.expected("a share above 0 and at most 1, such as 0.95");
    }
    return efficiency;
  }

  private static Store store(Value entry) {
    double capacityKwh = entry.get("capacityKwh").nonNegative();
    for (String level : List.of("initialKwh", "minKwh")) {
      if (entry.get(level).nonNegative(0) > capacityKwh) {
        throw entry.get(level).expected("at most capacityKwh, " + Wording.number(capacityKwh));
      }
    }
    double lossPerHour = entry.get("lossPerHour").nonNegative(0);
    if (lossPerHour >= 1) {
      throw entry.get("lossPerHour").expected("a share below 1, such as 0.01");
    }
    double initialKwh = entry.get("initialKwh").nonNegative();
    return new Store(
        capacityKwh,
        initialKwh,
        entry.get("minKwh").nonNegative(0),
        entry.get("finalKwh").nonNegative(initialKwh),
        lossPerHour);
  }

  private Polyhedron polyhedron(String id, Value entry) {
    entry.allow("type", "id", "a", "b", "minKw", "maxKw");
    List<Value> rows = entry.get("a").items();
    double[][] a = new double[rows.size()][];
    for (int i = 0; i < a.length; i++) {
      a[i] = numbers(rows.get(i));
      if (a[i].length != horizon.periods()) {
        throw rows.get(i)
            .refuse(
                "row "
                    + (i + 1)
                    + " has "
                    + a[i].length
                    + " values for "
                    + horizon.periods()
                    + " periods; give one per period");
      }
    }
    double[] b = numbers(entry.get("b"));
    if (b.length != a.length) {
      throw entry
          .get("b")
          .refuse(b.length + " values for " + a.length + " rows of a; give one per row");
    }
    double[] minKw = series.read(entry.get("minKw"), Quantity.POWER, Double.NEGATIVE_INFINITY);
    double[] maxKw = series.read(entry.get("maxKw"), Quantity.POWER, Double.POSITIVE_INFINITY);
    requireOrdered(entry, minKw, maxKw);
    return new Polyhedron(id, a, b, minKw, maxKw);
  }

  private static double[] numbers(Value list) {
    return list.items().stream().mapToDouble(Value::number).toArray();
  }

  private void requireOrdered(Value entry, double[] minKw, double[] maxKw) {
    for (int t = 0; t < minKw.length; t++) {
      if (minKw[t] > maxKw[t]) {
        throw entry
            .get("minKw")
            .refuse(
                Wording.number(minKw[t])
                    + " is above maxKw, "
                    + Wording.number(maxKw[t])
                    + ", in "
                    + series.period(t)
                    + "; lower minKw or raise maxKw");
      }
    }
  }
}
