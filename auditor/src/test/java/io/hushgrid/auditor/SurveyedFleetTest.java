package io.hushgrid.auditor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Survey;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** The audit and the operator read a survey apart, and must agree on which sums are possible. */
class SurveyedFleetTest {
  private static final int AGENTS = 10;
  private static final int PERIODS = 2;
  private static final FixedPoint UNIT = FixedPoint.forCohort(AGENTS);
  private static final Question SURVEY =
      new Survey(false, Ordering.pack(List.of(Ordering.earliest(PERIODS))), false);
  private static final Question POINT =
      new ExtremePoints(Ordering.pack(List.of(Ordering.earliest(PERIODS))));

  /** What a fleet of at most 1 kW is allowed for rounding, near enough. */
  private static final double SLACK_KW = 1e-6;

  private static long[] units(double... kw) {
    return DoubleStream.of(kw).mapToLong(UNIT::nearest).toArray();
  }

  /** A fleet whose least in the first period lies above its most, by less than rounding allows. */
  private static long[] crossed() {
    double over = 0.8 * SLACK_KW;
    return units(0, 0, 0.5 + over, 0, 0.5 - over, 0.5, 0.5, 1, 0.5, 0.25);
  }

  private static QuestionCodec codec(Question question) {
    return QuestionCodec.of(question, PERIODS);
  }

  private static Answer answer(Question question, long[] entries) {
    return new Answer(1, question, codec(question), entries, UNIT, 0);
  }

  private static boolean operatorAccepts(long[] survey, long[] point, boolean committed) {
    try {
      FleetSurvey.of(answer(SURVEY, survey), Headcount.ofGateways(AGENTS))
          .check(answer(POINT, point), committed);
      return true;
    } catch (ImpossibleTotalsException e) {
      return false;
    }
  }

  private static boolean auditAccepts(long[] survey, long[] point, boolean committed) {
    SurveyedFleet fleet = SurveyedFleet.read(codec(SURVEY), survey, Headcount.ofGateways(AGENTS));
    return fleet.whyImpossible(RoundTotal.read(codec(SURVEY), survey, UNIT), false).isEmpty()
        && fleet.whyImpossible(RoundTotal.read(codec(POINT), point, UNIT), committed).isEmpty();
  }

  @Test
  void aPointAtEitherOfTwoCrossedBoundsIsPossible() {
    assertThat(auditAccepts(crossed(), units(0.5 + 0.8 * SLACK_KW, 0.25), false)).isTrue();
    assertThat(auditAccepts(crossed(), units(0.5 - 0.8 * SLACK_KW, 0.25), false)).isTrue();
    assertThat(auditAccepts(crossed(), units(0.5 + 2 * SLACK_KW, 0.25), false)).isFalse();
  }

  @Test
  void boundsThatCrossByMoreThanRoundingAreImpossible() {
    assertThat(auditAccepts(units(0, 0, 1, 0, 0, 1, 0, 2, 0.5, 0.5), units(0.5, 0.5), false))
        .isFalse();
  }

  @Test
  void aNodesBoundsAreTheSumOfItsGroupsWidenedBounds() {
    long[] sound = units(0, 0, 0, 0, 1, 1, 0, 2, 1, 1);
    FleetLimits operators =
        FleetSurvey.of(answer(SURVEY, crossed()), Headcount.ofGateways(AGENTS))
            .plus(FleetSurvey.of(answer(SURVEY, sound), Headcount.ofGateways(AGENTS)))
            .limits();
    SurveyedFleet node =
        SurveyedFleet.read(codec(SURVEY), crossed(), Headcount.ofGateways(AGENTS))
            .plus(SurveyedFleet.read(codec(SURVEY), sound, Headcount.ofGateways(AGENTS)));

    assertThat(node.ranges().leastKw()).containsExactly(operators.leastKw());
    assertThat(node.ranges().mostKw()).containsExactly(operators.mostKw());
  }

  @Test
  void theAuditAndTheOperatorAgreeOnSumsAtTheEdges() {
    Random random = new Random(1);
    Set<List<Boolean>> reached = new HashSet<>();
    for (int trial = 0; trial < 5000; trial++) {
      double kw = random.nextDouble(0.1, 1);
      long[] survey = units(0, 0, kw, kw, kw, kw, 2 * kw, 2 * kw, kw, kw);
      for (int i = 2; i < survey.length; i++) {
        survey[i] += UNIT.nearest(SLACK_KW * random.nextDouble(-1.5, 1.5));
      }
      boolean committed = random.nextBoolean();
      double reachKw = committed ? 1.2 : 3 * SLACK_KW;
      long[] point =
          units(
              kw + random.nextDouble(-reachKw, reachKw), kw + random.nextDouble(-reachKw, reachKw));
      boolean accepted = operatorAccepts(survey, point, committed);

      assertThat(auditAccepts(survey, point, committed)).as("trial " + trial).isEqualTo(accepted);
      reached.add(List.of(committed, accepted));
    }
    assertThat(reached).hasSize(4);
  }
}
