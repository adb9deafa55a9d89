package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.problems.Evs;
import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.NextStep;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs that go on from an earlier one. */
class WarmStartTest {
  private static final Terms TERMS = IdealFleets.AUTO;

  static Stream<Named<Instance>> instances() {
    return Stream.of(
        Named.of("homes", street(60, 1)),
        Named.of("cars", Evs.generate(100, 1, Instance.DEFAULT_DAY)));
  }

  private static Instance street(int homes, long seed) {
    return Homes.street(homes, seed, Instance.DEFAULT_DAY);
  }

  private static PlainRun play(Instance instance, WarmStart earlier) {
    return new PlainRun(
        instance.grid(), instance.plainHouseholds(TERMS), TERMS, earlier, Optional::empty);
  }

  private static void assertSameOptimum(PlainRun warm, PlainRun cold) {
    double cost = cold.adopted().orElseThrow().plan().cost();
    assertThat(warm.adopted().orElseThrow().status()).isEqualTo(Status.OPTIMAL);
    assertThat(warm.adopted().orElseThrow().plan().cost()).isCloseTo(cost, within(2e-6 * cost));
  }

  @ParameterizedTest
  @MethodSource("instances")
  void theNextStepTakesFewerRoundsToTheSameOptimum(Instance first) {
    PlainHouseholds fleet = first.plainHouseholds(TERMS);
    PlainRun before = new PlainRun(first.grid(), fleet, TERMS);
    Instance next = NextStep.after(first, fleet.schedules(), 1);
    PlainRun cold = play(next, null);
    PlainRun warm = play(next, before.nextWarmStart());

    assertSameOptimum(warm, cold);
    assertThat(warm.answers().size()).isLessThan(cold.answers().size());
  }

  @Test
  void aWarmStartFromAnotherProblemCostsFewRounds() {
    Instance street = street(20, 1);
    WarmStart found = play(street, null).nextWarmStart();
    Connection link = street.grid().connection();
    double[] reversed =
        IntStream.range(0, 96).mapToDouble(t -> 5 * link.importPricePerKwh()[95 - t]).toArray();
    Instance other =
        new Instance(
            street
                .grid()
                .withSupply(
                    new Connection(
                        reversed,
                        link.importLimitKw(),
                        link.exportPricePerKwh(),
                        link.exportLimitKw(),
                        9,
                        0),
                    List.of()),
            street(20, 2).households());
    PlainRun cold = play(other, null);
    PlainRun warm = play(other, found);

    assertSameOptimum(warm, cold);
    assertThat(warm.answers().size()).isLessThanOrEqualTo(cold.answers().size() + 2);
  }

  @Test
  void lostRoundsChangeNoOptimum() {
    Instance street = street(20, 1);
    int[] round = {0};
    PlainRun struck =
        new PlainRun(
            street.grid(),
            street.plainHouseholds(TERMS),
            TERMS,
            null,
            () ->
                ++round[0] % 7 == 0 && round[0] < 25
                    ? Optional.of(street.plainHouseholds(TERMS))
                    : Optional.empty());

    assertThat(struck.lostRounds()).isEqualTo(3);
    assertSameOptimum(struck, play(street, null));
  }
}
