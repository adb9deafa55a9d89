package io.hushgrid.agent.fleet;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.shape.FileTables;
import io.hushgrid.series.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The agents that a fleet file names, whatever their devices and whenever those run. */
public final class FleetIds {
  /**
   * Where a fleet file puts an agent.
   *
   * @param pool Empty if it names none.
   * @param node Empty if it names none.
   */
  public record Placing(String pool, String node) {
    private Placing or(Placing later) {
      return new Placing(pool.isEmpty() ? later.pool : pool, node.isEmpty() ? later.node : node);
    }
  }

  private FleetIds() {}

  /**
   * Each agent that a service's fleet file names, in the file's order.
   *
   * @throws BadInputException if the file cannot be read
   */
  public static Map<String, Placing> placings(Path file) {
    TextSource source = TextSource.of(file);
    Map<String, Placing> found = new LinkedHashMap<>();
    if (FleetFile.isDocument(source, false)) {
      Consumer<Value> take =
          entry ->
              found.put(
                  entry.get("id").id(),
                  new Placing(
                      DeviceEntries.nameIn(entry, "pool"), DeviceEntries.nameIn(entry, "node")));
      Document.read(source, "agents", take).get("agents").items().forEach(take);
    } else {
      Table table =
          new FileTables(source, List.of("agent")).choose(null, List.of("agent"), "--sheet");
      int agent = table.require("agent", "name the column of agents so");
      List<Integer> pool = table.header().find("pool");
      List<Integer> node = table.header().find("node");
      table.forEachRow(
          row ->
              found.merge(
                  row.cell(agent),
                  new Placing(
                      pool.isEmpty() ? "" : row.cell(pool.get(0)),
                      node.isEmpty() ? "" : row.cell(node.get(0))),
                  Placing::or));
      found.keySet().removeIf(id -> id.isEmpty() || id.length() > InputLimits.MAX_ID_LENGTH);
    }
    return found;
  }

  /**
   * The ids, in the file's order.
   *
   * @param agentColumn The header of a charging log's agents.
   * @param sheet The sheet or list that holds the log, where several could.
   * @throws BadInputException if the file names none
   */
  public static Set<String> read(Path file, String agentColumn, @Nullable String sheet) {
    TextSource source = TextSource.of(file);
    Set<String> ids = new LinkedHashSet<>();
    if (FleetFile.isDocument(source, !agentColumn.equals("agent"))) {
      Consumer<Value> take = entry -> ids.add(entry.get("id").id());
      Document.read(source, "agents", take).get("agents").items().forEach(take);
    } else {
      Table table =
          new FileTables(source, List.of(agentColumn))
              .choose(sheet, List.of(agentColumn), "--sheet");
      int column = table.require(agentColumn, "name the column of agents with --agent-column");
      table.forEachRow(row -> ids.add(row.cell(column)));
      ids.removeIf(id -> id.isEmpty() || id.length() > InputLimits.MAX_ID_LENGTH);
    }
    if (ids.isEmpty()) {
      throw source.refuse("it names no agent");
    }
    return ids;
  }
}
