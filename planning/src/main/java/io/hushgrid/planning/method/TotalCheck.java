package io.hushgrid.planning.method;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.PointsCodec;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.ProjectionCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SupportCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.query.WindowsCodec;
import io.hushgrid.protocol.query.WindowsCodec.Window;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Checks a group's total against its survey. What no fleet could give is an {@link
 * ImpossibleTotalsException}, and what only shows a faulty member is a {@link GroupFault}.
 *
 * @param committed Whether a wave stands, under which a target may have given way.
 */
record TotalCheck(FleetSurvey survey, Answer answer, boolean committed)
    implements QuestionCodec.Cases<Optional<GroupFault>> {
  private static final String FALSE_SUPPORT = "a support value lies outside the fleet's own bounds";

  Optional<GroupFault> run() {
    FleetLimits box = survey.limits();
    for (int i = 0; i < answer.codec().totals(); i++) {
      requireWithin(
          box.leastKw(), box.mostKw(), box.leastTotal(), box.mostTotal(), answer.pointKw(i));
    }
    return answer.codec().match(this);
  }

  void requireWithin(
      double[] leastKw, double[] mostKw, double leastTotal, double mostTotal, double[] kw) {
    double slackKw = slackKw();
    require(
        IntStream.range(0, kw.length).allMatch(t -> within(kw[t], leastKw[t], mostKw[t], slackKw))
            && within(Arrays.stream(kw).sum(), leastTotal, mostTotal, slackKw * kw.length),
        "a point lies outside the fleet's own bounds");
  }

  @Override
  public Optional<GroupFault> survey(SurveyCodec codec) {
    return Optional.empty();
  }

  @Override
  public Optional<GroupFault> points(PointsCodec codec) {
    return Optional.empty();
  }

  @Override
  public Optional<GroupFault> support(SupportCodec codec) {
    FleetLimits box = survey.limits();
    for (Cut cut : answer.supportCuts()) {
      double[] corner = new double[cut.normal().length];
      Arrays.setAll(corner, t -> cut.normal()[t] > 0 ? box.mostKw()[t] : box.leastKw()[t]);
      double least = CutPool.excess(cut, survey.earliest().mostKw());
      require(
          within(0, least, CutPool.excess(cut, corner), slackKw() * corner.length), FALSE_SUPPORT);
    }
    return Optional.empty();
  }

  @Override
  public Optional<GroupFault> projection(ProjectionCodec codec) {
    long moved = codec.moved(answer.entries());
    require(moved >= 0 && moved <= survey.size().mostAgents(), "more agents moved than there are");
    return Optional.empty();
  }

  @Override
  public Optional<GroupFault> prices(PricesCodec codec) {
    PricePoint at = codec.question().at();
    PricesCodec.Amounts amounts = codec.amounts(answer.entries());
    FleetLimits earliest = survey.earliest();
    double bound = amounts.lowerBound();
    require(
        bound <= worth(at, answer.pointKw(0), amounts.ownCost())
            && (committed || bound <= worth(at, earliest.mostKw(), earliest.leastCost())),
        "a bound on the cost lies above one of the fleet's own points");
    return CurvatureCheck.isPossible(answer, codec, survey)
        ? Optional.empty()
        : Optional.of(GroupFault.FALSE_CURVATURE);
  }

  @Override
  public Optional<GroupFault> windows(WindowsCodec codec) {
    double[] boundsKw = codec.boundsKw(answer.entries(), answer.unit());
    double slackKw = survey.roundingKw() * codec.periods();
    for (int last = 0; last < codec.periods(); last++) {
      double earliestKw = 0;
      for (int first = last; first >= 0; first--) {
        earliestKw += survey.earliest().mostKw()[first];
        double leastKw = -boundsKw[new Window(first, last, -1).index()];
        double mostKw = boundsKw[new Window(first, last, 1).index()];
        require(within(earliestKw, leastKw, mostKw, slackKw), FALSE_SUPPORT);
      }
    }
    return Optional.empty();
  }

  /** Some of the devices move, and so each change leads to a point of the fleet's. */
  @Override
  public Optional<GroupFault> candidates(CandidatesCodec codec) {
    FleetLimits box = survey.limits();
    double[] heldKw = answer.pointKw(0);
    for (int i = 1; i < codec.points(); i++) {
      double[] kw = answer.pointKw(i);
      Arrays.setAll(kw, t -> kw[t] + heldKw[t]);
      requireWithin(box.leastKw(), box.mostKw(), box.leastTotal(), box.mostTotal(), kw);
    }
    return Optional.empty();
  }

  @Override
  public Optional<GroupFault> drawn(DrawnCodec codec) {
    return Optional.empty();
  }

  /** A device can follow any mix of schedules within the pattern that it has committed to. */
  @Override
  public Optional<GroupFault> confirmation(ConfirmationCodec codec) {
    return committed && codec.read(answer.entries(), answer.unit()).unfollowable() != 0
        ? Optional.of(GroupFault.CANNOT_FOLLOW)
        : Optional.empty();
  }

  /** What a point costs at some prices, rounded up. */
  private double worth(PricePoint at, double[] kw, double ownCost) {
    double cost =
        (at.ownCosts() ? ownCost : 0)
            + FleetSurvey.TOLERANCE * (survey.size().mostAgents() + Math.abs(ownCost));
    double roundingKw = survey.roundingKw();
    for (int t = 0; t < kw.length; t++) {
      cost += at.prices()[t] * kw[t] + Math.abs(at.prices()[t]) * roundingKw;
    }
    return cost;
  }

  private double slackKw() {
    return survey.roundingKw() + (committed ? survey.limits().peakKw() : 0);
  }

  private static boolean within(double value, double least, double most, double slack) {
    return value >= least - slack && value <= most + slack;
  }

  void require(boolean holds, String detail) {
    if (!holds) {
      throw new ImpossibleTotalsException(answer.round(), detail);
    }
  }
}
