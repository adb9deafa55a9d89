package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Segment;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A run's grid as a document that can be posted again, with every series spelled out. */
final class GridJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private GridJson() {}

  static ObjectNode of(Grid grid) {
    ObjectNode json = JSON.createObjectNode();
    json.set("horizon", horizon(grid.horizon()));
    if (!grid.currency().isEmpty()) {
      json.put("currency", grid.currency());
    }
    json.set("baseLoadKw", JSON.valueToTree(grid.baseLoadKw()));
    json.set("pvKw", JSON.valueToTree(grid.pvKw()));
    json.set("reserveKwPerAbsentAgent", JSON.valueToTree(grid.reserveKwPerAbsentAgent()));
    Connection connection = grid.connection();
    if (connection != null) {
      json.set("connection", connection(connection));
    }
    ArrayNode generators = json.putArray("generators");
    grid.generators().forEach(generator -> generators.add(generator(generator)));
    Optional.ofNullable(grid.shortfallPricePerKwh())
        .ifPresent(price -> json.put("shortfallPricePerKwh", price));
    for (NetworkNode node : grid.network()) {
      ObjectNode entry = json.withArrayProperty("network").addObject().put("id", node.id());
      if (node.parent() > 0) {
        entry.put("parent", grid.network().get(node.parent() - 1).id());
      }
      limit(entry, "importLimitKw", node.importLimitKw());
      limit(entry, "exportLimitKw", node.exportLimitKw());
      Optional.ofNullable(node.overloadPricePerKwh())
          .ifPresent(price -> entry.put("overloadPricePerKwh", price));
      entry.set("baseLoadKw", JSON.valueToTree(node.baseLoadKw()));
      entry.set("pvKw", JSON.valueToTree(node.pvKw()));
    }
    return json;
  }

  private static ObjectNode connection(Connection connection) {
    ObjectNode json = JSON.createObjectNode();
    json.set("importPricePerKwh", JSON.valueToTree(connection.importPricePerKwh()));
    limit(json, "importLimitKw", connection.importLimitKw());
    Optional.ofNullable(connection.overloadPricePerKwh())
        .ifPresent(price -> json.put("overloadPricePerKwh", price));
    if (connection.peakSoFarKw() > 0) {
      json.put("peakSoFarKw", connection.peakSoFarKw());
    }
    json.set("exportPricePerKwh", JSON.valueToTree(connection.exportPricePerKwh()));
    json.set("exportLimitKw", JSON.valueToTree(connection.exportLimitKw()));
    return json.put("peakPricePerKw", connection.peakPricePerKw())
        .put("quadraticCost", connection.quadraticCost());
  }

  private static void limit(ObjectNode json, String name, double[] kw) {
    if (!DoubleStream.of(kw).allMatch(Double::isInfinite)) {
      json.set(name, JSON.valueToTree(kw));
    }
  }

  private static ObjectNode generator(Generator generator) {
    ObjectNode json =
        JSON.createObjectNode().put("name", generator.name()).put("minKw", generator.minKw());
    ArrayNode segments = json.putArray("segments");
    for (Segment segment : generator.segments()) {
      segments.addObject().put("upToKw", segment.upToKw()).put("costPerKwh", segment.costPerKwh());
    }
    json.put("runningCostPerHour", generator.runningCostPerHour())
        .put("startCost", generator.startCost())
        .put("initiallyOn", generator.initiallyOn());
    if (!Double.isInfinite(generator.initialHours())) {
      json.put("initialHours", generator.initialHours());
    }
    return json.put("minUpHours", generator.minUpHours())
        .put("minDownHours", generator.minDownHours());
  }

  static ObjectNode horizon(Horizon horizon) {
    return JSON.createObjectNode()
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods())
        .put("zone", horizon.zone().getId());
  }
}
