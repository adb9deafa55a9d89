package io.hushgrid.planning.apm;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.Shortages;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.ProjectionCodec;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's optimal disaggregation: solve the master problem, project until the agents settle,
 * and either adopt its solution or cut it off.
 */
public final class ApmPlanner implements Planner {
  /**
   * The paper's threshold on nu, as a multiple of epsCvg. Cut values are exact, so any multiple is
   * safe.
   */
  private static final double THRESHOLD = 1.5;

  /** Once moves are as small as rounding, the mismatch must halve within this many projections. */
  private static final int PATIENCE = 5000;

  private static final Duration LEAST_SOLVE = Duration.ofSeconds(1);

  private final Grid grid;
  private final Terms terms;
  private final Gap gap;
  private final FleetSurvey survey;
  private final CutPool pool = new CutPool();
  private final Master master;

  /** The paper's p. */
  private @Nullable Plan proposal;

  private double lowerBound = Double.NEGATIVE_INFINITY;

  /** The paper's S, the sum of the agents' iterates, which start at 0. */
  private double[] iteratesKw;

  private double epsCvg;
  private int projectedIn;
  private boolean settled;
  private int lastGainIn;
  private double mismatchAtGainKw;

  /** The cut that the last round gave, if it was asked for one. */
  private @Nullable Cut offered;

  /** Plans for a surveyed cohort, by whichever of the paper's methods the terms name. */
  public ApmPlanner(Grid grid, Terms terms, FleetSurvey survey) {
    this.grid = grid;
    this.terms = terms;
    this.gap = new Gap(terms.gap());
    this.survey = survey;
    this.master = new Master(grid, NodeFleets.atRoot(survey.limits()), pool);
    this.iteratesKw = new double[grid.horizon().periods()];
  }

  @Override
  public void learn(FleetAnswers answers) {
    Answer answer = answers.at(0);
    offered = answer.supportCuts().stream().findFirst().orElse(null);
    if (answer.question().stage() == Question.Stage.ITERATION) {
      ProjectionCodec projection = (ProjectionCodec) answer.codec();
      iteratesKw = answer.pointKw(0);
      settled = projection.moved(answer.entries()) == 0;
      epsCvg = projection.question().epsCvg();
      projectedIn = answer.round();
    }
  }

  @Override
  public void recall(CutEvent event) {
    if (event instanceof CutsAdded added) {
      added.cuts().forEach(pool::add);
      master.keep(added.cuts());
    } else if (event instanceof MasterSolved solved) {
      proposal = solved.plan();
      lowerBound =
          Math.max(lowerBound, Objects.requireNonNullElse(solved.lowerBound(), lowerBound));
    }
  }

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    if (terms.method() == Method.APM && survey.outsideForm() > 0) {
      return new Step.Fail(
          survey.outsideForm()
              + " of the devices lack the paper's form (power bounds and one fixed energy), which apm needs; use --method apm-polyhedral or --method chain",
          StopReason.UNSUITED_DEVICES);
    }
    if (proposal == null) {
      return propose(timeLeft.get(), log);
    }
    double[] shiftKw = shift(proposal);
    double mismatchKw = Arrays.stream(shiftKw).map(Math::abs).sum();
    if (mismatchKw <= terms.epsDis()) {
      Status status = gap.status(lowerBound, proposal.cost());
      return new Step.Settle(
          proposal, Map.of(0, new LastIterate(projectedIn)), status, StopReason.CONVERGED);
    }
    if (timeLeft.get().toMillis() <= 0) {
      return stopped(StopReason.TIME_LIMIT, "the time limit passed", mismatchKw);
    }
    if (offered != null
        && CutPool.excess(offered, proposal.aggregateKw()) > Master.BREACH * master.unitKw()) {
      CutsAdded added = new CutsAdded(List.of(offered));
      recall(added);
      log.accept(added);
      return propose(timeLeft.get(), log);
    }
    if (isStuck(mismatchKw)) {
      return stopped(StopReason.STALLED, "the projections stopped gaining", mismatchKw);
    }
    if (!settled) {
      return project(shiftKw, epsCvg);
    }
    Optional<Step> cut =
        offered == null ? askForCut(shiftKw).map(Step.AskFleet::new) : Optional.empty();
    return cut.orElseGet(() -> project(shiftKw, Math.max(epsCvg / 2, Double.MIN_NORMAL)));
  }

  /**
   * A polyhedral cut needs nu's direction to be exact, and rounding blurs it when nu is tiny beside
   * the fleet.
   */
  private boolean isStuck(double mismatchKw) {
    double roundingKw = survey.unitsKw() / survey.size().mostAgents() * 4 * iteratesKw.length;
    if (epsCvg > roundingKw || mismatchKw < mismatchAtGainKw / 2 || lastGainIn == 0) {
      lastGainIn = projectedIn;
      mismatchAtGainKw = mismatchKw;
    }
    return projectedIn - lastGainIn > PATIENCE;
  }

  private Step propose(Duration timeLeft, Consumer<CutEvent> log) {
    MasterSolved solved = master.solveFully(gap, Collections.max(List.of(timeLeft, LEAST_SOLVE)));
    recall(solved);
    log.accept(solved);
    if (solved.infeasible()) {
      return refute();
    }
    return proposal == null
        ? new Step.Fail(
            "the time limit passed before the master problem had a solution", StopReason.NO_CHOICE)
        : project(shift(proposal), terms.epsCvg());
  }

  /** Measures the shortage by the cuts in hand, with no further round. */
  private Step refute() {
    NodeFleets fleet = NodeFleets.atRoot(survey.limits());
    try (Master elastic = new Master(Grids.elastic(grid, fleet), fleet, pool)) {
      Priced least =
          elastic
              .solveLinear(null, gap)
              .orElseThrow(
                  () ->
                      new ImpossibleTotalsException(projectedIn, "the cuts contradict each other"));
      return new Step.Refute(Shortages.of(grid, least, least.plan()));
    }
  }

  /** The paper's nu: each agent's equal part of what the iterates miss. */
  private double[] shift(Plan plan) {
    return IntStream.range(0, iteratesKw.length)
        .mapToDouble(t -> (plan.aggregateKw()[t] - iteratesKw[t]) / survey.size().agents())
        .toArray();
  }

  private Optional<Question> askForCut(double[] shiftKw) {
    if (terms.method() == Method.APM_POLYHEDRAL) {
      return Optional.of(new SupportValue(Direction.pack(List.of(Direction.along(shiftKw)))));
    }
    int[] periods =
        IntStream.range(0, shiftKw.length).filter(t -> shiftKw[t] > THRESHOLD * epsCvg).toArray();
    return periods.length == 0 ? Optional.empty() : Optional.of(new SubsetTotal(periods));
  }

  private static Step project(double[] shiftKw, double epsCvg) {
    return new Step.AskFleet(new Projection(shiftKw, epsCvg));
  }

  private Step stopped(StopReason reason, String why, double mismatchKw) {
    return new Step.Fail(
        String.format(
            Locale.ROOT,
            "%s with each agent's share still %.3g kW from the plan, above eps-dis %.3g; this method has no plan until it ends, so allow more time or a larger eps-dis, or use --method chain",
            why,
            mismatchKw,
            terms.epsDis()),
        reason);
  }

  @Override
  public Step confirm(
      Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft) {
    return confirmed.adopt(settlement, survey.size().agents() * terms.epsDis());
  }

  @Override
  public void close() {
    master.close();
  }
}
