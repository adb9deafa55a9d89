package io.hushgrid.protocol.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Survey;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The places of the entries are those of the released protocols, written out for two periods. */
class QuestionCodecTest {
  private static final FixedPoint HALVES = new FixedPoint(1);
  private static final long QUARTER = 1L << 40;
  private static final Survey PRICED_SURVEY =
      new Survey(false, Ordering.pack(List.of(Ordering.earliest(2))), true);

  private static PricesCodec prices(boolean survey) {
    return new PricesCodec(
        new Prices(new PricePoint(new double[2], 1, 0, true), 0, survey, null), 2);
  }

  @Test
  void aSurveyHoldsCountsThenLimitsThenItsPointsThenWhatNewtonNeeds() {
    SurveyCodec codec = new SurveyCodec(PRICED_SURVEY, 2);
    SurveyCodec.ForNewton tail = new SurveyCodec.ForNewton(11, 12, 13, 14.25, 15);
    long[] answer = new long[codec.length()];

    codec.addCounts(answer, 1, 2);
    codec.addPower(answer, 0, 3, 5);
    codec.addPower(answer, 1, 4, 6);
    codec.addTotal(answer, 7, 8);
    answer[codec.point(0)] = 9;
    codec.add(answer, tail);

    assertThat(answer)
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 11, 12, 13, 14, QUARTER, 15, 0);
    assertThat(codec.read(answer, HALVES))
        .usingRecursiveComparison()
        .isEqualTo(
            new SurveyCodec.Reading(
                1,
                2,
                new double[] {1.5, 2},
                new double[] {2.5, 3},
                3.5,
                4,
                new double[] {4.5, 0},
                tail,
                new double[2]));
  }

  @Test
  void pricesHoldTheScheduleThenMoneyThenDriftThenCurvature() {
    PricesCodec codec = prices(false);
    PricesCodec.Amounts amounts = new PricesCodec.Amounts(1, 2.25, 3);
    long[] answer = new long[codec.length()];

    codec.add(answer, HALVES, amounts, new double[] {2, 2.5});
    Curvature.add(
        codec.question(),
        new double[][] {{6}, {7, 8}},
        Curvature.MOST_NARROW,
        answer,
        codec.curvatureStart());

    assertThat(answer).containsExactly(0, 0, 1, 0, 2, QUARTER, 3, 0, 4, 5, 6, 7, 8);
    assertThat(codec.amounts(answer)).isEqualTo(amounts);
    assertThat(codec.driftKw(answer, HALVES)).containsExactly(2, 2.5);
    assertThat(prices(true).point(0)).as("after a survey").isEqualTo(17);
  }

  @Test
  void windowsStandByTheirLastPeriodAndAreRoundedOutwards() {
    WindowsCodec codec = new WindowsCodec(2);
    long[] answer = new long[codec.length()];

    codec.add(answer, HALVES, 0, 1, 1.2, 2.2);

    assertThat(answer).containsExactly(0, 0, 5, -2, 0, 0);
    assertThat(WindowsCodec.Window.at(3).normal(3)).containsExactly(-1, -1, 0);
    assertThat(IntStream.range(0, 96 * 97))
        .allMatch(at -> WindowsCodec.Window.at(at).index() == at);
  }

  @Test
  void onlyAPricedConfirmationHasConsequences() {
    ConfirmationCodec codec = new ConfirmationCodec(true, false, 2);
    ConfirmationCodec.Consequences own = new ConfirmationCodec.Consequences(3.25, 2, 1);
    long[] answer = new long[codec.length()];

    codec.add(answer, HALVES, own);

    assertThat(answer).containsExactly(0, 0, 3, QUARTER, 4, 1);
    assertThat(codec.read(answer, HALVES)).isEqualTo(own);
    assertThat(new ConfirmationCodec(false, false, 2).read(new long[] {7, 7}, HALVES))
        .isEqualTo(new ConfirmationCodec.Consequences(0, 0, 0));
  }

  @Test
  void theQuestionsAfterTheSurveyShowWhatAutoChose() {
    assertThat(QuestionCodec.of(PRICED_SURVEY, 2).chosenMethod()).isEmpty();
    assertThat(prices(true).chosenMethod()).contains(Method.NEWTON);
    assertThat(QuestionCodec.of(new ExtremePoints(PRICED_SURVEY.orderings()), 2).chosenMethod())
        .contains(Method.CHAIN);
    assertThat(QuestionCodec.of(new Projection(new double[2], 1), 2).chosenMethod()).isEmpty();
    assertThat(new ConfirmationCodec(false, false, 2).chosenMethod()).isEmpty();
  }
}
