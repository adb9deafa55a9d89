package io.hushgrid.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.flex.StoreLimits;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Cars of 4 to 10 kW, whose cheapest schedules are worked by hand. */
class LevelSearchTest {
  private static double[] each(int periods, double value) {
    return DoubleStream.generate(() -> value).limit(periods).toArray();
  }

  private static Optional<double[]> cheapest(double energy, int maxStarts, MoveCost cost) {
    int periods = cost.prices().length;
    double[] floor = new double[periods];
    floor[periods - 1] = energy;
    double[] mostKw = each(periods, 10);
    StoreLimits drawn =
        new StoreLimits(
            new double[periods],
            mostKw,
            0,
            1,
            each(periods, 1),
            1,
            new double[periods],
            floor,
            each(periods, energy));
    ChargingRules rules =
        new ChargingRules(ChargingRules.Kind.BINDING, mostKw, 0.4, maxStarts, false, new double[0]);
    return new LevelSearch(drawn.narrowed(), rules, 0, level -> 0, cost).cheapest();
  }

  @Test
  void onlyTheLastPeriodIsFreeOfTheLeastPower() {
    assertThat(cheapest(12, -1, MoveCost.linear(new double[] {5, 1, 9, 2})).orElseThrow())
        .containsExactly(new double[] {0, 10, 0, 2}, within(1e-9));
    // Before the cheapest period it must draw 4 kW, at a cost of 16 in all; after it, 2 kW cost 28.
    assertThat(cheapest(12, -1, MoveCost.linear(new double[] {2, 1, 9, 9})).orElseThrow()[0])
        .isCloseTo(4, within(1e-9));
  }

  @Test
  void oneStartBridgesADearPeriodAtTheLeastPower() {
    assertThat(cheapest(24, 1, MoveCost.linear(new double[] {1, 3, 1, 9, 9})).orElseThrow())
        .containsExactly(new double[] {10, 4, 10, 0, 0}, within(1e-9));
  }

  @Test
  void itFillsTheRoomExactlyAndShunsRoomThatIsTooSmall() {
    double[][] roomKw = {{3}, {6.3}, {5.2}, {10}};
    double[][] prices = {{1, 50}, {1, 50}, {1, 50}, {2, 50}};

    assertThat(cheapest(13, -1, new MoveCost(roomKw, prices, 0)).orElseThrow())
        .containsExactly(new double[] {0, 6.3, 5.2, 1.5}, within(1e-9));
  }

  @Test
  void withNoStartLeftThereIsNoSchedule() {
    assertThat(cheapest(5, 0, MoveCost.linear(new double[] {1, 1}))).isEmpty();
  }
}
