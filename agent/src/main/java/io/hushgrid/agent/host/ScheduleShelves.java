package io.hushgrid.agent.host;

import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Each agent's last adopted schedule, after any that it follows until that one begins. They lie in
 * a fixed number of blobs, so that adopting takes few writes.
 */
final class ScheduleShelves {
  private static final int SHELVES = 32;
  private static final BlobFormat<Shelf> FORMAT = new BlobFormat<>("schedules", Shelf.class);

  record Shelf(List<StandingSchedule> schedules) {}

  private final Vault vault;

  ScheduleShelves(Vault vault) {
    this.vault = vault;
  }

  void put(String runId, Horizon horizon, List<AgentSchedule> schedules, Instant now) {
    schedules.stream()
        .collect(
            Collectors.groupingBy(
                schedule -> shelfOf(schedule.agentId()), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, adopted) -> {
              Map<String, List<StandingSchedule>> shelf =
                  read(name).stream()
                      .collect(
                          Collectors.groupingBy(
                              standing -> standing.schedule().agentId(),
                              TreeMap::new,
                              Collectors.toList()));
              for (AgentSchedule schedule : adopted) {
                shelf.put(
                    schedule.agentId(),
                    after(
                        shelf.getOrDefault(schedule.agentId(), List.of()),
                        new StandingSchedule(runId, horizon, schedule),
                        now));
              }
              FORMAT.write(
                  vault, name, new Shelf(shelf.values().stream().flatMap(List::stream).toList()));
            });
  }

  /** A schedule replaces those that start no earlier, and once it has begun, all before it. */
  private static List<StandingSchedule> after(
      List<StandingSchedule> before, StandingSchedule latest, Instant now) {
    List<StandingSchedule> kept = new ArrayList<>(before);
    kept.removeIf(old -> !old.horizon().start().isBefore(latest.horizon().start()));
    kept.add(latest);
    while (kept.size() > 1 && !kept.get(1).horizon().start().isAfter(now)) {
      kept.remove(0);
    }
    return kept;
  }

  /** An agent's schedules by their starts, with the last adopted last. */
  List<StandingSchedule> get(String agentId) {
    return read(shelfOf(agentId)).stream()
        .filter(standing -> standing.schedule().agentId().equals(agentId))
        .toList();
  }

  private List<StandingSchedule> read(String name) {
    return FORMAT.read(vault, name).map(Shelf::schedules).orElse(List.of());
  }

  /** The language fixes a string's hash code, so a shelf's name never changes. */
  private static String shelfOf(String agentId) {
    return "schedules-" + Math.floorMod(agentId.hashCode(), SHELVES);
  }
}
