package io.hushgrid.planning.grid;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Segment;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Writes a grid as a document that {@link GridFile} reads. */
public enum GridWriter {
  /** For programs: every series has a value for each period. */
  IN_FULL,

  /**
   * For people: a series that never changes is one number, the start's offset stands for the zone,
   * and a reserve of nothing is left out.
   */
  IN_BRIEF;

  private static final ObjectMapper JSON = new ObjectMapper();

  /** The whole document. */
  public ObjectNode write(Grid grid) {
    ObjectNode json = JSON.createObjectNode();
    json.set("horizon", write(grid.horizon()));
    if (!grid.currency().isEmpty()) {
      json.put("currency", grid.currency());
    }
    series(json, "baseLoadKw", grid.baseLoadKw());
    series(json, "pvKw", grid.pvKw());
    if (this == IN_FULL || DoubleStream.of(grid.reserveKwPerAbsentAgent()).sum() > 0) {
      series(json, "reserveKwPerAbsentAgent", grid.reserveKwPerAbsentAgent());
    }
    if (grid.connection() != null) {
      connection(json.putObject("connection"), grid.connection());
    }
    if (this == IN_FULL || !grid.generators().isEmpty()) {
      ArrayNode generators = json.putArray("generators");
      grid.generators().forEach(unit -> generator(generators.addObject(), unit));
    }
    penalty(json, "shortfallPricePerKwh", grid.shortfallPricePerKwh());
    grid.network().forEach(node -> node(json.withArrayProperty("network").addObject(), node, grid));
    grid.commitments()
        .forEach(
            promised ->
                commitment(json.withArrayProperty("commitments").addObject(), promised, grid));
    return grid.operatorIsSupplier() ? json.put("operatorIsSupplier", true) : json;
  }

  private void commitment(ObjectNode json, FlowCommitment promised, Grid grid) {
    json.put("name", promised.name());
    if (promised.node() > 0) {
      json.put("node", grid.network().get(promised.node() - 1).id());
    }
    series(json, "kw", promised.kw());
    series(json, "abovePricePerKwh", promised.abovePricePerKwh());
    series(json, "belowPricePerKwh", promised.belowPricePerKwh());
    if (promised.firm()) {
      json.put("firm", true);
    }
  }

  /** A horizon's entry. */
  public ObjectNode write(Horizon horizon) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("start", horizon.format(horizon.start()))
            .put("step", horizon.step().toString())
            .put("periods", horizon.periods());
    return this == IN_FULL ? json.put("zone", horizon.zone().getId()) : json;
  }

  /** Adds a series to an entry, unless it is a limit that is infinite throughout. */
  public void series(ObjectNode json, String name, double[] values) {
    if (DoubleStream.of(values).allMatch(Double::isInfinite)) {
      return;
    }
    boolean single = this == IN_BRIEF && DoubleStream.of(values).distinct().count() == 1;
    json.set(name, single ? json.numberNode(values[0]) : JSON.valueToTree(values));
  }

  private void connection(ObjectNode json, Connection link) {
    series(json, "importPricePerKwh", link.importPricePerKwh());
    series(json, "importLimitKw", link.importLimitKw());
    penalty(json, "overloadPricePerKwh", link.overloadPricePerKwh());
    if (link.peakSoFarKw() > 0) {
      json.put("peakSoFarKw", link.peakSoFarKw());
    }
    series(json, "exportPricePerKwh", link.exportPricePerKwh());
    series(json, "exportLimitKw", link.exportLimitKw());
    json.put("peakPricePerKw", link.peakPricePerKw()).put("quadraticCost", link.quadraticCost());
  }

  private void node(ObjectNode json, NetworkNode node, Grid grid) {
    json.put("id", node.id());
    if (node.parent() > 0) {
      json.put("parent", grid.network().get(node.parent() - 1).id());
    }
    series(json, "importLimitKw", node.importLimitKw());
    series(json, "exportLimitKw", node.exportLimitKw());
    penalty(json, "overloadPricePerKwh", node.overloadPricePerKwh());
    series(json, "baseLoadKw", node.baseLoadKw());
    series(json, "pvKw", node.pvKw());
  }

  private void generator(ObjectNode json, Generator unit) {
    ArrayNode segments =
        json.put("name", unit.name()).put("minKw", unit.minKw()).putArray("segments");
    for (Segment segment : unit.segments()) {
      segments.addObject().put("upToKw", segment.upToKw()).put("costPerKwh", segment.costPerKwh());
    }
    json.put("runningCostPerHour", unit.runningCostPerHour())
        .put("startCost", unit.startCost())
        .put("initiallyOn", unit.initiallyOn());
    if (Double.isFinite(unit.initialHours())) {
      json.put("initialHours", unit.initialHours());
    }
    json.put("minUpHours", unit.minUpHours()).put("minDownHours", unit.minDownHours());
    if (this == IN_BRIEF) {
      // The one entry that takes many lines reads best at the end.
      json.set("segments", json.remove("segments"));
    }
  }

  private static void penalty(ObjectNode json, String name, @Nullable Double price) {
    if (price != null) {
      json.put(name, price);
    }
  }
}
