package io.hushgrid.local.generate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Writes a generated instance as a grid file and a fleet file, one series or agent to a line. */
public final class InstanceFiles {
  private static final ObjectMapper JSON = new ObjectMapper();

  private InstanceFiles() {}

  /** Writes the grid file. */
  public static void writeGrid(Instance instance, Path file) throws IOException {
    Grid grid = instance.grid();
    Horizon horizon = grid.horizon();
    ObjectNode json = JSON.createObjectNode();
    json.putObject("horizon")
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods());
    series(json, "baseLoadKw", grid.baseLoadKw());
    series(json, "pvKw", grid.pvKw());
    Connection link = grid.connection();
    if (link != null) {
      ObjectNode entry = json.putObject("connection");
      series(entry, "importPricePerKwh", link.importPricePerKwh());
      series(entry, "importLimitKw", link.importLimitKw());
      series(entry, "exportPricePerKwh", link.exportPricePerKwh());
      series(entry, "exportLimitKw", link.exportLimitKw());
      entry.put("peakPricePerKw", link.peakPricePerKw()).put("quadraticCost", link.quadraticCost());
    }
    for (NetworkNode node : grid.network()) {
      ObjectNode entry = json.withArrayProperty("network").addObject().put("id", node.id());
      if (node.parent() > 0) {
        entry.put("parent", grid.network().get(node.parent() - 1).id());
      }
      series(entry, "importLimitKw", node.importLimitKw());
      series(entry, "exportLimitKw", node.exportLimitKw());
      series(entry, "baseLoadKw", node.baseLoadKw());
      series(entry, "pvKw", node.pvKw());
    }
    for (Generator unit : grid.generators()) {
      ArrayNode segments =
          json.withArrayProperty("generators")
              .addObject()
              .put("name", unit.name())
              .put("minKw", unit.minKw())
              .put("runningCostPerHour", unit.runningCostPerHour())
              .put("startCost", unit.startCost())
              .put("initiallyOn", unit.initiallyOn())
              .put("minUpHours", unit.minUpHours())
              .put("minDownHours", unit.minDownHours())
              .putArray("segments");
      unit.segments()
          .forEach(
              segment ->
                  segments
                      .addObject()
                      .put("upToKw", segment.upToKw())
                      .put("costPerKwh", segment.costPerKwh()));
    }
    Files.writeString(file, json.toPrettyString() + "\n");
  }

  /** Writes the fleet file. */
  public static void writeFleet(Instance instance, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      String separator = "{\"agents\": [\n  ";
      for (Household household : instance.households()) {
        ObjectNode agent = JSON.createObjectNode().put("id", household.id());
        if (!household.node().isEmpty()) {
          agent.put("node", household.node());
        }
        for (Device device : household.devices()) {
          if (device instanceof Fuse fuse) {
            series(agent, "importLimitKw", fuse.importLimitKw());
            series(agent, "exportLimitKw", fuse.exportLimitKw());
            series(agent, "baseLoadKw", fuse.baseLoadKw());
          }
        }
        agent
            .putArray("devices")
            .addAll(
                household.scheduled().stream()
                    .map(device -> device(device, instance.grid().horizon()))
                    .toList());
        out.write(separator + agent);
        separator = ",\n  ";
      }
      out.write("\n]}\n");
    }
  }

  private static JsonNode device(Device device, Horizon horizon) {
    ObjectNode json = JSON.createObjectNode().put("id", device.id());
    if (device instanceof Flexible flexible) {
      json.put("type", "flexible").put("energyKwh", flexible.energyKwh());
      series(json, "minKw", flexible.minKw());
      series(json, "maxKw", flexible.maxKw());
    } else if (device instanceof Ev car) {
      json.put("type", "ev")
          .put("arrival", horizon.format(car.arrival()))
          .put("departure", horizon.format(car.departure()))
          .put("energyKwh", car.energyKwh())
          .put("maxKw", car.maxKw());
      carParts(json, car.battery(), car.rules());
    } else if (device instanceof HeatPump pump) {
      json.put("type", "heatPump")
          .put("maxKw", pump.maxKw())
          .put("lossKwPerK", pump.lossKwPerK())
          .put("capacityKwhPerK", pump.capacityKwhPerK())
          .put("initialC", pump.initialC());
      series(json, "cop", pump.cop());
      series(json, "outdoorC", pump.outdoorC());
      series(json, "minC", pump.minC());
      series(json, "maxC", pump.maxC());
    } else if (device instanceof WaterHeater tank) {
      store(json.put("type", "waterHeater").put("maxKw", tank.maxKw()), tank.store());
      series(json, "drawKwh", tank.drawKwh());
    } else if (device instanceof Battery battery) {
      json.put("type", "battery")
          .put("chargeKw", battery.chargeKw())
          .put("dischargeKw", battery.dischargeKw())
          .put("chargeEfficiency", battery.chargeEfficiency())
          .put("dischargeEfficiency", battery.dischargeEfficiency());
      store(json, battery.store());
      if (battery.wearCostPerKwh() > 0) {
        json.put("wearCostPerKwh", battery.wearCostPerKwh());
      }
    } else {
      throw new IllegalArgumentException(
          "no generator makes a " + device.getClass().getSimpleName());
    }
    return json;
  }

  private static void carParts(
      ObjectNode json, @Nullable CarBattery battery, @Nullable ChargerRules rules) {
    if (battery != null) {
      json.setAll(JSON.<ObjectNode>valueToTree(battery));
    }
    if (rules != null && rules.minKw() > 0) {
      json.put("minKw", rules.minKw());
    }
    if (rules != null && rules.maxStarts() >= 0) {
      json.put("maxStarts", rules.maxStarts());
    }
  }

  private static void store(ObjectNode json, Storage store) {
    json.put("capacityKwh", store.capacityKwh())
        .put("initialKwh", store.initialKwh())
        .put("minKwh", store.minKwh())
        .put("finalKwh", store.finalKwh())
        .put("lossPerHour", store.lossPerHour());
  }

  /** A series that never changes is one number, and a limit that is infinite is left out. */
  private static void series(ObjectNode json, String name, double[] values) {
    if (DoubleStream.of(values).distinct().count() > 1) {
      json.set(name, JSON.valueToTree(values));
    } else if (Double.isFinite(values[0])) {
      json.put(name, values[0]);
    }
  }
}
