package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.newton.SearchPhase.Asking;
import io.hushgrid.planning.newton.SearchPhase.AtPrices;
import io.hushgrid.planning.newton.SearchPhase.Finding;
import io.hushgrid.planning.newton.SearchPhase.Over;
import io.hushgrid.planning.newton.SearchPhase.Refuted;
import io.hushgrid.planning.newton.SearchPhase.Wants;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks for smoothed schedules until the bounds close, and then has the devices that are not convex
 * commit. It moves between the phases up to the first wave, and {@link Committing} after it:
 *
 * <pre>
 * relaxed  to shortage    there may be no plan
 * shortage to relaxed     nothing shows that there is none
 * relaxed  to ties        the gap has closed
 * either   to committing  a device has a rule, or stores did not confirm the plan as it was
 * </pre>
 */
public final class NewtonPlanner implements Planner {
  private final PricedProblem problem;
  private final Tuning tuning;
  private final Gap gap;
  private final boolean breaksTies;
  private final Consumer<String> trace;
  private final Map<Integer, CurvatureEstimate> estimates = new TreeMap<>();
  private final Map<Integer, PricedTotal> latest = new TreeMap<>();
  private final RelaxedSearch relaxed;
  private final Committing committing;
  private @Nullable ShortageSearch shortage;
  private @Nullable TieSearch ties;

  private Map<Integer, Prices> opening = Map.of();
  private int rounds;
  private int lastRound;

  /**
   * Plans for the surveyed agents of each node.
   *
   * @param waveCount how many waves it takes for every block to commit
   */
  public NewtonPlanner(Grid grid, Terms terms, Map<Integer, FleetSurvey> surveys, int waveCount) {
    this(grid, terms, surveys, waveCount, Tuning.DEFAULT, Trace.LOG::debug);
  }

  NewtonPlanner(
      Grid grid,
      Terms terms,
      Map<Integer, FleetSurvey> surveys,
      int waveCount,
      Tuning tuning,
      Consumer<String> trace) {
    this.tuning = tuning;
    this.trace = trace;
    gap = new Gap(terms.gap());
    Map<Integer, Integer> agents = new TreeMap<>();
    surveys.forEach(
        (node, own) -> {
          agents.put(node, own.size().agents());
          estimates.put(node, new CurvatureEstimate(own, tuning.curvatures()));
        });
    problem =
        new PricedProblem(
            grid,
            FleetSurvey.fleets(surveys, FleetSurvey::limits),
            FleetSurvey.sum(surveys),
            agents,
            tuning,
            terms.offer() != null);
    breaksTies = terms.breaksTies();
    relaxed = new RelaxedSearch(problem, gap);
    committing = new Committing(problem, relaxed, gap, waveCount, terms.protocol().hasCandidates());
  }

  private SearchPhase phase() {
    if (committing.hasBegun()) {
      return committing.phase();
    }
    return shortage != null ? shortage : Objects.requireNonNullElse(ties, relaxed);
  }

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    if (!opening.isEmpty()) {
      return new Step.AskFleet(Map.copyOf(opening));
    }
    Deadline deadline = new Deadline(rounds, tuning.limits().mostRounds(), timeLeft);
    boolean late = deadline.hasPassed();
    SearchPhase asked = phase();
    Finding finding = asked.advance(deadline, log);
    Trace.Standing standing = asked.standing();
    Step step =
        committing.hasGoneBack()
            ? take(committing.after(StopReason.BEST_WITHIN_PATTERNS, deadline, late))
            : follow(finding, deadline, late, log);
    trace.accept(Trace.row(lastRound, standing, finding, step));
    return step;
  }

  private Step follow(Finding finding, Deadline deadline, boolean late, Consumer<CutEvent> log) {
    if (finding instanceof AtPrices at) {
      return ask(at.prices(), Map.of());
    }
    if (finding instanceof Asking asking) {
      return new Step.AskFleet(asking.questions());
    }
    if (finding instanceof Refuted refuted) {
      return new Step.Refute(refuted.shortage());
    }
    if (finding instanceof Over over) {
      return committing.hasBegun()
          ? take(committing.after(over.reason(), deadline, late))
          : conclude(over.reason(), deadline, late, log);
    }
    return switch ((Wants) finding) {
      case SHORTAGE -> {
        if (late) {
          yield noPlan(deadline.reason(), true);
        }
        shortage = new ShortageSearch(problem, relaxed);
        yield ask(shortage.firstPrices(), Map.of());
      }
      case RELAXED -> {
        leaveShortage();
        ties = null;
        relaxed.assumeFeasible();
        yield follow(relaxed.advance(deadline, log), deadline, late, log);
      }
    };
  }

  private void leaveShortage() {
    if (shortage != null) {
      shortage.close();
      shortage = null;
    }
  }

  /** What follows the relaxed phase, or the ties. */
  private Step conclude(
      StopReason reason, Deadline deadline, boolean late, Consumer<CutEvent> log) {
    Optional<Proposal> best = relaxed.convex().best();
    if (best.isEmpty()) {
      return reason == StopReason.NARROW_GAP
          ? take(committing.commit(committing.relaxedPrices(), late))
          : noPlan(reason, late);
    }
    if (breaksTies && ties == null && reason == StopReason.GAP_CLOSED && !late) {
      ties = new TieSearch(problem, relaxed);
      return follow(ties.advance(deadline, log), deadline, false, log);
    }

    if (problem.hasRules()) {
      return take(
          committing.commit(
              Optional.ofNullable(ties)
                  .flatMap(TieSearch::early)
                  .orElseGet(committing::relaxedPrices),
              late));
    }
    return committing.settle(uncommitted().orElseThrow(), reason);
  }

  /** The plan from before any wave. */
  private Optional<Proposal> uncommitted() {
    return relaxed
        .best()
        .map(found -> Optional.ofNullable(ties).flatMap(TieSearch::best).orElse(found));
  }

  @Override
  public void learn(ConfirmedFleet confirmed) {
    if (!committing.hasBegun() && confirmed.isFollowable()) {
      committing.keepUncommitted(
          () ->
              uncommitted()
                  .flatMap(
                      settled ->
                          confirmed
                              .supply(settled.plan())
                              .map(plan -> new Proposal(plan, settled.parts()))));
    }
  }

  private Step take(Committing.Next next) {
    return next instanceof Committing.Commit commit
        ? ask(commit.prices(), commit.waves())
        : ((Committing.Take) next).step();
  }

  @Override
  public void learn(FleetAnswers answers) {
    rounds++;
    lastRound = answers.any().round();
    new RoundReader(
            answers,
            estimates,
            relaxed::learn,
            totals -> committing.learn(lastRound, rounds, totals))
        .read()
        .map(round -> opening.isEmpty() ? round : new PricedRound(lastRound, round.byNode(), true))
        .ifPresent(round -> learnPrices(round, answers.waves()));
    opening = Map.of();
  }

  @Override
  public void openWith(Map<Integer, Prices> useful) {
    opening = useful;
  }

  /** A round shows which phase asked it, so a restarted planner comes to the same one. */
  private void learnPrices(PricedRound round, Map<Integer, List<Wave>> waves) {
    latest.putAll(round.byNode());
    if (committing.hasBegun() || !waves.values().iterator().next().isEmpty()) {
      leaveShortage();
      committing.learn(round, waves);
    } else if (!round.terms().ownCosts()) {
      shortage = shortage == null ? new ShortageSearch(problem, relaxed) : shortage;
      shortage.learn(round);
    } else if (ties != null || (!round.warmStart() && TieSearch.asks(round.terms(), tuning))) {
      ties = ties == null ? new TieSearch(problem, relaxed) : ties;
      ties.learn(round);
    } else {
      if (shortage != null) {
        leaveShortage();
        relaxed.assumeFeasible();
      }
      relaxed.convex().learn(round);
    }
  }

  @Override
  public void recall(CutEvent event) {
    relaxed.recall(event);
    if (committing.hasBegun() && relaxed.convex().master.hasBinaries()) {
      committing.recall(event);
    }
  }

  /**
   * Stores net what they draw against what they give, which can change the total. If that costs
   * more than the gap allows, they commit to their directions.
   */
  @Override
  public Step confirm(
      Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft) {
    boolean late = timeLeft.get().toMillis() <= 0;
    ConvexSearch search = committing.hasBegun() ? committing.search().convex() : relaxed.convex();
    search.solveNodePrices();
    StopReason refusal =
        confirmed.isFollowable() ? StopReason.NOT_AS_SETTLED : StopReason.NOT_FOLLOWED;
    Optional<Step.Adopt> served =
        confirmed
            .serve(settlement.plan(), search.nodePrices(), relaxed.lowerBound())
            .filter(adopt -> confirmed.isFollowable());
    Step step;
    if (served.isPresent()
        && (late || committing.hasBegun() || costsAsSettled(served.get(), settlement))) {
      step = served.get();
    } else {

      step = take(committing.refused(refusal, late));
    }
    trace.accept(Trace.row(lastRound + 1, search.standing("confirming"), new Over(refusal), step));
    return step;
  }

  private boolean costsAsSettled(Step.Adopt adopt, Settlement settlement) {
    double cost = adopt.plan().cost();
    boolean hurried = rounds + tuning.limits().roundsOfWaves() > tuning.limits().usualRounds();
    return adopt.status() == Status.OPTIMAL
        || (hurried && tuning.gaps().beforeWaves().closes(settlement.plan().cost(), cost))
        || cost <= settlement.plan().cost() + tuning.gaps().netting() * gap.at(cost);
  }

  private Step ask(Map<Integer, PricePoint> prices, Map<Integer, List<Wave>> waves) {
    Tuning.Curvatures curvatures = tuning.curvatures();
    boolean narrow =
        waves.isEmpty()
            && shortage == null
            && (committing.hasBegun() || ties == null)
            && rounds < curvatures.narrowRounds()
            && (rounds < 2 || Double.isFinite(phase().standing().decrement()))
            && problem.survey().size().members() >= curvatures.narrowAgents() * prices.size();
    Map<Integer, Question> questions = new TreeMap<>();
    prices.forEach(
        (node, at) -> {
          Prices wide = CurvatureUnits.wide(at, problem.fleet().at(node));
          PricedTotal last = latest.get(node);
          questions.put(
              node,
              narrow && last != null
                  ? CurvatureUnits.narrowed(wide, last, curvatures.headroom())
                  : wide);
        });
    return new Step.AskFleet(questions, waves);
  }

  @Override
  public Map<Integer, Prices> usefulPrices() {
    Map<Integer, Prices> useful = new TreeMap<>();
    relaxed
        .warmStart()
        .forEach((node, at) -> useful.put(node, CurvatureUnits.wide(at, problem.fleet().at(node))));
    return useful;
  }

  private Step noPlan(StopReason reason, boolean late) {
    return Step.Fail.noPlan(late && rounds < tuning.limits().mostRounds(), rounds, reason);
  }

  @Override
  public void close() {
    leaveShortage();
    committing.close();
    relaxed.convex().close();
  }
}
