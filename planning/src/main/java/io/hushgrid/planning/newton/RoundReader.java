package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.WindowCuts;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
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
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Reads one round for this method, and gives its answers to prices, if it has any.
 *
 * @param estimates Each node's estimate, which is shown its schedule.
 * @param windowCuts Takes each node's answer to windows.
 * @param candidates Takes the nodes' answers to candidates.
 */
record RoundReader(
    FleetAnswers answers,
    Map<Integer, CurvatureEstimate> estimates,
    Consumer<WindowCuts> windowCuts,
    Consumer<Map<Integer, CandidateTotal>> candidates)
    implements QuestionCodec.Cases<Optional<PricedRound>> {
  Optional<PricedRound> read() {
    return answers.any().codec().match(this);
  }

  @Override
  public Optional<PricedRound> prices(PricesCodec codec) {
    Map<Integer, PricedTotal> byNode = new TreeMap<>();
    answers
        .byNode()
        .forEach(
            (node, groups) ->
                byNode.put(node, PricedTotal.read(groups, requireNonNull(estimates.get(node)))));
    return Optional.of(new PricedRound(answers.any().round(), byNode, codec.question().survey()));
  }

  @Override
  public Optional<PricedRound> drawn(DrawnCodec codec) {
    return Optional.empty();
  }

  @Override
  public Optional<PricedRound> windows(WindowsCodec codec) {
    for (List<Answer> groups : answers.byNode().values()) {
      double[] boundsKw = new double[codec.length()];
      for (Answer group : groups) {
        double[] own = codec.boundsKw(group.entries(), group.unit());
        Arrays.setAll(boundsKw, i -> boundsKw[i] + own[i]);
      }
      Answer first = groups.get(0);
      windowCuts.accept(new WindowCuts(first.round(), first.node(), codec.periods(), boundsKw));
    }
    return Optional.empty();
  }

  @Override
  public Optional<PricedRound> candidates(CandidatesCodec codec) {
    Map<Integer, CandidateTotal> byNode = new TreeMap<>();
    answers.byNode().forEach((node, groups) -> byNode.put(node, CandidateTotal.read(groups)));
    candidates.accept(byNode);
    return Optional.empty();
  }

  /** The planner was made from it. */
  @Override
  public Optional<PricedRound> survey(SurveyCodec codec) {
    return Optional.empty();
  }

  @Override
  public Optional<PricedRound> points(PointsCodec codec) {
    throw neverAsked();
  }

  @Override
  public Optional<PricedRound> support(SupportCodec codec) {
    throw neverAsked();
  }

  @Override
  public Optional<PricedRound> projection(ProjectionCodec codec) {
    throw neverAsked();
  }

  @Override
  public Optional<PricedRound> confirmation(ConfirmationCodec codec) {
    throw neverAsked();
  }

  private IllegalStateException neverAsked() {
    return new IllegalStateException("newton's search never asked round " + answers.any().round());
  }
}
