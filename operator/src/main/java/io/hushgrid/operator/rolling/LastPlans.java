package io.hushgrid.operator.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which plans each block follows. An agent that takes no part in a run goes on drawing its last
 * schedule, so the run must count it and leave room for it. All of this comes from public sums.
 *
 * @param runId The run that adopted the latest plan; empty if none has.
 * @param plans What is left of the plans, the oldest first.
 * @param absent The blocks that follow one, and were not in the last live run's cohorts.
 * @param totals What each node draws by the plans of protocol 3, the oldest first.
 * @param pools The last number of households that each pool gave in a cohort.
 */
public record LastPlans(
    String runId,
    List<AtNode> plans,
    List<String> absent,
    List<NodeTotal> totals,
    List<PoolSize> pools) {
  /** Before any plan. */
  public static final LastPlans NONE =
      new LastPlans("", List.of(), List.of(), List.of(), List.of());

  /**
   * One plan at one node.
   *
   * @param node The node's id in that plan's network; empty for the root.
   * @param meanKw The mean power of its agents there, in each period.
   * @param blocks Those that still follow it at some time.
   * @param inTotals Whether its protocol has members report what they confirmed of it.
   */
  public record AtNode(
      String node, Horizon horizon, double[] meanKw, List<PlannedBlock> blocks, boolean inTotals) {}

  /** How many households the pool of this name answers for. */
  public record PoolSize(String name, int agents) {}

  /**
   * Members of one block that still follow a schedule, and have no certificate that holds.
   *
   * @param agents Their households.
   * @param until When that schedule ends.
   */
  public record Uncertified(String block, String node, boolean pool, int agents, Instant until) {}

  /**
   * The same, once these blocks have adopted a plan.
   *
   * @param blocks a guess at them may hold more households than the plan is for
   */
  public LastPlans adopting(AdoptedRun run, List<PlannedBlock> blocks, Instant now) {
    Grid grid = run.grid();
    double share = (double) run.turnout().agents() / agentsIn(blocks);
    List<AtNode> next = new ArrayList<>(plans);
    blocks.stream()
        .filter(block -> grid.nodeNumber(block.node()) >= 0)
        .collect(Collectors.groupingBy(PlannedBlock::node, TreeMap::new, Collectors.toList()))
        .forEach(
            (node, there) -> {
              double count = agentsIn(there) * share;
              next.add(
                  new AtNode(
                      node,
                      grid.horizon(),
                      Arrays.stream(run.plan().aggregateKwAt(grid.nodeNumber(node)))
                          .map(kw -> kw / count)
                          .toArray(),
                      there,
                      run.hasTotals()));
            });
    return new LastPlans(
            run.id(),
            stillFollowed(next, now),
            absent,
            run.hasTotals() ? StandingLoads.adopting(totals, run, blocks, now) : totals,
            pools)
        .heardFrom(blocks)
        .counting(blocks);
  }

  /** The same, where some blocks have followed another plan since the last of these. */
  LastPlans following(AtNode plan) {
    return new LastPlans(
        runId, Stream.concat(plans.stream(), Stream.of(plan)).toList(), absent, totals, pools);
  }

  /** The same, with the numbers of households that the pools among these blocks gave. */
  public LastPlans counting(List<PlannedBlock> blocks) {
    Map<String, PoolSize> sizes = new TreeMap<>();
    pools.forEach(pool -> sizes.put(pool.name, pool));
    blocks.stream()
        .filter(PlannedBlock::isPool)
        .map(pool -> new PoolSize(PoolNames.of(pool.id()), pool.agents()))
        .forEach(pool -> sizes.put(pool.name, pool));
    return new LastPlans(runId, plans, absent, totals, List.copyOf(sizes.values()));
  }

  /** The last number of households that a pool gave, under this key or an earlier one. */
  public Optional<Integer> agentsOf(Certificate pool) {
    String name = PoolNames.of(pool.block());
    return pools.stream().filter(size -> size.name.equals(name)).map(PoolSize::agents).findFirst();
  }

  /**
   * The same, once these single agents have moved into pools. A pool does not report their old
   * totals, since the difference would show those of their stranded block-mates. So their mean
   * share leaves the totals, and they are forgotten, which makes that happen once.
   */
  public LastPlans afterMoving(Set<Bytes> moved) {
    return new LastPlans(runId, plans, absent, StandingLoads.less(moved, totals, plans), pools)
        .forgetting(moved);
  }

  LastPlans forgetting(Set<Bytes> members) {
    return new LastPlans(
        runId, plans.stream().map(plan -> without(plan, members)).toList(), absent, totals, pools);
  }

  private static int agentsIn(Collection<PlannedBlock> blocks) {
    return blocks.stream().mapToInt(PlannedBlock::agents).sum();
  }

  /** A member follows a plan until that ends, or a later one of its own covers all the rest. */
  private static List<AtNode> stillFollowed(List<AtNode> all, Instant now) {
    Map<Horizon, Set<Bytes>> followers = new HashMap<>();
    Deque<AtNode> kept = new ArrayDeque<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      AtNode plan = all.get(i);
      Instant from = Collections.max(List.of(now, plan.horizon.start()));
      for (Map.Entry<Horizon, Set<Bytes>> later : followers.entrySet()) {
        if (!later.getKey().start().isAfter(from)
            && !later.getKey().end().isBefore(plan.horizon.end())) {
          plan = without(plan, later.getValue());
        }
      }
      if (!plan.blocks.isEmpty() && plan.horizon.end().isAfter(now)) {
        kept.addFirst(plan);
        Set<Bytes> own = followers.computeIfAbsent(plan.horizon, unused -> new HashSet<>());
        plan.blocks.forEach(block -> own.addAll(block.members()));
      }
    }
    return List.copyOf(kept);
  }

  /** The same, after a live run whose last cohorts held these blocks. */
  public LastPlans heardFrom(List<PlannedBlock> blocks) {
    Set<Bytes> members = membersOf(blocks);
    return new LastPlans(
        runId,
        plans,
        plans.stream()
            .flatMap(plan -> plan.blocks.stream())
            .filter(block -> !members.containsAll(block.members()))
            .map(PlannedBlock::id)
            .distinct()
            .toList(),
        totals,
        pools);
  }

  private static AtNode without(AtNode plan, Set<Bytes> members) {
    List<PlannedBlock> rest =
        plan.blocks.stream()
            .map(block -> block.without(members))
            .filter(block -> !block.members().isEmpty())
            .toList();
    return new AtNode(plan.node, plan.horizon, plan.meanKw, rest, plan.inTotals);
  }

  private static Set<Bytes> membersOf(List<PlannedBlock> blocks) {
    return blocks.stream().flatMap(block -> block.members().stream()).collect(Collectors.toSet());
  }

  /** Those whose schedules last, though they are in none of the blocks that hold. */
  public List<Uncertified> uncertified(List<Certificate> holding, Instant now) {
    Set<Bytes> counted = new HashSet<>();
    holding.forEach(block -> counted.addAll(PlannedBlock.membersOf(block)));
    List<Uncertified> found = new ArrayList<>();
    for (AtNode plan :
        plans.stream()
            .sorted(Comparator.comparing((AtNode one) -> one.horizon.end()).reversed())
            .toList()) {
      for (PlannedBlock block : plan.blocks) {
        PlannedBlock rest = block.without(counted);
        counted.addAll(block.members());
        if (!rest.members().isEmpty() && plan.horizon.end().isAfter(now)) {
          found.add(
              new Uncertified(
                  block.id(), block.node(), block.isPool(), rest.agents(), plan.horizon.end()));
        }
      }
    }
    return found;
  }

  /**
   * What to allow for each absent agent, in each period: the greatest of the nodes' means, and at
   * least 0. Where some are known to be missing, the means are theirs, in the plans that they
   * follow.
   */
  public double[] reserveKw(Horizon horizon, Set<String> revoked) {
    Set<String> missing = new HashSet<>(absent);
    missing.addAll(revoked);
    Map<String, double[]> byNode = new HashMap<>();
    Map<String, Map<PlannedBlock, double[]>> missingByNode = new HashMap<>();
    Map<String, PlannedBlock> firstSeen = new HashMap<>();
    for (AtNode plan : plans) {
      double[] kw = highestKw(plan, horizon);
      byNode.merge(plan.node, kw, LastPlans::overlaid);
      plan.blocks.stream()
          .filter(
              block -> missing.contains(block.id()) && plan.horizon.end().isAfter(horizon.start()))
          .forEach(
              block ->
                  missingByNode
                      .computeIfAbsent(plan.node, unused -> new HashMap<>())
                      .merge(
                          firstSeen.computeIfAbsent(block.id(), unused -> block),
                          kw,
                          LastPlans::overlaid));
    }
    List<double[]> means = new ArrayList<>();
    missingByNode.forEach(
        (node, blocks) -> means.add(meanOf(blocks, requireNonNull(byNode.get(node)))));
    Collection<double[]> candidates = means.isEmpty() ? byNode.values() : means;
    return IntStream.range(0, horizon.periods())
        .mapToDouble(
            t -> candidates.stream().mapToDouble(kw -> kw[t]).filter(kw -> kw > 0).max().orElse(0))
        .toArray();
  }

  /** Past its own plans, a block is taken to draw as its node does. */
  private static double[] meanOf(Map<PlannedBlock, double[]> blocks, double[] nodeKw) {
    double agents = agentsIn(blocks.keySet());
    double[] mean = new double[nodeKw.length];
    blocks.forEach(
        (block, own) -> {
          double[] kw = overlaid(nodeKw, own);
          Arrays.setAll(mean, t -> mean[t] + kw[t] * block.agents() / agents);
        });
    return mean;
  }

  /** A plan's highest mean within each period of another horizon; NaN where it has none. */
  private static double[] highestKw(AtNode plan, Horizon horizon) {
    return IntStream.range(0, horizon.periods())
        .mapToDouble(
            t ->
                IntStream.range(0, plan.meanKw.length)
                    .filter(
                        own ->
                            plan.horizon.startOf(own).isBefore(horizon.startOf(t + 1))
                                && plan.horizon.startOf(own + 1).isAfter(horizon.startOf(t)))
                    .mapToDouble(own -> plan.meanKw[own])
                    .max()
                    .orElse(Double.NaN))
        .toArray();
  }

  private static double[] overlaid(double[] older, double[] newer) {
    return IntStream.range(0, older.length)
        .mapToDouble(t -> Double.isNaN(newer[t]) ? older[t] : newer[t])
        .toArray();
  }
}
