package io.hushgrid.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.local.generate.Instance;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that go on from an earlier one. */
class WarmStartTest {
  private static final Terms TERMS = LocalRun.defaultTerms(Method.AUTO);

  private static PlainRun play(Instance instance, WarmStart earlier) {
    return new PlainRun(instance.grid(), instance.households(), TERMS, earlier, () -> false);
  }

  private static void assertSameOptimum(PlainRun warm, PlainRun cold) {
    double cost = cold.adopted().orElseThrow().plan().cost();
    assertThat(warm.adopted().orElseThrow().status()).isEqualTo(Status.OPTIMAL);
    assertThat(warm.adopted().orElseThrow().plan().cost()).isCloseTo(cost, within(2e-6 * cost));
  }

  @ParameterizedTest
  @ValueSource(strings = {"homes:60", "evs:100"})
  void theNextStepTakesFewerRoundsToTheSameOptimum(String name) {
    Instance first = Instances.named(name, 1);
    PlainRun before = play(first, null);
    Instance next = NextStep.after(first, before.schedules(), 1);
    PlainRun cold = play(next, null);
    PlainRun warm = play(next, before.nextWarmStart());

    assertSameOptimum(warm, cold);
    assertThat(warm.answers().size()).isLessThan(cold.answers().size());
  }

  @Test
  void anOpeningFromAnotherProblemCostsFewRounds() {
    Instance street = Instances.named("homes:20", 1);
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
            Instances.named("homes:20", 2).households());
    PlainRun cold = play(other, null);
    PlainRun warm = play(other, found);

    assertSameOptimum(warm, cold);
    assertThat(warm.answers().size()).isLessThanOrEqualTo(cold.answers().size() + 2);
  }

  @Test
  void lostRoundsChangeNoOptimum() {
    Instance street = Instances.named("homes:20", 1);
    int[] round = {0};
    PlainRun struck =
        new PlainRun(
            street.grid(),
            street.households(),
            TERMS,
            null,
            () -> ++round[0] % 7 == 0 && round[0] < 25);

    assertThat(struck.lostRounds()).isEqualTo(3);
    assertSameOptimum(struck, play(street, null));
  }
}
