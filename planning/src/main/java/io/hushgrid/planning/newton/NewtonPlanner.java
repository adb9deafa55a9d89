package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.newton.SearchPhase.Finding;
import io.hushgrid.planning.newton.SearchPhase.Over;
import io.hushgrid.planning.newton.SearchPhase.Refuted;
import io.hushgrid.planning.newton.SearchPhase.Wants;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import io.hushgrid.schemas.message.Windows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Asks for smoothed schedules until the bounds close, and then has the devices that are not convex
 * commit, wave by wave. It alone moves between the phases:
 *
 * <pre>
 * relaxed   to shortage    there may be no plan
 * shortage  to relaxed     nothing shows that there is none
 * relaxed   to committed   the first wave stands
 * committed to committed   the next wave stands, or another attempt at the first
 * </pre>
 */
public final class NewtonPlanner implements Planner {
  private static final String NO_PATTERNS =
      "the devices found no patterns that keep both their own rules and the grid's limits, in "
          + Waves.MOST_ATTEMPTS
          + " attempts; give the limits a price with overloadPricePerKwh";

  private static final String NOT_FOLLOWED =
      "not every agent confirmed its schedule, after "
          + Waves.MOST_ATTEMPTS
          + " attempts at patterns";

  private final PricedProblem problem;
  private final Tuning tuning;
  private final Gap gap;
  private final int waveCount;
  private final Consumer<String> trace;
  private final Map<Integer, CurvatureEstimate> estimates = new TreeMap<>();
  private final Map<Integer, PricedTotal> latest = new TreeMap<>();
  private final RelaxedSearch relaxed;
  private SearchPhase phase;
  private List<Wave> waves = List.of();
  private int rounds;
  private int lastRound;

  /**
   * Plans for the surveyed agents of each node.
   *
   * @param waveCount how many waves it takes for every block to commit
   */
  public NewtonPlanner(Grid grid, Gap gap, Map<Integer, FleetSurvey> surveys, int waveCount) {
    this(grid, gap, surveys, waveCount, Tuning.DEFAULT, Trace.LOG::debug);
  }

  NewtonPlanner(
      Grid grid,
      Gap gap,
      Map<Integer, FleetSurvey> surveys,
      int waveCount,
      Tuning tuning,
      Consumer<String> trace) {
    this.gap = gap;
    this.waveCount = waveCount;
    this.tuning = tuning;
    this.trace = trace;
    problem =
        new PricedProblem(
            grid,
            FleetSurvey.fleets(surveys, FleetSurvey::limits),
            FleetSurvey.sum(surveys),
            tuning);
    surveys.forEach(
        (node, own) -> estimates.put(node, new CurvatureEstimate(own, tuning.curvatures())));
    relaxed = new RelaxedSearch(problem, gap);
    phase = relaxed;
  }

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Deadline deadline = new Deadline(rounds, tuning.limits().mostRounds(), timeLeft);
    boolean late = deadline.hasPassed();
    SearchPhase asked = phase;
    String name = asked.name();
    Finding finding = asked.advance(deadline, log);
    Step step = follow(finding, deadline, late, log);
    trace.accept(Trace.row(lastRound, name, asked.convex(), finding, step));
    return step;
  }

  private Step follow(Finding finding, Deadline deadline, boolean late, Consumer<CutEvent> log) {
    if (finding instanceof Refuted refuted) {
      return new Step.Refute(refuted.shortage());
    }
    if (finding instanceof Over over) {
      return conclude(over.reason(), late);
    }
    return switch ((Wants) finding) {
      case PRICES -> askPrices();
      case WINDOWS ->
          new Step.AskFleet(
              problem.fleet().nodes().stream()
                  .collect(Collectors.toMap(node -> node, node -> new Windows())));
      case SHORTAGE -> {
        if (late) {
          yield noPlan(deadline.reason(), true);
        }
        enter(new ShortageSearch(problem, relaxed));
        yield askPrices();
      }
      case RELAXED -> {
        enter(relaxed);
        relaxed.assumeFeasible();
        yield follow(relaxed.advance(deadline, log), deadline, late, log);
      }
    };
  }

  /** What follows the relaxed or a committed phase. */
  private Step conclude(StopReason reason, boolean late) {
    Optional<KnownSchedules.Mixed> best = phase.convex().best();
    if (best.isEmpty()) {
      return hasCommitted() ? attemptAgain(reason, late) : noPlan(reason, late);
    }
    if (!hasCommitted() && problem.hasRules()) {
      return commit(0, late);
    }
    if (hasCommitted() && waves.size() < waveCount) {
      Map<Integer, PricePoint> prices = phase.convex().path().current().prices();
      return ask(prices, wavesAt(prices, waves.get(0).attempt(), 1));
    }
    Status status = gap.status(relaxed.lowerBound(), best.get().plan().cost());
    return new Step.Settle(best.get().plan(), best.get().parts(), status, reason);
  }

  /** The relaxed search lasts, since it alone gives the run's lower bound. */
  private void enter(SearchPhase next) {
    if (phase != relaxed) {
      phase.convex().close();
    }
    phase = next;
  }

  @Override
  public void learn(FleetAnswers answers) {
    rounds++;
    lastRound = answers.any().round();
    List<Wave> standing = answers.waves().values().iterator().next();
    new RoundReader(answers, estimates, relaxed::learn)
        .read()
        .ifPresent(round -> learnPrices(round, standing));
  }

  /** A round shows which phase asked it, so a restarted planner comes to the same one. */
  private void learnPrices(PricedRound round, List<Wave> standing) {
    if (!standing.isEmpty()
        && (standing.size() != waves.size()
            || standing.get(0).attempt() != waves.get(0).attempt())) {
      enter(new CommittedSearch(problem, relaxed, gap, standing.size() >= waveCount));
    } else if (phase == relaxed && !round.terms().ownCosts()) {
      enter(new ShortageSearch(problem, relaxed));
    }
    waves = standing;
    latest.putAll(round.byNode());
    phase.learn(round);
  }

  @Override
  public void recall(CutEvent event) {
    relaxed.recall(event);
    if (hasCommitted() && event instanceof MasterSolved solved && solved.plan() != null) {
      phase.convex().hold(solved.plan(), 0);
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
    ConvexSearch search = hasCommitted() ? phase.convex() : relaxed.convex();
    search.solveNodePrices();
    StopReason refusal =
        confirmed.isFollowable() ? StopReason.NOT_AS_SETTLED : StopReason.NOT_FOLLOWED;
    Optional<Step.Adopt> served =
        confirmed
            .serve(settlement.plan(), search.nodePrices(), relaxed.lowerBound())
            .filter(adopt -> confirmed.isFollowable())
            .filter(adopt -> late || hasCommitted() || costsAsSettled(adopt, settlement));
    Step step = served.isPresent() ? served.get() : attemptAgain(refusal, late);
    trace.accept(Trace.row(lastRound + 1, "confirming", search, new Over(refusal), step));
    return step;
  }

  private boolean costsAsSettled(Step.Adopt adopt, Settlement settlement) {
    double cost = adopt.plan().cost();
    return adopt.status() == Status.OPTIMAL
        || cost <= settlement.plan().cost() + tuning.gaps().netting() * gap.at(cost);
  }

  /**
   * Wave 0 commits, or every wave at once if time is short. A small fleet takes its best patterns,
   * which needs the latest prices.
   */
  private Step commit(int attempt, boolean late) {
    Map<Integer, PricePoint> around = relaxed.convex().path().current().prices();
    return ask(
        relaxed.pricesLeaving(tuning.gaps().betweenWaves()),
        late && waveCount > 1 ? wavesAt(around, attempt, 0, 1) : wavesAt(around, attempt, 0));
  }

  private Step attemptAgain(StopReason reason, boolean late) {
    int attempt = hasCommitted() ? waves.get(0).attempt() + 1 : 0;
    return attempt < Waves.MOST_ATTEMPTS
        ? commit(attempt, late)
        : new Step.Fail(reason == StopReason.NOT_FOLLOWED ? NOT_FOLLOWED : NO_PATTERNS, reason);
  }

  private static Map<Integer, List<Wave>> wavesAt(
      Map<Integer, PricePoint> prices, int attempt, int... indices) {
    Map<Integer, List<Wave>> byNode = new TreeMap<>();
    prices.forEach(
        (node, at) ->
            byNode.put(
                node, IntStream.of(indices).mapToObj(i -> new Wave(i, attempt, at)).toList()));
    return byNode;
  }

  private Step askPrices() {
    return ask(phase.convex().stepTowards(phase.aim()), Map.of());
  }

  private Step ask(Map<Integer, PricePoint> prices, Map<Integer, List<Wave>> committing) {
    Tuning.Curvatures curvatures = tuning.curvatures();
    boolean narrow =
        committing.isEmpty()
            && !(phase instanceof ShortageSearch)
            && rounds < curvatures.narrowRounds()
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
    return new Step.AskFleet(questions, committing);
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

  private boolean hasCommitted() {
    return phase instanceof CommittedSearch;
  }

  @Override
  public void close() {
    enter(relaxed);
    relaxed.convex().close();
  }
}
