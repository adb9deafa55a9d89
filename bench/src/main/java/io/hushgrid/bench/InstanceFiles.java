package io.hushgrid.bench;

import static io.hushgrid.planning.grid.GridWriter.IN_BRIEF;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes a generated instance as a grid file and a fleet file, one series or agent to a line. */
public final class InstanceFiles {
  private static final ObjectMapper JSON = new ObjectMapper();

  private InstanceFiles() {}

  /** Writes the grid file. */
  public static void writeGrid(Instance instance, Path file) throws IOException {
    Files.writeString(file, IN_BRIEF.write(instance.grid()).toPrettyString() + "\n");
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
            IN_BRIEF.series(agent, "importLimitKw", fuse.importLimitKw());
            IN_BRIEF.series(agent, "exportLimitKw", fuse.exportLimitKw());
            IN_BRIEF.series(agent, "baseLoadKw", fuse.baseLoadKw());
            Tariff tariff = fuse.tariff();
            if (tariff != null) {
              ObjectNode prices = agent.putObject("tariff");
              IN_BRIEF.series(prices, "importPricePerKwh", tariff.importPricePerKwh());
              IN_BRIEF.series(prices, "exportPricePerKwh", tariff.exportPricePerKwh());
            }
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
      IN_BRIEF.series(json, "minKw", flexible.minKw());
      IN_BRIEF.series(json, "maxKw", flexible.maxKw());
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
      IN_BRIEF.series(json, "cop", pump.cop());
      IN_BRIEF.series(json, "outdoorC", pump.outdoorC());
      IN_BRIEF.series(json, "minC", pump.minC());
      IN_BRIEF.series(json, "maxC", pump.maxC());
    } else if (device instanceof WaterHeater tank) {
      store(json.put("type", "waterHeater").put("maxKw", tank.maxKw()), tank.store());
      IN_BRIEF.series(json, "drawKwh", tank.drawKwh());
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
    } else if (device instanceof Appliance appliance) {
      json.put("type", "appliance")
          .put("earliest", horizon.format(appliance.earliest()))
          .put("latest", horizon.format(appliance.latest()));
      json.set("profileKw", JSON.valueToTree(appliance.profileKw()));
    } else if (device instanceof Polyhedron set) {
      json.put("type", "polyhedron");
      json.set("a", JSON.valueToTree(set.a()));
      json.set("b", JSON.valueToTree(set.b()));
      IN_BRIEF.series(json, "minKw", set.minKw());
      IN_BRIEF.series(json, "maxKw", set.maxKw());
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
    if (store.endValuePerKwh() > 0) {
      json.put("endValuePerKwh", store.endValuePerKwh());
    }
  }
}
