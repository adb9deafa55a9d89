package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Plays many seeds. {@code -Dsimulation.seeds=N} sets how many, and {@code -Dsimulation.first=S}
 * where they start.
 */
class SimulationTest {
  private static final int SEEDS = Integer.getInteger("simulation.seeds", 200);
  private static final int FIRST = Integer.getInteger("simulation.first", 0);

  @Test
  void onceFaultsStopEveryRunEndsRightlyAndItsAuditHolds() {
    Map<String, Long> seen = new ConcurrentSkipListMap<>();
    Map<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    IntStream.range(FIRST, FIRST + SEEDS)
        .parallel()
        .forEach(
            seed -> {
              try {
                judge(new Simulation(seed).play()).forEach(what -> seen.merge(what, 1L, Long::sum));
              } catch (AssertionError | RuntimeException e) {
                failures.put(seed, e);
              }
            });
    System.out.println(
        SEEDS + " seeds from " + FIRST + ", " + failures.size() + " failing: " + seen);
    failures.forEach(
        (seed, cause) ->
            System.out.println("seed " + seed + ": " + cause.toString().replace('\n', ' ')));
    failures.entrySet().stream()
        .findFirst()
        .ifPresent(
            first -> {
              throw new AssertionError("seeds that fail: " + failures.keySet(), first.getValue());
            });
    if (SEEDS >= 200) {
      assertThat(seen)
          .as("the seeds reach what they are meant to")
          .containsKeys(
              "chain optimal",
              "chain infeasible",
              "apm optimal",
              "apm-polyhedral optimal",
              "planned after sealing again",
              "a copied run key was left out",
              "a share came for a far round",
              "newton optimal",
              "auto feasible",
              "auto optimal",
              "a group was left out",
              "one group of several was sealed again",
              "protocol 1",
              "protocol 2",
              "protocol 3",
              "a false count was left out",
              "a pool was a whole cohort",
              "pools and gateways were in one cohort",
              "a pool was missing",
              "a pool lied",
              "an absent host's schedules filled a limit",
              "failed: two different shares",
              "failed: impossible totals",
              "set aside: bad-signature",
              "set aside: duplicate",
              "set aside: late",
              "set aside: foreign",
              "set aside: undecodable");
    }
  }

  @Test
  void aSeedGivesTheSameRecordsEveryTime() {
    // A time limit reaches the solvers, which count real time.
    LongStream.iterate(0, seed -> seed + 1)
        .filter(seed -> new Simulation(seed).scenario.terms().timeLimit() == null)
        .limit(8)
        .forEach(
            seed ->
                assertThat(new Simulation(seed).play().logs.digest())
                    .as("seed " + seed)
                    .isEqualTo(new Simulation(seed).play().logs.digest()));
  }

  /** Checks how a simulation ended, and says what it went through. */
  private static List<String> judge(Simulation world) {
    List<String> seen = new ArrayList<>();
    world.setAside.forEach(reason -> seen.add("set aside: " + reason.label()));
    if (world.faults.copies > 0) {
      seen.add("a copied run key was left out");
    }
    if (world.faults.farShares > 0) {
      seen.add("a share came for a far round");
    }
    if (world.faults.falseCounts > 0) {
      seen.add("a false count was left out");
    }
    if (world.invariants.seenRun(Simulation.FIRST_RUN).lie
        && world.credentials.get(0).certificate().isPool()) {
      seen.add("a pool lied");
    }
    seen.add("protocol " + world.scenario.terms().protocol());
    Map<String, String> standing = new HashMap<>();
    for (String runId :
        world.scenario.encore()
            ? List.of(Simulation.FIRST_RUN, Simulation.SECOND_RUN)
            : List.of(Simulation.FIRST_RUN)) {
      Invariants.RunRecord seenRun = world.invariants.seenRun(runId);
      Outcome outcome = seenRun.outcome;
      assertThat(seenRun.refusals).as("no agent refuses an honest operator").isEmpty();
      seen.add(seenRun.announcement.terms().method().label() + " " + outcome.status().label());
      if (outcome.status() == Status.FAILED) {
        seen.add("failed: " + cause(seenRun, hadFaults(world, runId)));
      } else {
        assertThat(seenRun.truth.cohorts.values())
            .as("a garbage share never yields a result")
            .noneMatch(cohort -> seenRun.spoilt.contains(cohort.digest()));
        assertThat(
                outcome.turnout().agents() == world.scenario.fleet().size()
                    || seenRun.lie
                    || hadFaults(world, runId))
            .as("nobody is left out without a fault")
            .isTrue();
        assertThat(outcome.status() == Status.INFEASIBLE && seenRun.truth.isFeasible())
            .as("a plan exists")
            .isFalse();
      }
      if (outcome.plan() != null) {
        checkPlan(seenRun);
        seen.addAll(judgePools(world, seenRun));
        seenRun.adopted.keySet().forEach(agent -> standing.put(agent, runId));
        if (!outcome.turnout().groupsLeftOut().isEmpty()) {
          seen.add("a group was left out");
        }
        if (seenRun.seals > 1 && seenRun.sealsOf.containsValue(1)) {
          seen.add("one group of several was sealed again");
        }
        seen.add(
            seenRun.seals > 1 ? "planned after sealing again" : "planned with the first cohort");
      }
      assertThat(Transcripts.audit(world.transcript(runId), world.pins()).failure())
          .as("the audit holds")
          .isNull();
    }
    assertThat(
            world.hosts.stream()
                .flatMap(host -> host.standing.entrySet().stream())
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)))
        .as("each agent keeps the last plan that was adopted for it")
        .isEqualTo(standing);
    assertThat(world.hosts.stream().flatMap(host -> host.names().stream()))
        .as("no run key outlasts its run")
        .noneMatch(name -> name.startsWith("run-"));
    return seen;
  }

  private static boolean hadFaults(Simulation world, String runId) {
    return runId.equals(Simulation.FIRST_RUN)
        ? world.scenario.faults() + world.faults.copies + world.faults.falseCounts > 0
        : world.scenario.hostDown();
  }

  private static List<String> judgePools(Simulation world, Invariants.RunRecord seenRun) {
    List<String> seen = new ArrayList<>();
    for (Cohort cohort : seenRun.truth.cohorts.values()) {
      if (cohort.size() == 1) {
        seen.add("a pool was a whole cohort");
      } else if (cohort.gateways() > 0 && cohort.gateways() < cohort.size()) {
        seen.add("pools and gateways were in one cohort");
      }
    }

    List<Absence> missing = seenRun.outcome.turnout().missing();
    if (missing.stream().anyMatch(Absence::pool)) {
      seen.add("a pool was missing");
    }
    if (seenRun.run.protocol().explainsOutcome()) {
      assertThat(missing.stream().mapToInt(Absence::agents).sum())
          .as("each household is planned or named as missing")
          .isEqualTo(world.scenario.fleet().size() - seenRun.adopted.size());
    }
    if (world.scenario.hostDown()
        && seenRun.run.runId().equals(Simulation.SECOND_RUN)
        && trueFlowFillsALimit(world, seenRun)) {
      seen.add("an absent host's schedules filled a limit");
    }
    return seen;
  }

  /**
   * Checks the flows that the households' own schedules make, the new and the old, and says whether
   * the old ones bring any to its limit.
   */
  private static boolean trueFlowFillsALimit(Simulation world, Invariants.RunRecord second) {
    Grid grid = second.announcement.grid();
    boolean filled = false;
    double[] belowKw = new double[grid.horizon().periods()];
    for (int node = grid.network().size(); node >= 0; node--) {
      NetworkNode street = node == 0 ? null : grid.network().get(node - 1);
      List<Household> there = world.members.at(node, grid).toList();
      double[] newKw = second.scheduledKw(there, grid.horizon());
      double[] oldKw =
          world
              .invariants
              .seenRun(Simulation.FIRST_RUN)
              .scheduledKw(
                  there.stream().filter(home -> !second.adopted.containsKey(home.id())).toList(),
                  grid.horizon());
      double[] baseKw = street == null ? grid.baseLoadKw() : street.baseLoadKw();
      double[] limitKw =
          street == null ? grid.connection().importLimitKw() : street.importLimitKw();
      for (int t = 0; t < belowKw.length; t++) {
        belowKw[t] += baseKw[t] + newKw[t] + oldKw[t];
        if (street == null || street.overloadPricePerKwh() == null) {
          assertThat(belowKw[t]).as("the true flow keeps its limit").isLessThan(limitKw[t] + 1e-4);
          filled |= oldKw[t] > 0.1 && belowKw[t] > limitKw[t] - 1e-4;
        }
      }
    }
    return filled;
  }

  private static String cause(Invariants.RunRecord seenRun, boolean faults) {
    List<String> causes = new ArrayList<>();
    if (seenRun.lie) {
      causes.addAll(List.of("two different shares", "impossible totals"));
    }
    if (faults) {
      causes.addAll(
          List.of(
              "no block was complete",
              "leaves no whole block",
              "the aggregator did not answer",
              "the aggregator did not close enrolment",
              "could not read all the enrolments"));
    }
    if (seenRun.truth != null && seenRun.truth.hasRules()) {
      causes.add("no patterns");
    }
    if (seenRun.announcement.terms().timeLimit() != null) {
      causes.add("the time limit passed");
    }
    return causes.stream()
        .filter(seenRun.outcome.reason()::contains)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError("the run failed with no cause: " + seenRun.outcome.reason()));
  }

  private static void checkPlan(Invariants.RunRecord seenRun) {
    Plan plan = seenRun.outcome.plan();
    Terms terms = seenRun.announcement.terms();
    // Under the paper's methods the plan may lie a little outside what the fleet can do, and so
    // cost a little less.
    double slackKw =
        1e-5 + (terms.method().projects() ? seenRun.truth.households.size() * terms.epsDis() : 0);
    if (seenRun.truth.isFeasible() || !terms.method().projects()) {
      assertThat(plan.cost())
          .as("no plan beats the optimum")
          .isGreaterThanOrEqualTo(
              seenRun.truth.cost()
                  - Truth.tolerance(plan.cost())
                  - slackKw * Scenario.DEAREST_PER_KWH);
    }
    if (seenRun.outcome.status() == Status.OPTIMAL
        || (terms.timeLimit() == null && !seenRun.truth.hasRules())) {
      assertThat(seenRun.outcome.status()).isEqualTo(Status.OPTIMAL);
      assertThat(plan.cost())
          .as("the plan is the final cohort's optimum")
          .isLessThanOrEqualTo(seenRun.truth.cost() + Truth.tolerance(plan.cost()));
    }
    assertThat(seenRun.adopted)
        .as("every member adopts the plan")
        .hasSameSizeAs(seenRun.truth.households);
    double[] scheduledKw = new double[plan.aggregateKw().length];
    Arrays.setAll(
        scheduledKw,
        t ->
            seenRun.adopted.values().stream()
                .flatMap(agent -> agent.devices().stream())
                .mapToDouble(device -> device.kw()[t])
                .sum());
    assertThat(scheduledKw)
        .as("the schedules add up to the plan")
        .containsExactly(plan.aggregateKw(), within(slackKw));
  }
}
