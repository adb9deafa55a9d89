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
final class StoredSchedules {
  private static final int BLOBS = 32;
  static final BlobFormat<Schedules> FORMAT = new BlobFormat<>(Schedules.class, "schedules", 1);

  record Schedules(List<StandingSchedule> schedules) {}

  private final Vault vault;

  StoredSchedules(Vault vault) {
    this.vault = vault;
  }

  void put(String runId, Horizon horizon, List<AgentSchedule> schedules, Instant now) {
    schedules.stream()
        .collect(
            Collectors.groupingBy(
                schedule -> blobOf(schedule.agentId()), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, adopted) -> {
              Map<String, List<StandingSchedule>> byAgent =
                  read(name).stream()
                      .collect(
                          Collectors.groupingBy(
                              standing -> standing.schedule().agentId(),
                              TreeMap::new,
                              Collectors.toList()));
              for (AgentSchedule schedule : adopted) {
                byAgent.put(
                    schedule.agentId(),
                    after(
                        byAgent.getOrDefault(schedule.agentId(), List.of()),
                        new StandingSchedule(runId, horizon, schedule),
                        now));
              }
              FORMAT.write(
                  vault,
                  name,
                  new Schedules(byAgent.values().stream().flatMap(List::stream).toList()));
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
    return read(blobOf(agentId)).stream()
        .filter(standing -> standing.schedule().agentId().equals(agentId))
        .toList();
  }

  private List<StandingSchedule> read(String name) {
    return FORMAT.read(vault, name).map(Schedules::schedules).orElse(List.of());
  }

  /** The language fixes a string's hash code, so an agent's blob never changes. */
  private static String blobOf(String agentId) {
    return "schedules-" + Math.floorMod(agentId.hashCode(), BLOBS);
  }
}
