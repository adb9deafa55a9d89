package io.hushgrid.auditor;

import io.hushgrid.protocol.run.Absent;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the sums of one set of cohorts prove, and what the operator logged of them. When a cohort
 * changes, the bounds, the plans and the logged cuts start from nothing.
 */
final class FleetSums {
  /** How many of the latest master solutions are kept to steer the audit's own solve. */
  private static final int HINTS = 64;

  private final Map<Integer, GroupSums> groups = new TreeMap<>();
  private final Grid announced;
  private final Absent absent;
  private final Terms terms;
  private final Findings findings;
  private final List<Cut> cuts = new ArrayList<>();
  private final Deque<Plan> hints = new ArrayDeque<>();
  private double highestBound = Double.NEGATIVE_INFINITY;
  private int cutsAtHighestBound;
  private @Nullable Grid grid;

  /**
   * Begins a run's present cohorts on the announced grid, which keeps a reserve for the agents that
   * are absent from each node.
   */
  FleetSums(RunState run, Absent absent, Findings findings) {
    announced = run.announcement().grid();
    this.absent = absent;
    terms = run.announcement().terms();
    this.findings = findings;
    run.cohorts()
        .forEach(
            (number, cohort) ->
                groups.put(number, new GroupSums(cohort, announced, run.group(number))));
  }

  /**
   * Takes over the sums of each group that has the members it had, so that they prove cuts still.
   */
  void inherit(FleetSums earlier) {
    groups.forEach(
        (number, group) -> {
          GroupSums before = earlier.groups.get(number);
          if (before != null) {
            group.inherit(before);
          }
        });
  }

  GroupSums group(int number) {
    return Flaw.requirePresent(groups.get(number), "no cohort is sealed");
  }

  Collection<GroupSums> groups() {
    return groups.values();
  }

  void logged(CutEvent event) {
    requirePossible();
    if (event instanceof CutsAdded added) {
      added.cuts().forEach(this::checkCut);
      cuts.addAll(added.cuts());
      findings.add(Findings.Count.CUTS, added.cuts().size());
    } else if (event instanceof PlanFound found) {
      new PlanVerifier(grid(), found.plan()).check();
    } else if (event instanceof Progress progress) {
      claimed(progress.lowerBound());
    } else if (event instanceof MasterSolved solved) {
      claimed(solved.lowerBound());
      if (solved.plan() != null) {
        new PlanVerifier(grid(), solved.plan()).checkShape();
        hints.addLast(solved.plan());
        if (hints.size() > HINTS) {
          hints.removeFirst();
        }
      }
    }
  }

  /**
   * Every group at the cut's node must have been asked the same, and its bound is the sum of
   * theirs.
   */
  private void checkCut(Cut cut) {
    String name = "cut " + cut.index() + "/" + cut.prefix() + " of round " + cut.round();
    List<GroupSums> there = groups().stream().filter(group -> group.node == cut.node()).toList();
    Flaw.require(!there.isEmpty(), "%s is for a node that has no agents", name);
    double bound = 0;
    double rounding = 0;
    for (GroupSums group : there) {
      RoundTotal.HalfSpace proven = group.proves(cut, name);
      Flaw.require(
          Arrays.equals(cut.normal(), proven.normal()) && cut.costWeight() == proven.costWeight(),
          "%s has other coefficients than its query gives",
          name);
      bound += proven.bound();
      rounding +=
          1e-12 * (cut.normal().length * group.survey().scaleKw() + Math.abs(proven.bound()));
    }
    Flaw.require(
        Math.abs(cut.bound() - bound) <= rounding,
        "%s has the bound %s, and its sum proves %s",
        name,
        cut.bound(),
        bound);
  }

  /** Notes a lower bound. The highest is confirmed when the run ends, which covers the rest. */
  void claimed(@Nullable Double bound) {
    if (bound != null) {
      Flaw.require(bound < Double.POSITIVE_INFINITY, "its lower bound is not a number");
      if (bound > highestBound) {
        highestBound = bound;
        cutsAtHighestBound = cuts.size();
      }
    }
  }

  /** A settlement leaves the network out, so there only the outcome's plan can be checked. */
  void settled(int group, Recorded<Settlement> proposed) {
    requirePossible();
    group(group).settled(proposed);
    if (announced.network().isEmpty()) {
      new PlanVerifier(grid(), proposed.message().plan()).check();
    }
  }

  void requirePossible() {
    Optional<String> why = impossible();
    if (why.isPresent()) {
      throw new Flaw("the run went on after %s", why.get());
    }
  }

  /** The master problem under the cuts that were logged, all of which are proven. */
  Proof proof(Duration limit) {
    return new Proof(this, cuts, limit);
  }

  /** The master problem under the cuts that were logged before the highest bound was stated. */
  Proof proofAtHighestBound(Duration limit) {
    return new Proof(this, cuts.subList(0, cutsAtHighestBound), limit);
  }

  /** The survey of each node that has agents. */
  Map<Integer, SurveyedFleet> surveys() {
    return groups().stream()
        .collect(
            Collectors.toMap(
                group -> group.node, GroupSums::survey, SurveyedFleet::plus, TreeMap::new));
  }

  SurveyedFleet survey() {
    return surveys().values().stream().reduce(SurveyedFleet::plus).orElseThrow();
  }

  Optional<String> impossible() {
    return groups().stream().flatMap(group -> group.impossible().stream()).findFirst();
  }

  /** Plans whose binaries a solve tries first. They can speed it, and never change its result. */
  Collection<Plan> hints() {
    return hints;
  }

  double highestBound() {
    return highestBound;
  }

  /** The room that must be left for the absent, once every group is surveyed. */
  List<NodeReserve> reserves() {
    return DerivedGrids.reserves(announced, absent, surveys());
  }

  /** The announced grid, with that room. */
  Grid grid() {
    grid = grid == null ? DerivedGrids.withReserves(announced, reserves()) : grid;
    return grid;
  }

  Terms terms() {
    return terms;
  }
}
