package io.hushgrid.barrier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BarrierTest {
  private static final double[] COSTS = {3, 1, 2};

  /** Three powers from 0 to 4 with a given total. */
  private static Barrier car(double total) {
    Program program = new Program();
    int row = program.row(total, 0);
    for (int t = 0; t < 3; t++) {
      program.set(row, program.variable(0, 4), 1);
    }
    return new Barrier(program);
  }

  private static double[] values(Centre centre) {
    return IntStream.range(0, 3).mapToDouble(centre::value).toArray();
  }

  @Test
  void littleSmoothingGivesTheOptimumAndItsPrice() {
    Centre centre = car(6).centre(COSTS, 1e-9);

    assertThat(values(centre)).containsExactly(new double[] {0, 4, 2}, within(1e-7));
    assertThat(centre.multiplier(0)).isCloseTo(2, within(1e-7));
    assertThat(centre.lowerBound(COSTS)).isBetween(8 - 1e-7, 8 + 1e-9);
  }

  @Test
  void theBoundHoldsUnderAnySmoothingAndAtOtherCosts() {
    for (double weight : new double[] {1e-3, 1, 1e3}) {
      Centre centre = car(6).centre(COSTS, weight);

      assertThat(centre.lowerBound(COSTS)).isBetween(8 - 6 * weight, 8 + 1e-9);
      assertThat(centre.lowerBound(new double[] {1, 5, 5})).isLessThan(14 + 1e-9);
    }
  }

  /** A move of m from the first to the second saves 2m and costs 2 · 32 · (m/4)², so m is 1/4. */
  @Test
  void nearAnOriginTheMoveBalancesItsGainAndTheBoundStillHolds() {
    double[] costs = {3, 1, 2};
    Centre centre = car(6).centreNear(costs, 1e-9, new double[] {2, 2, 2}, 32);
    assertThat(values(centre)).containsExactly(new double[] {1.75, 2.25, 2}, within(1e-7));
    assertThat(centre.lowerBound(costs)).isLessThan(8 + 1e-9);
  }

  @Test
  void whatIsForcedHasNoBounds() {
    assertThat(car(12).inequalities()).isZero();
    assertThat(values(car(12).centre(COSTS, 1))).containsExactly(4, 4, 4);
  }

  @Test
  void theDerivativesAreThoseOfTheCentre() {
    double[][] slope = {new double[1], new double[2], new double[3]};
    double[] drift = new double[3];
    double[] here = values(car(6).centre(COSTS, 0.5));
    double[] dearer = values(car(6).centre(new double[] {3.001, 1, 2}, 0.5));
    double[] smoother = values(car(6).centre(COSTS, 0.5005));

    car(6)
        .centre(COSTS, 0.5)
        .addDerivatives(new int[] {0, 1, 2}, new double[] {1, 1, 1}, new double[3], slope, drift);

    for (int t = 0; t < 3; t++) {
      assertThat(slope[t][0]).isCloseTo((here[t] - dearer[t]) / 0.001, within(5e-3));
      assertThat(drift[t]).isCloseTo((smoother[t] - here[t]) / 0.001, within(5e-3));
    }
  }
}
