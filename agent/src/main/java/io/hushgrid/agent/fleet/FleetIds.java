package io.hushgrid.agent.fleet;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The agents that a fleet file names, whatever their devices and whenever those run. */
public final class FleetIds {
  private FleetIds() {}

  /**
   * The ids, in the file's order.
   *
   * @param agentColumn The header of a charging log's agents.
   * @throws BadInputException if the file names none
   */
  public static Set<String> read(Path file, String agentColumn) {
    TextSource source = TextSource.of(file, null);
    Set<String> ids = new LinkedHashSet<>();
    if (FleetFile.isDocument(source)) {
      Consumer<Value> take = entry -> ids.add(entry.get("id").id());
      Document.read(source, "agents", take).get("agents").items().forEach(take);
    } else {
      Table table = Table.open(source, List.of(agentColumn));
      int column =
          table
              .header()
              .require(
                  agentColumn,
                  problem ->
                      new BadInputException(
                          source.name()
                              + ": "
                              + problem
                              + "; name the column of agents with --agent-column"));
      table.forEachRow(row -> ids.add(row.cell(column)));
      ids.removeIf(id -> id.isEmpty() || id.length() > InputLimits.MAX_ID_LENGTH);
    }
    if (ids.isEmpty()) {
      throw new BadInputException(source.name() + ": it names no agent");
    }
    return ids;
  }
}
