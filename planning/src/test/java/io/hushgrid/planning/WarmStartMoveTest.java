package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmStartMoveTest {
  private static final Instant NOON = Instant.parse("2025-05-12T12:00:00Z");

  private final WarmStart found =
      new WarmStart(
          grid(0, List.of("a", "b"), 1, 2, 3, 4),
          Map.of(
              2,
              new Prices(
                  new PricePoint(new double[] {1.5, 2, 3, 4.25}, 0.1, 0.2, true), 40, false, null)),
          Map.of(2, List.of(new Ordering(new int[] {3, 0, 4, 2, 1}))));

  private static Grid grid(int minutes, List<String> nodes, double... prices) {
    double[] zero = new double[prices.length];
    return new Grid(
        new Horizon(
            NOON.plusSeconds(60L * minutes), Duration.ofHours(1), prices.length, ZoneOffset.UTC),
        zero,
        zero,
        zero,
        new Connection(prices, zero, zero, zero, 0, 0),
        List.of(),
        null,
        nodes.stream()
            .map(id -> new NetworkNode(id, 0, zero, zero, null, null, zero, zero))
            .toList(),
        "");
  }

  private static Terms terms(Method method) {
    return new Terms(
        method,
        1e-6,
        0.01,
        0.1,
        Neighbours.AUTO,
        null,
        Duration.ofMinutes(1),
        Duration.ofMinutes(1),
        Protocol.LATEST);
  }

  @Test
  void itFollowsTheClockTheTariffAndEachNodesName() {
    WarmStart moved = found.movedTo(grid(60, List.of("b"), 2, 3, 5, 9), terms(Method.AUTO));

    assertThat(moved.prices().get(1).at().prices()).containsExactly(2, 3, 5.25, 9.25);
    assertThat(moved.orderings().get(1)).containsExactly(new Ordering(new int[] {2, 3, 4, 1, 0}));
  }

  @ParameterizedTest
  @ValueSource(ints = {-60, 30, 120})
  void itSaysNothingOfAHorizonThatIsEarlierOutOfStepOrFarOff(int minutes) {
    WarmStart moved =
        found.movedTo(grid(minutes, List.of("a", "b"), 1, 2, 3, 4), terms(Method.AUTO));

    assertThat(moved.prices()).isEmpty();
    assertThat(moved.orderings()).isEmpty();
  }

  @Test
  void chainIsNeverAskedPrices() {
    assertThat(found.movedTo(found.grid(), terms(Method.CHAIN)).prices()).isEmpty();
  }
}
