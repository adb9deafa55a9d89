package io.hushgrid.protocol.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import java.util.List;
import org.junit.jupiter.api.Test;

class CurvatureTest {
  /** Periods 0 and 1 trade freely, and are all but flat together. */
  private static final double[][] TRADE = {{1e12 + 1e4}, {-1e12, 1e12 + 2e4}, {0, -3e3, 5e6}};

  private static Prices asked(CurvatureBasis basis) {
    return new Prices(new PricePoint(new double[3], 1, 0, true), 0, false, basis);
  }

  private static double[][] sumOf(Prices question, double[][] triangle, int agents) {
    long[] total = new long[1 + Curvature.length(3, question.basis() != null)];
    for (int n = 0; n < agents; n++) {
      Curvature.add(question, triangle, Curvature.MOST_NARROW, total, 1);
    }
    assertThat(total[0]).isZero();
    return Curvature.sum(question, List.of(total), 1);
  }

  @Test
  void halfTheBitsKeepBothASteepAndAFlatDirection() {
    double[][] sum =
        sumOf(
            asked(new CurvatureBasis(new int[] {-1, 0, -1}, new double[] {1, 1e-4, 0.05})),
            TRADE,
            100);
    assertThat(sum[1][1]).isCloseTo(1e14, withinPercentage(0.1));
    assertThat(sum[2][2]).isCloseTo(5e8, withinPercentage(0.1));
    assertThat(sum[0][0] + 2 * sum[1][0] + sum[1][1]).isCloseTo(3e6, withinPercentage(0.1));
  }

  @Test
  void withNoBasisEachValueIsWhole() {
    double[][] sum = sumOf(asked(null), TRADE, 2);
    assertThat(sum[1][0]).isEqualTo(-2e12);
    assertThat(sum[2]).containsExactly(new double[] {0, -6e3, 1e7 + 256}, within(0.01));
  }

  @Test
  void scalesThatAreFarTooLargeNeverWrapAThousandAgentsSum() {
    double[][] sum =
        sumOf(
            asked(new CurvatureBasis(new int[] {-1, -1, -1}, new double[] {1, 1, 1})), TRADE, 1000);
    assertThat(sum[0][0]).isCloseTo(1000 * Curvature.MOST_NARROW, withinPercentage(0.1));
    assertThat(sum[1][0]).isCloseTo(-1000 * Curvature.MOST_NARROW, withinPercentage(0.1));
  }

  @Test
  void aNarrowEntryIsTheFirstValuePlusTheSecondShifted() {
    long[] entries = new long[3];
    Curvature.add(
        asked(new CurvatureBasis(new int[] {-1, 0, 0}, new double[] {1, 1, 2})),
        new double[][] {{9}, {-4, 3}, {0, 0, 1}},
        Curvature.MOST_NARROW,
        entries,
        0);
    assertThat(entries).containsExactly((-1L << 32) + 5, (2L << 32) + 3, 4L << 32);
  }

  @Test
  void aBasisThatIsNoForestOrHasAWildScaleIsRefused() {
    double[] ones = {1, 1, 1};
    int[] roots = {-1, -1, -1};
    for (CurvatureBasis basis :
        List.of(
            new CurvatureBasis(new int[] {1, 0, -1}, ones),
            new CurvatureBasis(new int[] {0, -1, -1}, ones),
            new CurvatureBasis(new int[] {3, -1, -1}, ones),
            new CurvatureBasis(new int[] {-2, -1, -1}, ones),
            new CurvatureBasis(new int[] {-1, -1}, ones),
            new CurvatureBasis(roots, new double[] {1, 1}),
            new CurvatureBasis(roots, new double[] {1, 0, 1}),
            new CurvatureBasis(roots, new double[] {1, Double.NaN, 1}))) {
      assertThatThrownBy(() -> QuestionCodec.of(asked(basis), 3)).hasMessageContaining("basis");
    }
  }
}
