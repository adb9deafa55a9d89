package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs of ideal cars on a grid that prices shortfalls, which begin under chain. */
class HandOverTest {
  private static final double ROOMY_KW = 9;
  private static final double TIGHT_KW = 6;
  private static final double PRICE = 2;

  /** Two cars need 14 kWh in the first two hours, and two need 4 kWh in the last two. */
  private static Scenario cars(double limitKw) {
    double[] zeros = new double[4];
    Connection link =
        new Connection(
            new double[] {0.2, 0.2, 0.1, 0.1},
            new double[] {limitKw, limitKw, limitKw, limitKw},
            zeros,
            zeros,
            0,
            0);
    Horizon horizon = new Horizon(Scenario.START, Duration.ofHours(1), 4, ZoneOffset.UTC);
    List<Household> fleet =
        IntStream.range(0, 4)
            .mapToObj(
                n -> {
                  int from = n < 2 ? 0 : 2;
                  return new Household(
                      "agent-" + n,
                      List.of(
                          new Ev(
                              "car",
                              horizon.startOf(from),
                              horizon.startOf(from + 2),
                              n < 2 ? 7 : 2,
                              7)));
                })
            .toList();
    return new Scenario(
        new Grid(horizon, zeros, zeros, zeros, link, List.of(), PRICE, List.of(), ""),
        fleet,
        Scenario.terms(Method.AUTO, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Scenario.Lie.NONE,
        false);
  }

  private static double optimum(double limitKw) {
    double servedKwh = Math.min(14, 2 * limitKw);
    return 0.2 * servedKwh + PRICE * (14 - servedKwh) + 0.1 * 4;
  }

  private static Simulation play(Scenario scenario, int restartInRound) {
    Simulation world = new Simulation(1, scenario);
    SimulatedProcess operator =
        world.announce(Simulation.FIRST_RUN, scenario.grid(), scenario.terms());
    Invariants.RunRecord seen = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> seen.outcome != null || (restartInRound > 0 && seen.round >= restartInRound));
    if (seen.outcome == null) {
      operator.kill(Duration.ZERO);
    }
    world.until(() -> seen.outcome != null);
    return world;
  }

  private static void assertEnds(Simulation world, double limitKw, Method method) {
    Outcome outcome = world.invariants.seenRun(Simulation.FIRST_RUN).outcome;
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.plan().cost()).isCloseTo(optimum(limitKw), within(1e-5));
    assertThat(outcome.effort().method()).isEqualTo(method);
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5})
  void theOutcomeNamesItsMethodAndIsAuditedWheneverTheOperatorRestarts(int round) {
    assertEnds(play(cars(ROOMY_KW), round), ROOMY_KW, Method.CHAIN);
    assertEnds(play(cars(TIGHT_KW), round), TIGHT_KW, Method.NEWTON);
  }

  @Test
  void aHostThatAllowsOnlyNewtonIsStillServed() {
    AgentPolicy any = AgentPolicy.forOneProcess();
    AgentPolicy newton =
        new AgentPolicy(
            Set.of(Method.NEWTON),
            any.least(),
            any.budget(),
            any.horizons(),
            null,
            Duration.ZERO,
            true,
            any.metering());

    assertEnds(play(cars(ROOMY_KW).with(newton), 0), ROOMY_KW, Method.NEWTON);
  }

  /**
   * Under the tight limit, chain's cuts allow no plan in full, which must not confirm every bound.
   */
  @ParameterizedTest
  @ValueSource(doubles = {ROOMY_KW, TIGHT_KW})
  void aBoundAboveTheOptimumFailsTheAudit(double limitKw) {
    Simulation world = play(cars(limitKw), 0);
    AuditReport report =
        Transcripts.audit(
            Transcripts.rewrite(
                world,
                event ->
                    event instanceof MasterSolved solved
                        ? new MasterSolved(optimum(limitKw) + 0.01, solved.plan(), false)
                        : event),
            world.pins());

    assertThat(report.failure().why()).contains("lower bound", "is false");
  }
}
