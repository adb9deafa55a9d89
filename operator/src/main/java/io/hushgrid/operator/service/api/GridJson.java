package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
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
      ObjectNode entry = JSON.valueToTree(connection);
      if (DoubleStream.of(connection.importLimitKw()).allMatch(Double::isInfinite)) {
        entry.remove("importLimitKw");
      }
      json.set("connection", entry);
    }
    var generators = json.putArray("generators");
    for (Generator generator : grid.generators()) {
      ObjectNode entry = JSON.valueToTree(generator);
      if (Double.isInfinite(generator.initialHours())) {
        entry.remove("initialHours");
      }
      generators.add(entry);
    }
    return json;
  }

  static ObjectNode horizon(Horizon horizon) {
    return JSON.createObjectNode()
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods())
        .put("zone", horizon.zone().getId());
  }
}
