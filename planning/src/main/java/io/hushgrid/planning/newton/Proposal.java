package io.hushgrid.planning.newton;

import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Plan;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A plan, and how each node's agents find their parts.
 *
 * @param plan The plan.
 * @param parts Each node's disaggregation.
 */
record Proposal(Plan plan, Map<Integer, Disaggregation> parts) {
  double cost() {
    return plan.cost();
  }

  /** Infinite for none. */
  static double costOf(Optional<Proposal> plan) {
    return plan.map(Proposal::cost).orElse(Double.POSITIVE_INFINITY);
  }

  /** The cheapest of those that there are, and of equals the first. */
  static Optional<Proposal> cheaper(Optional<Proposal> one, Optional<Proposal> other) {
    return Stream.concat(one.stream(), other.stream())
        .min(Comparator.comparingDouble(Proposal::cost));
  }
}
