package io.hushgrid.operator.rolling;

import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Takes note of a plan that another instance or an earlier release adopted, or whose note is lost.
 * Its outcome gives each node's total exactly. Who follows it is a guess: every block that it could
 * have been for.
 */
public final class UnseenPlan {
  /** Less than this is the rounding of a sum. */
  private static final double NEGLIGIBLE_KW = 1e-3;

  private UnseenPlan() {}

  /** What was known before, and this plan. */
  public static LastPlans addedTo(
      LastPlans known, AdoptedRun run, Roster roster, Revocations revoked, Instant now) {
    Outcome.Turnout turnout = run.turnout();
    Set<String> missing =
        turnout.missing().stream()
            .flatMap(absence -> absence.blocks().stream())
            .collect(Collectors.toSet());
    List<Certificate> holding =
        roster.holding(revoked, now).stream()
            .filter(block -> !missing.contains(block.block()))
            .toList();
    int members = run.hasTotals() ? turnout.members() : turnout.agents() + turnout.agentsLeftOut();
    boolean someAreGone =
        members > holding.stream().mapToInt(block -> block.members().size()).sum();
    List<Certificate> candidates =
        someAreGone
            ? roster.certificates().stream()
                .filter(block -> !missing.contains(block.block()))
                .toList()
            : holding;
    LastPlans next =
        withAbsent(known, run, roster).adopting(run, sized(candidates, known, turnout), now);
    // If the plan had a pool, the moved may have left its totals already. Too much room is the
    // safer error.
    return hadPools(turnout) ? next.forgetting(revoked.moved().keySet()) : next;
  }

  private static boolean hadPools(Outcome.Turnout turnout) {
    return (turnout.members() > 0 && turnout.agents() > turnout.members())
        || turnout.missing().stream().anyMatch(Absence::pool);
  }

  /** Pools that never gave a number here share the households that are left, by their ceilings. */
  private static List<PlannedBlock> sized(
      List<Certificate> candidates, LastPlans known, Outcome.Turnout turnout) {
    List<PlannedBlock> blocks = new ArrayList<>();
    Map<String, Certificate> latestByName = new TreeMap<>();
    for (Certificate block : candidates) {
      if (!block.isPool()) {
        blocks.add(PlannedBlock.of(block, 0));
      } else if (hadPools(turnout)) {
        latestByName.put(PoolNames.of(block.block()), block);
      }
    }
    Collection<Certificate> pools = latestByName.values();
    long gateways = Math.max(0, turnout.members() - pools.size());
    long left =
        turnout.agents()
            - gateways
            - pools.stream().mapToLong(pool -> known.agentsOf(pool).orElse(0)).sum();
    long ceilings =
        pools.stream()
            .filter(pool -> known.agentsOf(pool).isEmpty())
            .mapToLong(Certificate::mostAgents)
            .sum();
    for (Certificate pool : pools) {
      int agents =
          known
              .agentsOf(pool)
              .orElseGet(
                  () -> (int) Math.min(pool.mostAgents(), left * pool.mostAgents() / ceilings));
      if (agents > 0) {
        blocks.add(PlannedBlock.of(pool, agents));
      }
    }
    return blocks;
  }

  /** Those that the run lacked follow a schedule for as long as it left room for one. */
  private static LastPlans withAbsent(LastPlans known, AdoptedRun run, Roster roster) {
    Map<String, Certificate> byId = new HashMap<>();
    roster.certificates().forEach(block -> byId.put(block.block(), block));
    Map<String, List<PlannedBlock>> byNode = new TreeMap<>();
    for (Absence absence : run.turnout().missing()) {
      absence.blocks().stream()
          .map(byId::get)
          .filter(block -> block != null && absence.agents() > 0)
          .forEach(
              block ->
                  byNode
                      .computeIfAbsent(absence.node(), node -> new ArrayList<>())
                      .add(PlannedBlock.of(block, absence.agents())));
    }
    LastPlans next = known;
    Horizon horizon = run.grid().horizon();
    for (Map.Entry<String, List<PlannedBlock>> there : byNode.entrySet()) {
      next = next.counting(there.getValue());
      double[] kw = run.absentKwAt(run.grid().nodeNumber(there.getKey())).orElse(new double[0]);
      int periods =
          IntStream.range(0, kw.length)
                  .filter(t -> Math.abs(kw[t]) > NEGLIGIBLE_KW)
                  .max()
                  .orElse(-1)
              + 1;
      int agents = there.getValue().stream().mapToInt(PlannedBlock::agents).sum();
      if (periods > 0) {
        next =
            next.following(
                new LastPlans.AtNode(
                    there.getKey(),
                    new Horizon(horizon.start(), horizon.step(), periods, horizon.zone()),
                    Arrays.stream(kw, 0, periods).map(total -> total / agents).toArray(),
                    there.getValue(),
                    true));
      }
    }
    return next;
  }
}
