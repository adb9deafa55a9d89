package io.hushgrid.planning.supply;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.schemas.message.PriceSteps;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StepsTest {
  /** Sun that is spilled below 0 kW, and a connection of 10 kW whose last 4 cost more. */
  private static final Steps SUPPLY =
      Steps.flat(0, 10, 2).dearerFrom(6, 5).beside(Steps.flat(-3, 0, 0));

  @Test
  void theCheaperOfTwoSourcesIsUsedFirst() {
    Steps steps = SUPPLY.beside(Steps.flat(0, 2, 4));

    assertThat(Arrays.stream(steps.edgesKw()).distinct())
        .containsExactly(-3.0, 0.0, 6.0, 8.0, 12.0);
    assertThat(DoubleStream.of(-1, 1, 7, 9).map(steps::above)).containsExactly(0.0, 2.0, 4.0, 7.0);
  }

  @Test
  void aFlowPaysBothPricesWithinItsOwnRange() {
    Steps steps = SUPPLY.shifted(-1).through(Steps.flat(-2, 8, 0).dearerFrom(3, 10));

    assertThat(DoubleStream.of(-1.5, 0, 4, 6).map(steps::above))
        .containsExactly(0.0, 2.0, 12.0, 17.0);
    assertThat(steps.edgesKw()).startsWith(-2).endsWith(8);
  }

  @Test
  void agentsAreToldTheNearestStepsWithinABand() {
    PriceSteps told = SUPPLY.shifted(-5).nearest(2, 1, 6);

    assertThat(told.changesKw()).containsExactly(1);
    assertThat(told.prices()).containsExactly(2, 6);
  }
}
