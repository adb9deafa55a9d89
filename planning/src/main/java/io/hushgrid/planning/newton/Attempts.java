package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The plans that the devices could follow under earlier waves, which a run can go back to. */
final class Attempts {
  /**
   * The waves of one attempt at each node, and its plan, which is solved for only if it is needed.
   */
  private record Attempt(Map<Integer, List<Wave>> waves, Supplier<Optional<Proposal>> plan) {}

  /** By attempt. That of the plan from before any wave is {@link Wave#NONE}. */
  private final Map<Integer, Attempt> attempts = new TreeMap<>();

  void keep(int attempt, Map<Integer, List<Wave>> waves, Supplier<Optional<Proposal>> plan) {
    attempts.put(attempt, new Attempt(waves, plan));
  }

  void forget(int attempt) {
    attempts.remove(attempt);
  }

  Optional<Proposal> planOf(int attempt) {
    return Optional.ofNullable(attempts.get(attempt)).flatMap(kept -> kept.plan.get());
  }

  /** The waves of the cheapest other attempt, if it beats a cost by more than the gap. */
  Optional<Map<Integer, List<Wave>>> cheaperThan(int attempt, double cost, Gap gap) {
    Map<Integer, List<Wave>> waves = null;
    double least = cost;
    for (Map.Entry<Integer, Attempt> other : attempts.entrySet()) {
      double own = other.getKey() == attempt ? cost : Proposal.costOf(other.getValue().plan.get());
      if (own < least && !gap.closes(own, cost)) {
        least = own;
        waves = other.getValue().waves;
      }
    }
    return Optional.ofNullable(waves);
  }
}
