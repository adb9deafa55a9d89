package io.hushgrid.agent.host;

import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Each agent's last adopted schedule, in a fixed number of blobs so that adopting takes few writes.
 */
final class ScheduleShelves {
  private static final int SHELVES = 32;
  private static final BlobFormat<Shelf> FORMAT = new BlobFormat<>("schedules", Shelf.class);

  record Shelf(List<StandingSchedule> schedules) {}

  private final Vault vault;

  ScheduleShelves(Vault vault) {
    this.vault = vault;
  }

  void put(String runId, Horizon horizon, List<AgentSchedule> schedules) {
    schedules.stream()
        .collect(
            Collectors.groupingBy(
                schedule -> shelfOf(schedule.agentId()), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, adopted) -> {
              Map<String, StandingSchedule> shelf = new TreeMap<>();
              read(name).forEach(standing -> shelf.put(standing.schedule().agentId(), standing));
              adopted.forEach(
                  schedule ->
                      shelf.put(
                          schedule.agentId(), new StandingSchedule(runId, horizon, schedule)));
              FORMAT.write(vault, name, new Shelf(List.copyOf(shelf.values())));
            });
  }

  Optional<StandingSchedule> get(String agentId) {
    return read(shelfOf(agentId)).stream()
        .filter(standing -> standing.schedule().agentId().equals(agentId))
        .findFirst();
  }

  private List<StandingSchedule> read(String name) {
    return FORMAT.read(vault, name).map(Shelf::schedules).orElse(List.of());
  }

  /** The language fixes a string's hash code, so a shelf's name never changes. */
  private static String shelfOf(String agentId) {
    return "schedules-" + Math.floorMod(agentId.hashCode(), SHELVES);
  }
}
