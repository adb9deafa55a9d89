package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Devices that have a plan only if they take turns, through the real roles and the audit. */
class TakingTurnsTest {
  static final int PERIODS = 8;
  private static final Horizon NIGHT =
      new Horizon(Scenario.START, Duration.ofHours(1), PERIODS, ZoneOffset.UTC);
  private static final double LIMIT_KW = 9;
  private static final PricePoint FLAT = new PricePoint(new double[PERIODS], 0.01, 0, true);

  private enum Street {
    /** Only three of them fit under the limit at once. */
    CHARGERS,
    APPLIANCES,
    POOLED,
    TWO_GROUPS;

    Scenario scenario() {
      List<Household> fleet =
          IntStream.range(0, 10)
              .mapToObj(
                  n ->
                      new Household(
                          "agent-" + n, List.of(device(n)), "", this == POOLED ? "pool" : ""))
              .toList();
      return scenarioOf(
          fleet,
          new double[] {0.3, 0.28, 0.12, 0.1, 0.11, 0.14, 0.2, 0.25},
          this == TWO_GROUPS ? 4 : 500);
    }

    private Device device(int n) {
      return this == APPLIANCES
          ? new Appliance("wash", new double[] {3, 2}, NIGHT.start(), NIGHT.end(), null)
          : new Ev(
              "car",
              NIGHT.start(),
              NIGHT.end(),
              5.5 + n / 10.0,
              3.7,
              null,
              ChargerRules.of(2.5, 1));
    }
  }

  static Scenario scenarioOf(List<Household> fleet, double[] prices, int groupSize) {
    double[] zeros = new double[PERIODS];
    double[] limitKw = Scenario.series(PERIODS, () -> LIMIT_KW);
    Connection link =
        new Connection(
            prices,
            limitKw,
            Arrays.stream(prices).map(price -> price - 0.01).toArray(),
            limitKw,
            0,
            0);
    return new Scenario(
        new Grid(NIGHT, zeros, zeros, zeros, link, List.of()),
        fleet,
        Scenario.terms(Method.AUTO, Neighbours.AUTO, null),
        AgentPolicy.forOneProcess(),
        0,
        Scenario.Lie.NONE,
        false,
        groupSize);
  }

  static Invariants.RunRecord seen(Simulation world) {
    return world.invariants.seenRun(Simulation.FIRST_RUN);
  }

  static <T> List<T> said(Simulation world, Class<T> kind) {
    return world.logs.read(new Logs.Log(Topic.GROUPS, 0)).stream()
        .map(record -> record.peekRoundRecord().event())
        .map(event -> event instanceof Query query ? query.question() : event)
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  private static boolean isMoving(Simulation world) {
    return seen(world).run != null
        && seen(world)
            .run
            .group(0)
            .query()
            .filter(query -> query.message().question() instanceof Candidates)
            .isPresent();
  }

  static SimulatedProcess announce(Simulation world) {
    return world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
  }

  static Simulation finish(Simulation world, SimulatedProcess operator) {
    world.until(() -> seen(world).outcome != null);
    world.retire(operator);
    world.calm();
    return world;
  }

  /** Plays a run in which some processes restart in each round. */
  private static Simulation restarting(Scenario scenario, boolean operatorToo) {
    Simulation world = new Simulation(1, scenario);
    SimulatedProcess operator = announce(world);
    while (seen(world).outcome == null) {
      int round = seen(world).round;
      world.until(() -> seen(world).round > round || seen(world).outcome != null);
      (operatorToo ? world.nodes : world.nodes.subList(0, world.hosts.size()))
          .forEach(node -> node.kill(Duration.ZERO));
    }
    return finish(world, operator);
  }

  private static void assertAudited(Simulation world) {

    assertThat(seen(world).refusals).isEmpty();
    assertThat(Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure())
        .isNull();
  }

  static void assertPlanned(Simulation world, int homes) {
    assertAudited(world);
    Invariants.RunRecord run = seen(world);
    assertThat(run.outcome.reason()).isNull();
    assertThat(run.adopted).hasSize(homes);
    double[] kw = run.scheduledKw(world.scenario.fleet(), NIGHT);
    assertThat(kw).containsExactly(run.outcome.plan().aggregateKw(), within(1e-4));
    assertThat(Arrays.stream(kw)).allMatch(total -> Math.abs(total) <= LIMIT_KW + 1e-4);
    assertThat(run.adopted.values()).allMatch(own -> own.shortfalls().isEmpty());
  }

  @ParameterizedTest
  @EnumSource(Street.class)
  void theyTakeTurnsAndRestartedHostsComeToTheSameSchedules(Street street) {
    Simulation calm = new Simulation(1, street.scenario()).play();
    Simulation restarted = restarting(street.scenario(), false);

    assertPlanned(calm, 10);
    assertPlanned(restarted, 10);
    assertThat(said(calm, Candidates.class)).isNotEmpty();
    assertThat(seen(restarted).adopted).usingRecursiveComparison().isEqualTo(seen(calm).adopted);
  }

  @ParameterizedTest
  @EnumSource(names = {"APPLIANCES", "TWO_GROUPS"})
  void anOperatorThatRestartsInEveryRoundStillFindsAPlan(Street street) {
    assertPlanned(restarting(street.scenario(), true), 10);
  }

  @Test
  void aRestartAmongCandidatesKeepsAnIslandsGeneratorWhole() {
    Scenario street = Street.APPLIANCES.scenario();
    Generator unit =
        new Generator("unit", 4, List.of(new Segment(LIMIT_KW, 0.2)), 0.5, 0.3, false, 0, 0, 0);
    Simulation world =
        new Simulation(
            1,
            new Scenario(
                street.grid().withSupply(null, List.of(unit)),
                street.fleet(),
                street.terms(),
                street.policy(),
                0,
                Scenario.Lie.NONE,
                false,
                500));
    SimulatedProcess operator = announce(world);
    world.until(() -> isMoving(world));
    int round = seen(world).round;
    world.until(() -> seen(world).round > round + 1);
    world.nodes.forEach(node -> node.kill(Duration.ZERO));

    assertPlanned(finish(world, operator), 10);
    assertThat(said(world, Wave.class))
        .as("no attempt is lost")
        .allMatch(wave -> wave.attempt() == 0);
  }

  @Test
  void theOthersMakeRoomForAHostThatBarsCandidates() {
    Simulation world = new Simulation(1, Street.CHARGERS.scenario());
    world.hosts.get(0).policy = world.scenario.policy().barringCandidates();

    assertPlanned(world.play(), 10);
    assertThat(said(world, Candidates.class)).isNotEmpty();
  }

  @Test
  void ifEveryHostBarsThemTheRunEndsAfterFewRoundsOfThem() {
    Simulation world =
        new Simulation(
                1, Street.CHARGERS.scenario().with(AgentPolicy.forOneProcess().barringCandidates()))
            .play();

    assertAudited(world);
    assertThat(said(world, Candidates.class)).hasSizeBetween(1, 2 * Waves.MOST_ATTEMPTS);
  }

  @ParameterizedTest
  @EnumSource(names = {"CHARGERS", "TWO_GROUPS"})
  void aDropOutAmongCandidatesCostsOnlyItsBlock(Street street) {
    Simulation world = new Simulation(1, street.scenario());
    SimulatedProcess operator = announce(world);
    world.until(() -> isMoving(world));
    world.faults.silenced.add(world.credentials.get(0).key().publicKey());

    assertPlanned(finish(world, operator), 8);
  }

  /**
   * Each lie is added to one period of the held total or of every change, or to their own costs.
   */
  @ParameterizedTest
  @CsvSource({"held, -4", "changes, -3", "changes, 1e6", "costs, -1e9"})
  void falseCandidatesLeadToNoPlanButAConfirmedOne(String part, double amount) {
    Simulation world = new Simulation(1, Street.TWO_GROUPS.scenario());
    world.faults.bend =
        (question, entries) -> {
          if (QuestionCodec.of(question, PERIODS) instanceof CandidatesCodec codec) {
            for (int i = 0; i < codec.points(); i++) {
              if (part.equals("costs")) {
                codec.addOwnCost(entries, i, amount);
              } else if (part.equals("held") == (i == 0)) {
                entries[codec.point(i) + 3] += FixedPoint.FINEST.nearest(amount);
              }
            }
          }
        };
    Outcome outcome = seen(world.play()).outcome;

    if (outcome.plan() == null) {
      assertAudited(world);
      assertThat(seen(world).adopted).isEmpty();
    } else {
      assertPlanned(world, outcome.turnout().agents());
    }
    assertThat(outcome.turnout().groupsLeftOut()).hasSize(amount > LIMIT_KW ? 1 : 0);
  }

  private static Candidates candidates(PriceMix start, List<Move> taken) {
    return new Candidates(
        start,
        null,
        taken,
        2,
        0,
        4,
        2,
        1,
        Collections.nCopies(PERIODS, new PriceSteps(new double[0], new double[1])),
        new double[PERIODS],
        0.01);
  }

  private static String verdict(RogueOperator operator) {
    return Transcripts.audit(operator.world.transcript(Simulation.FIRST_RUN), operator.world.pins())
        .failure()
        .why();
  }

  @ParameterizedTest
  @CsvSource({
    "0, the moves are not of the last candidates",
    "1, candidates need every wave",
    "2, does not name the last"
  })
  void theAuditNamesARuleOfCandidatesThatWasBroken(int breach, String why) {
    RogueOperator operator = new RogueOperator(new Simulation(1, Street.CHARGERS.scenario()));
    PriceMix start = new PriceMix(List.of(FLAT), new long[] {Mix.WHOLE_WEIGHT});
    operator.say(group -> new Wave(0, 0, FLAT));
    operator.ask(group -> candidates(start, List.of()));
    assertThat(verdict(operator)).contains("without the run's outcome");

    if (breach == 0) {
      operator.ask(
          group -> candidates(null, List.of(new Move(2, new long[] {1, 0, 0, 0, 0, 0, 0, 0}))));
    } else if (breach == 1) {
      operator.say(group -> new Wave(Wave.NONE, 0, FLAT));
      operator.ask(group -> candidates(start, List.of()));
    } else {
      double[] zeros = new double[PERIODS];
      operator.say(
          group ->
              new Settlement(
                  new Plan(0, zeros, zeros, zeros, zeros, List.of()),
                  new HeldSchedules(1),
                  Status.FEASIBLE));
    }

    assertThat(verdict(operator)).contains(why);
  }
}
