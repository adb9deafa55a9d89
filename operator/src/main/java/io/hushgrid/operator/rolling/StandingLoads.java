package io.hushgrid.operator.rolling;

import io.hushgrid.protocol.run.PlannedTotal;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.StandingLoad;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each node draws if no new plan is adopted. The operator lays its totals over each other by
 * the rule that members use for theirs, so a node's total less what its present members report is
 * what the absent draw, however long they have been away.
 */
public final class StandingLoads {
  private StandingLoads() {}

  /**
   * What a run announces for each node that has had a plan. Members at a node that the grid lacks
   * count at the root.
   *
   * @param expected the blocks that hold, each with its households
   * @param uncertified those that only follow a schedule
   */
  public static List<StandingLoad> of(
      LastPlans last,
      Grid grid,
      Map<Certificate, Integer> expected,
      List<LastPlans.Uncertified> uncertified) {
    Horizon horizon = grid.horizon();
    Map<String, int[]> unplanned = unplanned(last.plans(), horizon, expected, uncertified);
    Map<Integer, StandingLoad> loads = new TreeMap<>();
    for (String node : nodesOf(last.totals())) {
      if (unplanned.containsKey(node)) {
        double[] kw =
            loads
                .computeIfAbsent(
                    Math.max(0, grid.nodeNumber(node)),
                    number ->
                        new StandingLoad(
                            number, new double[horizon.periods()], new int[horizon.periods()]))
                .kw();
        add(kw, 1, over(last.totals(), node, horizon));
      }
    }
    unplanned.forEach(
        (node, agents) -> {
          StandingLoad load = loads.get(Math.max(0, grid.nodeNumber(node)));
          if (load != null) {
            Arrays.setAll(load.unplannedAgents(), t -> load.unplannedAgents()[t] + agents[t]);
          }
        });
    return List.copyOf(loads.values());
  }

  /** For each node where someone is expected, the households that are in no total, by period. */
  private static Map<String, int[]> unplanned(
      List<LastPlans.AtNode> plans,
      Horizon horizon,
      Map<Certificate, Integer> expected,
      List<LastPlans.Uncertified> uncertified) {
    Map<Map.Entry<String, Bytes>, BitSet> ofMember = new HashMap<>();
    Map<String, BitSet> ofBlock = new HashMap<>();
    for (LastPlans.AtNode plan : plans) {
      BitSet periods = plan.inTotals() ? covered(horizon, plan.horizon()) : new BitSet();
      for (PlannedBlock block : plan.blocks()) {
        ofBlock.computeIfAbsent(block.id(), id -> new BitSet()).or(periods);
        block
            .members()
            .forEach(
                member ->
                    ofMember
                        .computeIfAbsent(Map.entry(plan.node(), member), key -> new BitSet())
                        .or(periods));
      }
    }
    Map<String, int[]> byNode = new TreeMap<>();
    expected.forEach(
        (block, agents) -> {
          int[] there = byNode.computeIfAbsent(block.node(), node -> new int[horizon.periods()]);
          for (Bytes member : PlannedBlock.membersOf(block)) {
            count(
                there, block.isPool() ? agents : 1, ofMember.get(Map.entry(block.node(), member)));
          }
        });
    for (LastPlans.Uncertified block : uncertified) {
      count(
          byNode.computeIfAbsent(block.node(), node -> new int[horizon.periods()]),
          block.agents(),
          ofBlock.get(block.block()));
    }
    return byNode;
  }

  private static void count(int[] unplanned, int agents, @Nullable BitSet planned) {
    Arrays.setAll(unplanned, t -> unplanned[t] + (planned != null && planned.get(t) ? 0 : agents));
  }

  private static BitSet covered(Horizon horizon, Horizon by) {
    BitSet periods = new BitSet();
    IntStream.range(0, horizon.periods())
        .filter(
            t ->
                !horizon.startOf(t).isBefore(by.start())
                    && !horizon.startOf(t + 1).isAfter(by.end()))
        .forEach(periods::set);
    return periods;
  }

  /** The totals once a run's plan is adopted. */
  static List<NodeTotal> adopting(
      List<NodeTotal> totals, AdoptedRun run, List<PlannedBlock> blocks, Instant now) {
    Grid grid = run.grid();
    List<NodeTotal> next = new ArrayList<>(totals);
    next.removeIf(
        older ->
            grid.nodeNumber(older.node()) < 0
                ? !older.horizon().end().isAfter(now)
                : older.planned().isReplacedBy(grid.horizon(), run.announcedAt()));
    Set<String> planned = nodesOf(totals);
    blocks.forEach(block -> planned.add(block.node()));
    for (int number = 0; number <= grid.network().size(); number++) {
      String node = number == 0 ? "" : grid.network().get(number - 1).id();
      Optional<double[]> absentKw = run.absentKwAt(number);
      if (absentKw.isPresent() || planned.contains(node)) {
        double[] kw = run.plan().aggregateKwAt(number).clone();
        absentKw.ifPresent(theirs -> add(kw, 1, theirs));
        if (number == 0 && absentKw.isPresent()) {
          // A node that the grid lacks keeps totals of its own, for when it is back.
          run.turnout().missing().stream()
              .map(Absence::node)
              .distinct()
              .filter(other -> grid.nodeNumber(other) < 0)
              .forEach(other -> add(kw, -1, over(totals, other, grid.horizon())));
        }
        next.add(new NodeTotal(node, grid.horizon(), kw));
      }
    }
    return List.copyOf(next);
  }

  /** The totals less the mean share of some gateways, by the plans that each of them follows. */
  static List<NodeTotal> less(
      Set<Bytes> gateways, List<NodeTotal> totals, List<LastPlans.AtNode> plans) {
    Map<Bytes, List<Integer>> followed = new HashMap<>();
    for (int index = 0; index < plans.size(); index++) {
      for (PlannedBlock block : plans.get(index).blocks()) {
        for (Bytes member : block.members()) {
          if (plans.get(index).inTotals() && gateways.contains(member)) {
            followed.computeIfAbsent(member, key -> new ArrayList<>()).add(index);
          }
        }
      }
    }
    Map<List<Integer>, Long> alike =
        followed.values().stream()
            .collect(Collectors.groupingBy(own -> own, Collectors.counting()));
    return totals.stream()
        .map(
            total -> {
              double[] kw = total.kw().clone();
              alike.forEach(
                  (own, count) -> {
                    List<NodeTotal> means =
                        own.stream()
                            .map(plans::get)
                            .map(plan -> new NodeTotal(plan.node(), plan.horizon(), plan.meanKw()))
                            .toList();
                    add(kw, -count, over(means, total.node(), total.horizon()));
                  });
              return new NodeTotal(total.node(), total.horizon(), kw);
            })
        .toList();
  }

  private static Set<String> nodesOf(List<NodeTotal> totals) {
    return totals.stream().map(NodeTotal::node).collect(Collectors.toCollection(TreeSet::new));
  }

  private static double[] over(List<NodeTotal> totals, String node, Horizon horizon) {
    return PlannedTotal.over(
        totals.stream().filter(total -> total.node().equals(node)).map(NodeTotal::planned).toList(),
        horizon);
  }

  private static void add(double[] kw, long times, double[] moreKw) {
    Arrays.setAll(kw, t -> kw[t] + times * moreKw[t]);
  }
}
