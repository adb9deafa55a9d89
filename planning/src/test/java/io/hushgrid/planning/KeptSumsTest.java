package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A drop-out at one node of a network, on plain sums. */
class KeptSumsTest {
  private static final Terms TERMS =
      new Terms(
          Method.CHAIN,
          1e-6,
          0.01,
          0.1,
          Neighbours.AUTO,
          null,
          Duration.ofMinutes(1),
          Duration.ofMinutes(1),
          Protocol.V3);
  private static final Instance WHOLE = Homes.feeder(300, 2, Instance.DEFAULT_DAY).carsAlone();
  private static final Instance LEFT =
      new Instance(WHOLE.grid(), WHOLE.households().subList(10, 300));

  private static PlainRun losingABlock(Terms terms) {
    AtomicInteger round = new AtomicInteger();
    return new PlainRun(
        WHOLE.grid(),
        WHOLE.plainHouseholds(terms),
        terms,
        null,
        () ->
            round.incrementAndGet() == 7
                ? Optional.of(LEFT.plainHouseholds(terms))
                : Optional.empty());
  }

  @Test
  void theOtherNodesSumsSaveRoundsAndChangeNoOptimum() {
    PlainRun keeping = losingABlock(TERMS);
    PlainRun forgetting = losingABlock(TERMS.withProtocol(Protocol.V2));
    double cost =
        new PlainRun(LEFT.grid(), LEFT.plainHouseholds(TERMS), TERMS)
            .adopted()
            .orElseThrow()
            .plan()
            .cost();

    assertThat(keeping.lostRounds()).isOne();
    assertThat(keeping.adopted().orElseThrow().status()).isEqualTo(Status.OPTIMAL);
    assertThat(keeping.adopted().orElseThrow().plan().cost()).isCloseTo(cost, within(2e-6 * cost));
    assertThat(keeping.answers().size()).isLessThan(forgetting.answers().size());
  }

  @Test
  void noSumGoesOnToAnotherRun() {
    WarmStart afterDropOut =
        new WarmStart(
            WHOLE.grid(), Map.of(), Map.of(), Map.of(2, new NodeSums(List.of(), List.of())));

    assertThat(afterDropOut.movedTo(WHOLE.grid(), TERMS).sums()).isEmpty();
  }
}
