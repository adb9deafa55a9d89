package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Segment;
import java.util.stream.DoubleStream;

/** A run's grid as a document that can be posted again, with every series spelled out. */
final class GridJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private GridJson() {}

  static ObjectNode of(Grid grid) {
    ObjectNode json = JSON.createObjectNode();
    json.set("horizon", horizon(grid.horizon()));
    json.set("baseLoadKw", JSON.valueToTree(grid.baseLoadKw()));
    json.set("pvKw", JSON.valueToTree(grid.pvKw()));
    json.set("reserveKwPerAbsentAgent", JSON.valueToTree(grid.reserveKwPerAbsentAgent()));
    Connection connection = grid.connection();
    if (connection != null) {
      json.set("connection", connection(connection));
    }
    ArrayNode generators = json.putArray("generators");
    grid.generators().forEach(generator -> generators.add(generator(generator)));
    return json;
  }

  private static ObjectNode connection(Connection connection) {
    ObjectNode json = JSON.createObjectNode();
    json.set("importPricePerKwh", JSON.valueToTree(connection.importPricePerKwh()));
    if (!DoubleStream.of(connection.importLimitKw()).allMatch(Double::isInfinite)) {
      json.set("importLimitKw", JSON.valueToTree(connection.importLimitKw()));
    }
    json.set("exportPricePerKwh", JSON.valueToTree(connection.exportPricePerKwh()));
    json.set("exportLimitKw", JSON.valueToTree(connection.exportLimitKw()));
    return json.put("peakPricePerKw", connection.peakPricePerKw())
        .put("quadraticCost", connection.quadraticCost());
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
