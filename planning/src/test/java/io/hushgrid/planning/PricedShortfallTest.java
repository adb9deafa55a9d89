package io.hushgrid.planning;

import static io.hushgrid.planning.IdealFleets.AUTO;
import static io.hushgrid.planning.IdealFleets.assertOptimal;
import static io.hushgrid.planning.IdealFleets.car;
import static io.hushgrid.planning.IdealFleets.hourly;
import static io.hushgrid.planning.IdealFleets.optimum;
import static io.hushgrid.planning.IdealFleets.withShortfallPrice;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.ProblemKind;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ideal devices on a grid that prices shortfalls: chain first, and newton if any car goes short.
 */
class PricedShortfallTest {
  private static final List<Household> CARS =
      List.of(car(0, 8, 14, 7, ""), car(0, 3, 9, 7, ""), car(1, 6, 12, 7, ""));

  private static Instance under(double limitKw, double shortfallPrice) {
    return withShortfallPrice(new Instance(hourly(8, 0.2, limitKw), CARS), shortfallPrice);
  }

  @ParameterizedTest
  @CsvSource({"EVS, 5", "EVS, 1e6", "NEIGHBOURHOOD, 5", "MICROGRID, 5"})
  void whileNothingIsShortThePriceCostsNoRounds(ProblemKind kind, double price) {
    Instance plain = kind.generate(20, 1, Instance.DEFAULT_DAY, false);
    SteppedRun priced = new SteppedRun(withShortfallPrice(plain, price), AUTO);

    assertOptimal(priced, optimum(plain).cost());
    assertThat(priced.method()).isEqualTo(Method.CHAIN);
    // The solver breaks ties otherwise, which moves the count either way.
    assertThat(priced.rounds()).isLessThanOrEqualTo(new SteppedRun(plain, AUTO).rounds() + 1);
  }

  @Test
  void aLimitThatTheSurveyShowsToBeTooLowCostsNoRoundOfChain() {
    SteppedRun run = new SteppedRun(under(4, 2), AUTO);

    // Eight hours at 4 kW serve 32 of the 35 kWh.
    assertOptimal(run, 32 * 0.2 + 3 * 2);
    assertThat(run.method()).isEqualTo(Method.NEWTON);
    assertThat(run.questions.get(1).get(0)).isInstanceOf(Prices.class);
  }

  @Test
  void aPriceBelowThatOfEnergyLeavesEveryCarShort() {
    assertOptimal(new SteppedRun(under(20, 0.1), AUTO), 35 * 0.1);
  }

  @Test
  void protocolTwoTakesNewtonAsItAlwaysHas() {
    SteppedRun run = new SteppedRun(under(20, 2), AUTO.withProtocol(Protocol.V2));

    assertOptimal(run, 35 * 0.2);
    assertThat(run.method()).isEqualTo(Method.NEWTON);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2})
  void withEveryTermOfTheGridTheBoundsAreTrue(double price) {
    for (int seed = 0; seed < 25; seed++) {
      RandomProblem sampled = RandomProblem.of(seed, RandomProblem.Devices.WITH_A_GREEDY);
      Instance problem = withShortfallPrice(new Instance(sampled.grid(), sampled.fleet()), price);
      CentralModel.Result truth = optimum(problem);
      SteppedRun run = new SteppedRun(problem, AUTO);
      if (truth.status() == Status.INFEASIBLE) {
        assertThat(run.end).isInstanceOf(Step.Refute.class);
      } else {
        assertOptimal(run, truth.cost());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, 10})
  void anOperatorThatRestartsAfterEveryRoundEndsAlike(double limitKw) {
    Generator diesel =
        new Generator(
            "diesel",
            1,
            List.of(new Segment(limitKw, 0.3)),
            0.1,
            0.5,
            false,
            Double.POSITIVE_INFINITY,
            0,
            0);
    Instance island =
        withShortfallPrice(
            new Instance(hourly(8, 0, 0).withSupply(null, List.of(diesel)), CARS), 2);
    for (Instance problem : List.of(under(limitKw, 2), island)) {
      SteppedRun run = new SteppedRun(problem, AUTO, Integer.MAX_VALUE, round -> true);

      assertOptimal(run, optimum(problem).cost());
      assertThat(run.method()).isEqualTo(limitKw < 5 ? Method.NEWTON : Method.CHAIN);
    }
  }

  @Test
  void aDropOutInEitherPartChangesNoOptimum() {
    for (int lost = 1; lost <= 4; lost++) {
      for (Instance problem : List.of(under(4, 2), under(10, 2))) {
        int[] left = {lost};
        PlainRun run =
            new PlainRun(
                problem.grid(),
                problem.plainHouseholds(AUTO),
                AUTO,
                null,
                () ->
                    --left[0] == 0 ? Optional.of(problem.plainHouseholds(AUTO)) : Optional.empty());

        assertThat(run.adopted().orElseThrow().plan().cost())
            .isCloseTo(optimum(problem).cost(), within(2e-5));
      }
    }
  }

  @Test
  void runsStayWithNewtonWhileCarsGoShortAndThenComeBack() {
    WarmStart last = null;
    List<Boolean> beganWithPrices = new ArrayList<>();
    for (double limitKw : new double[] {4, 4, 10, 10}) {
      Instance problem = under(limitKw, 2);
      PlainRun run =
          new PlainRun(problem.grid(), problem.plainHouseholds(AUTO), AUTO, last, Optional::empty);
      assertThat(run.adopted().orElseThrow().plan().cost())
          .isCloseTo(optimum(problem).cost(), within(2e-5));
      beganWithPrices.add(run.answers().get(0).question() instanceof Prices);
      last = run.nextWarmStart();
    }

    assertThat(beganWithPrices).containsExactly(false, true, true, false);
  }
}
