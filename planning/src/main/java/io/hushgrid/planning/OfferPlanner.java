package io.hushgrid.planning;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.OfferStep;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prices an offer with one cohort: a search for the free plan, one for the most that can be had,
 * and one for each step. None is settled, and each goes on from the sums before it.
 */
final class OfferPlanner implements Planner {
  /** The most that can be had is found to this fraction of the flow's range. */
  private static final double MOST_GAP = 1e-5;

  private final Grid grid;
  private final NodeFleets fleet;
  private final Terms terms;
  private final OfferAsked asked;
  private final BiFunction<Grid, Terms, Planner> planners;
  private final List<FleetAnswers> rounds = new ArrayList<>();
  private final List<OfferStep> steps = new ArrayList<>();
  private final Deque<Double> stepsLeft = new ArrayDeque<>();
  private Planner search;
  private Map<Integer, Prices> usefulPrices = Map.of();
  private @Nullable OfferStep free;
  private double mostKw = Double.NaN;
  private @Nullable Double lowerBound;
  private boolean awaitsRound = true;
  private boolean restarted;

  OfferPlanner(
      Grid grid, NodeFleets fleet, Terms terms, BiFunction<Grid, Terms, Planner> planners) {
    this.grid = grid;
    this.fleet = fleet;
    this.terms = terms;
    this.planners = planners;
    asked = requireNonNull(terms.offer());
    search = planners.apply(grid, terms);
  }

  @Override
  public void learn(FleetAnswers answers) {
    restarted |= !awaitsRound;
    awaitsRound = false;
    if (!restarted) {
      rounds.add(answers);
      search.learn(answers);
    }
  }

  /** Only its cuts are logged, and they do not tell which search had asked a round. */
  @Override
  public void recall(CutEvent event) {}

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    if (restarted) {
      return new Step.Fail("the operator restarted during the offer; ask for it again");
    }
    Step step = search.next(timeLeft, event -> note(event, log));
    while (step instanceof Step.Settle settle) {
      take(settle.plan());
      if (!beginNext()) {
        return new Step.Offer(new OfferCurve(requireNonNull(free), mostKw, List.copyOf(steps)));
      }
      step = search.next(timeLeft, event -> note(event, log));
    }
    awaitsRound = true;
    return step;
  }

  private void note(CutEvent event, Consumer<CutEvent> log) {
    if (event instanceof CutsAdded) {
      log.accept(event);
    } else if (event instanceof MasterSolved solved && solved.lowerBound() != null) {
      lowerBound =
          lowerBound == null ? solved.lowerBound() : Math.max(lowerBound, solved.lowerBound());
    }
  }

  private void take(Plan plan) {
    double[] flowKw = plan.flowKwAt(asked.node());
    Double bound = lowerBound == null ? null : (Double) Math.min(lowerBound, plan.cost());
    if (free != null && Double.isNaN(mostKw)) {
      mostKw = asked.reachedKw(flowKw, free.flowKw());
      stepsLeft.addAll(asked.stepsKw());
      // Rounded down, so that the last is within reach.
      IntStream.rangeClosed(1, asked.evenSteps())
          .mapToDouble(k -> Math.floor(100 * mostKw * k / asked.evenSteps()) / 100)
          .filter(kw -> kw > 0)
          .distinct()
          .forEach(stepsLeft::add);
      return;
    }
    usefulPrices = search.usefulPrices();
    if (free == null) {
      free = new OfferStep(0, plan.cost(), bound, flowKw);
    } else {
      double kw = stepsLeft.remove();
      steps.add(holds(flowKw, kw) ? new OfferStep(kw, plan.cost(), bound, flowKw) : without(kw));
    }
  }

  /** Says whether any search is left. */
  private boolean beginNext() {
    OfferStep first = requireNonNull(free);
    OfferGrids grids = new OfferGrids(grid, fleet, asked, first.flowKw());
    // No later plan is a baseline, so none needs its ties broken.
    Terms later =
        terms.forOffer(
            new OfferAsked(
                asked.node(), asked.first(), asked.periods(), asked.up(), 0.0, List.of(), 0));
    if (Double.isNaN(mostKw)) {
      begin(grids.stretching(), later.withGap(MOST_GAP));
      return true;
    }
    while (!stepsLeft.isEmpty()) {
      double kw = stepsLeft.getFirst();
      if (holds(first.flowKw(), kw)) {
        steps.add(
            new OfferStep(stepsLeft.remove(), first.cost(), first.lowerBound(), first.flowKw()));
      } else if (kw > mostKw + OfferAsked.HELD_KW) {
        steps.add(without(stepsLeft.remove()));
      } else {
        begin(grids.holding(kw), later);
        search.openWith(usefulPrices);
        return true;
      }
    }
    return false;
  }

  private void begin(Grid changed, Terms own) {
    search.close();
    search = planners.apply(changed, own);
    lowerBound = null;
    rounds.stream()
        .skip(1)
        .forEach(round -> round.byNode().keySet().forEach(node -> search.inherit(round.at(node))));
    search.learn(rounds.get(0));
  }

  private boolean holds(double[] flowKw, double stepKw) {
    return asked.reachedKw(flowKw, requireNonNull(free).flowKw()) >= stepKw - OfferAsked.HELD_KW;
  }

  private static OfferStep without(double kw) {
    return new OfferStep(kw, null, null, new double[0]);
  }

  @Override
  public Step confirm(
      Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft) {
    throw new IllegalStateException("an offer settles nothing");
  }

  @Override
  public void close() {
    search.close();
  }
}
