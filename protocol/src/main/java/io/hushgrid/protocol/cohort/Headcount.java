package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;

/**
 * How large one cohort is, or several together.
 *
 * @param members Gateways and pools.
 * @param agents The households that they say they answer for.
 * @param mostAgents The most that they are certified for, which bounds what rounding adds up to.
 * @param mostKw The most power that they are certified for; infinite if any is a gateway.
 * @param ranges How many times the range of one gateway's answer their sum can take up.
 */
public record Headcount(int members, int agents, int mostAgents, double mostKw, int ranges) {
  /** No one. */
  public static final Headcount NONE = new Headcount(0, 0, 0, 0, 0);

  /** So many gateways. */
  public static Headcount ofGateways(int count) {
    return new Headcount(count, count, count, Double.POSITIVE_INFINITY, count);
  }

  /** A pool with these ceilings, which says that it has so many households. */
  public static Headcount ofPool(Ceilings pool, int agents) {
    double ranges = Math.ceil(pool.kw() * Horizon.MAX_PERIODS / FixedPoint.MAX_AGENT_SIZE_KW);
    return new Headcount(1, agents, pool.agents(), pool.kw(), (int) ranges);
  }

  /** A block. If it is a pool, it says that it has so many households. */
  public static Headcount of(Certificate block, int agents) {
    Ceilings pool = block.pool();
    return pool == null ? ofGateways(block.members().size()) : ofPool(pool, agents);
  }

  /** Whether one cohort of this size can be summed with no entry wrapping. */
  public boolean fitsOneSum() {
    return mostAgents <= Ceilings.MOST_AGENTS && ranges <= Cohort.MAX_SIZE;
  }

  /** Both together. */
  public Headcount plus(Headcount other) {
    return new Headcount(
        members + other.members,
        Math.addExact(agents, other.agents),
        Math.addExact(mostAgents, other.mostAgents),
        mostKw + other.mostKw,
        ranges + other.ranges);
  }

  /** The unit of one cohort's answers. */
  public FixedPoint unit() {
    return FixedPoint.forCohort(ranges);
  }
}
