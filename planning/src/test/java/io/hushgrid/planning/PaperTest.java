package io.hushgrid.planning;

import static io.hushgrid.planning.PlainRuns.play;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.planning.RandomProblem.Devices;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The examples and theorems of Beaude, Benchimol, Gaubert, Jacquot and Oudjane. Expected values are
 * the printed ones.
 */
class PaperTest {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;
  private static final List<Household> FOUR_PERIOD_FLEET =
      List.of(
          agent(1.8, 0.8, 0.2, 0.7, 0.1),
          agent(0.4, 0.5, 0.1, 0.3, 0.6),
          agent(1.1, 0.1, 0.1, 0.7, 0.2));
  private static final Grid FOUR_PERIOD_GRID =
      grid(RandomProblem.filled(4, 0.8), RandomProblem.filled(4, UNLIMITED), 0.1);

  @Test
  void theFourPeriodExampleTakesThePrintedMasterSolutions() {
    PlainRun run = play(FOUR_PERIOD_GRID, FOUR_PERIOD_FLEET, printedTerms(Method.APM));

    List<MasterSolved> solved = run.logged(MasterSolved.class);
    assertThat(solved).hasSize(3);
    assertThat(solved.get(0).plan().aggregateKw())
        .containsExactly(new double[] {1, 0.4, 1, 0.9}, within(1e-3));
    assertThat(solved.get(1).plan().aggregateKw())
        .containsExactly(new double[] {0.75, 0.4, 1.4, 0.75}, within(1e-3));
    assertThat(solved.get(2).plan().aggregateKw())
        .containsExactly(new double[] {0.9, 0.4, 1.4, 0.6}, within(1e-3));
    assertFirstCut(run, 1.9, 1, 1, 0, 1);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyMethodReachesThePrintedOptimum(Method method) {
    PlainRun run = play(FOUR_PERIOD_GRID, FOUR_PERIOD_FLEET, printedTerms(method));

    assertThat(run.adopted().orElseThrow().plan().aggregateKw())
        .containsExactly(new double[] {0.9, 0.4, 1.4, 0.6}, within(3e-3));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void theFlowOfTheFirstFigureIsInfeasibleByOneKwh(Method method) {
    Grid onlyTheSecondPeriod = grid(new double[] {1, 1}, new double[] {0, 3}, 0);

    PlainRun run =
        play(
            onlyTheSecondPeriod,
            List.of(agent(2, 1, 1), agent(0.5, 1, 1), agent(0.5, 1, 1)),
            printedTerms(method));

    assertThat(run.end())
        .isInstanceOfSatisfying(
            Step.Refute.class,
            refuted -> {
              assertThat(refuted.shortage().periods()).containsExactly(0);
              assertThat(refuted.shortage().leastKwh()).isCloseTo(1, within(1e-6));
            });
  }

  @Test
  void theRemarkOnLeaksGivesItsCut() {
    Grid cheapAtFirst = grid(new double[] {1, 2}, new double[] {UNLIMITED, UNLIMITED}, 0);

    PlainRun run =
        play(cheapAtFirst, List.of(agent(1, 2, 0), agent(3, 1, 2)), printedTerms(Method.APM));

    assertThat(run.logged(MasterSolved.class).get(0).plan().aggregateKw())
        .containsExactly(new double[] {3, 1}, within(1e-9));
    assertFirstCut(run, 2, 1, 0);
  }

  @Test
  void apmNamesTheMethodToUseForOtherDevices() {
    Household storing =
        new Household("battery", List.of(new Battery("1", 1, 1, 1, 1, new Storage(2, 1, 0, 1, 0))));

    PlainRun run =
        play(
            FOUR_PERIOD_GRID, List.of(FOUR_PERIOD_FLEET.get(0), storing), printedTerms(Method.APM));

    assertThat(run.answers()).hasSize(1);
    assertThat(run.end())
        .isInstanceOfSatisfying(
            Step.Fail.class,
            failed ->
                assertThat(failed.reason())
                    .contains("1 of the devices", "--method apm-polyhedral"));
  }

  @Property(tries = 20, seed = "6", shrinking = ShrinkingMode.OFF)
  void permutingAgentsChangesNoSumAndNoCut(@ForAll long seed, @ForAll Method method) {
    RandomProblem problem = RandomProblem.of(seed, Devices.PAPER, 5, 5);
    List<Household> permuted = new ArrayList<>(problem.fleet());
    Collections.rotate(permuted, 1);
    Collections.swap(permuted, 0, new Random(seed).nextInt(permuted.size()));

    PlainRun first = play(problem.grid(), problem.fleet(), printedTerms(method));
    PlainRun second = play(problem.grid(), permuted, printedTerms(method));

    assertThat(second.answers().stream().map(Answer::entries))
        .containsExactlyElementsOf(first.answers().stream().map(Answer::entries).toList());
    assertThat(second.logged(CutsAdded.class))
        .usingRecursiveComparison()
        .isEqualTo(first.logged(CutsAdded.class));
  }

  @Property(tries = 25, seed = "7", shrinking = ShrinkingMode.OFF)
  void projectionsConvergeAtLeastAtTheProvenRate(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int periods = random.nextInt(2, 5);
    int agents = random.nextInt(2, 5);
    List<Household> fleet =
        Stream.generate(() -> random.doubles(periods, 0, 2).toArray())
            .limit(agents)
            .map(most -> agent(random.nextDouble() * Arrays.stream(most).sum(), most))
            .toList();
    double energy =
        fleet.stream().mapToDouble(home -> ((Flexible) home.devices().get(0)).energyKwh()).sum();
    double[] weights = random.doubles(periods).toArray();
    double[] proposal =
        Arrays.stream(weights)
            .map(weight -> energy * weight / Arrays.stream(weights).sum())
            .toArray();

    List<double[]> iterates = iterates(fleet, proposal, 3000);

    double[] limit = iterates.get(iterates.size() - 1);
    double rate = 1 - 4.0 / (agents * (periods + 1) * (periods + 1) * (periods - 1));
    for (int k = 0; k < 1000; k++) {
      assertThat(distance(iterates.get(k), limit))
          .isLessThan(2 * distance(iterates.get(0), limit) * Math.pow(rate, k) + 1e-6);
    }
  }

  /** Every agent's iterate after each projection, end to end. */
  private static List<double[]> iterates(List<Household> fleet, double[] proposal, int steps) {
    int periods = proposal.length;
    List<Flexibility> agents =
        fleet.stream().map(home -> home.flexibility(horizon(periods), FixedPoint.FINEST)).toList();
    List<double[]> iterates = new ArrayList<>();
    double[] missing = proposal;
    while (iterates.size() < steps) {
      UnpackedQuestion ask =
          UnpackedQuestion.of(
              new Projection(Arrays.stream(missing).map(kw -> kw / agents.size()).toArray(), 1),
              periods);
      List<double[]> points =
          agents.stream()
              .map(agent -> FixedPoint.FINEST.kw(agent.answer(ask), 0, periods))
              .toList();
      missing =
          IntStream.range(0, periods)
              .mapToDouble(t -> proposal[t] - points.stream().mapToDouble(point -> point[t]).sum())
              .toArray();
      iterates.add(points.stream().flatMapToDouble(Arrays::stream).toArray());
    }
    return iterates;
  }

  private static double distance(double[] one, double[] other) {
    return Math.sqrt(
        IntStream.range(0, one.length).mapToDouble(i -> Math.pow(one[i] - other[i], 2)).sum());
  }

  private static void assertFirstCut(PlainRun run, double bound, double... normal) {
    Cut cut = run.logged(CutsAdded.class).get(0).cuts().get(0);
    assertThat(cut.normal()).containsExactly(normal);
    assertThat(cut.bound()).isCloseTo(bound, within(1e-8));
  }

  /**
   * The example's tolerances, with a gap fine enough to pin a quadratic's minimum to three
   * decimals.
   */
  private static Terms printedTerms(Method method) {
    return new Terms(
        method,
        1e-8,
        1e-3,
        1e-5,
        Neighbours.ALL,
        null,
        Duration.ofMinutes(1),
        Duration.ofMinutes(1),
        Protocol.V1);
  }

  private static Household agent(double energyKwh, double... maxKw) {
    return new Household(
        "agent", List.of(new Flexible("1", new double[maxKw.length], maxKw, energyKwh)));
  }

  private static Horizon horizon(int periods) {
    return new Horizon(Instant.EPOCH, Duration.ofHours(1), periods, ZoneOffset.UTC);
  }

  private static Grid grid(double[] prices, double[] limitKw, double quadraticCost) {
    double[] zeros = new double[prices.length];
    return new Grid(
        horizon(prices.length),
        zeros,
        zeros,
        zeros,
        new Connection(prices, limitKw, zeros, zeros, 0, quadraticCost),
        List.of());
  }
}
