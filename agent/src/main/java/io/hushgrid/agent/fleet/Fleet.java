package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a fleet file holds.
 *
 * @param file The file's name.
 * @param households The agents, in the file's order.
 * @param warnings What was skipped or is doubtful, with its line.
 * @param notes How the file was understood.
 */
public record Fleet(
    String file, List<Household> households, List<String> warnings, List<String> notes) {
  /** Refuses a fleet that is too small to plan for: the sum over one agent is that agent's data. */
  public Fleet requireAtLeastTwoAgents() {
    if (households.size() < 2) {
      throw BadInputException.in(
          file,
          (households.isEmpty() ? "no agents" : "only one agent")
              + " in the horizon; a sum hides nothing with fewer than two agents, so add agents or move the horizon"
              + notes.stream().map(note -> "\n  " + note).collect(Collectors.joining()));
    }
    return this;
  }

  /**
   * The same agents, once each node that they name is known to be in the grid and to hide them.
   * Without a network, all are at the root.
   */
  public Fleet placedOn(Grid grid) {
    List<String> all = new ArrayList<>(warnings);
    if (grid.network().isEmpty()) {
      if (households.stream().anyMatch(home -> !home.node().isEmpty())) {
        all.add(file + ": the grid has no network, so the agents' nodes are ignored");
      }
      return new Fleet(
          file,
          households.stream()
              .map(home -> new Household(home.id(), home.devices(), "", home.pool()))
              .toList(),
          all,
          notes);
    }
    households.stream()
        .collect(Collectors.groupingBy(Household::node, TreeMap::new, Collectors.toList()))
        .forEach(
            (node, homes) -> {
              String name = node.isEmpty() ? "the root" : "node " + Wording.quote(node);
              String first = file + ", agent " + Wording.plain(homes.get(0).id());
              if (grid.nodeNumber(node) < 0) {
                throw BadInputException.in(
                    first,
                    "the grid has no "
                        + name
                        + "; "
                        + Wording.suggest(
                            node, grid.network().stream().map(NetworkNode::id).toList()));
              }
              if (homes.size() == 1) {
                throw BadInputException.in(
                    first,
                    "it is alone at "
                        + name
                        + ", whose sum is public and would be its own data; attach it to "
                        + (node.isEmpty() ? "a node" : "the parent node"));
              }
              if (homes.size() < Authority.DEFAULT_BLOCK_SIZE) {
                all.add(
                    file
                        + ": "
                        + name
                        + " has only "
                        + homes.size()
                        + " agents, and their sum is public; below "
                        + Authority.DEFAULT_BLOCK_SIZE
                        + " it says much about each");
              }
            });
    return new Fleet(file, households, all, notes);
  }
}
