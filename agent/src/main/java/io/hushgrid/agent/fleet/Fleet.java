package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.series.BadInputException;
import java.util.List;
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
      throw new BadInputException(
          file
              + ": "
              + (households.isEmpty() ? "no agents" : "only one agent")
              + " in the horizon; a sum hides nothing with fewer than two agents, so add agents or move the horizon"
              + notes.stream().map(note -> "\n  " + note).collect(Collectors.joining()));
    }
    return this;
  }
}
