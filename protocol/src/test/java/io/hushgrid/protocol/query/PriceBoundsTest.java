package io.hushgrid.protocol.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.PricePoint;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a dishonest operator could put in a price point. */
class PriceBoundsTest {
  private static final double[] PRICES = {1, 2};

  static Stream<Anchor> anchorsOutOfRange() {
    return Stream.of(
        new Anchor(new double[] {1}, 1, 0, 1),
        new Anchor(new double[] {1, Double.NaN}, 1, 0, 1),
        new Anchor(PRICES, 0, 0, 1),
        new Anchor(PRICES, 1, -1, 1),
        new Anchor(PRICES, 1, 0, -1),
        new Anchor(PRICES, 1, 0, Double.NaN),
        new Anchor(PRICES, 1, 0, 1e300));
  }

  private static PricePoint near(Anchor anchor) {
    return new PricePoint(PRICES, 1e-3, 0, true, anchor);
  }

  @ParameterizedTest
  @MethodSource("anchorsOutOfRange")
  void anAnchorHasTheBoundsOfAnyPrices(Anchor anchor) {
    assertThatThrownBy(() -> PricesCodec.checkPrices(near(anchor), 2))
        .isInstanceOfSatisfying(
            Rejection.class,
            refusal -> assertThat(refusal.reason()).isEqualTo(Reason.QUERY_OUT_OF_BOUNDS));
  }

  /** Otherwise a wave could be drawn again and again, under one draw's number. */
  @Test
  void anotherAnchorMakesAnotherPoint() {
    PricePoint point = near(new Anchor(PRICES, 1, 0, 1));
    PricesCodec.checkPrices(point, 2);

    assertThat(point.sameAs(near(new Anchor(PRICES.clone(), 1, 0, 1)))).isTrue();
    assertThat(
            Stream.of(null, new Anchor(new double[] {1, 3}, 1, 0, 1), new Anchor(PRICES, 1, 0, 2)))
        .noneMatch(other -> point.sameAs(near(other)) || near(other).sameAs(point));
  }
}
