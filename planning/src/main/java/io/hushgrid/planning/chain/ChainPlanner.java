package io.hushgrid.planning.chain;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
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
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks for batches of extreme points until the bounds close; or, if no plan exists, until it knows
 * by how much.
 */
public final class ChainPlanner implements Planner {
  /**
   * The search gives up proving optimality after this many rounds, and settles the best plan in
   * hand.
   */
  private static final int MAX_ROUNDS = 600;

  private static final int PATIENT_ROUNDS = 30;

  /** The most rounds that go into ties, once the gap has closed. */
  private static final int MAX_TIE_ROUNDS = 8;

  /**
   * Few cuts can make it seem cheaper to let cars go short than to start a generator. So with
   * binaries, that must outlast this many rounds.
   */
  private static final int SHORT_ROUNDS_WITH_BINARIES = 2;

  private static final int MAX_SHORTAGE_ROUNDS = 12;
  private static final Gap SHORTAGE_GAP = new Gap(1e-4);

  /** Rounding never lifts the bound this far above a plan. */
  private static final Gap CONTRADICTION = new Gap(1e-4);

  private static final Gap NODE_PRICES_ERROR = new Gap(1e-6);

  private final Grid grid;
  private final Gap gap;
  private final boolean breaksTies;
  private final NodeFleets fleet;
  private final Map<Integer, KnownPoints> points = new TreeMap<>();
  private final CutPool pool = new CutPool();
  private final Search cost;

  /** The search that follows once the cuts allow no plan. */
  private @Nullable Search shortage;

  /** The search that follows once the gap has closed. */
  private @Nullable Ties ties;

  private int rounds;
  private int tieRounds;
  private int shortRounds;
  private int lastRound;
  private int shortageRounds;

  /** Plans for the surveyed agents of each node. */
  public ChainPlanner(Grid grid, Terms terms, Map<Integer, FleetSurvey> surveys) {
    this.grid = grid;
    NodeFleets surveyed = FleetSurvey.fleets(surveys, FleetSurvey::limits);
    boolean mayGoShort = grid.shortfallPricePerKwh() != null;
    this.fleet = mayGoShort ? surveyed : surveyed.withoutOwnCosts();
    surveys.forEach(
        (node, survey) -> {
          FleetLimits limits = mayGoShort ? survey.limitsInFull() : survey.limits();
          points.put(
              node, survey.outsideForm() == 0 ? new PrefixGraph(limits) : new PointList(limits));
        });
    this.gap = new Gap(terms.gap());
    breaksTies = terms.breaksTies();
    this.cost = new Search(grid, fleet, points, pool, gap);
  }

  @Override
  public void learn(FleetAnswers answers) {
    points.forEach((node, known) -> known.learn(answers.at(node), pool));
    rounds++;
    lastRound = answers.any().round();
  }

  @Override
  public void inherit(Answer earlier) {
    requireNonNull(points.get(earlier.node())).learn(earlier, pool);
  }

  @Override
  public void recall(CutEvent event) {
    cost.recall(event);
    if (event instanceof MasterSolved solved && solved.infeasible()) {
      beginShortageSearch();
    }
  }

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    if (shortage != null) {
      return measure(shortage, timeLeft, log);
    }
    return ties == null
        ? follow(cost.advance(timeLeft, log), timeLeft, log)
        : breakTies(ties, timeLeft);
  }

  /**
   * The same on a grid that prices shortfalls. Its bounds allow for them, and its plans have none.
   * So it gives nothing once cars should go short, or if it has no plan.
   */
  public Optional<Step> nextInFull(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    if (ties != null) {
      return Optional.of(breakTies(ties, timeLeft));
    }
    Search.Standing standing = cost.advance(timeLeft, log);
    shortRounds = standing instanceof Search.Open open && open.goesShort() ? shortRounds + 1 : 0;
    // A restart loses that count, so a long search hands over at once.
    if (shortRounds
            > (cost.master().hasBinaries() && rounds < PATIENT_ROUNDS
                ? SHORT_ROUNDS_WITH_BINARIES
                : 0)
        || (standing instanceof Search.Over && cost.best().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(follow(standing, timeLeft, log))
        .filter(step -> !(step instanceof Step.Fail));
  }

  /** The best plan so far, as the settlement of a search that has stopped for this reason. */
  public Optional<Step.Settle> inHand(StopReason reason) {
    cost.restoreMix();
    return cost.best().map(plan -> settle(plan, cost.bestMix(), reason));
  }

  private Step follow(
      Search.Standing standing, Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    StopReason reason =
        standing instanceof Search.Over over ? over.reason() : StopReason.ROUND_LIMIT;
    Plan best = cost.best().orElse(null);
    if (best != null
        && (reason == StopReason.INFEASIBLE
            || cost.lowerBound() > best.cost() + CONTRADICTION.at(best.cost()))) {
      throw new ImpossibleTotalsException(
          lastRound, "a cut rules out a total that the fleet had offered");
    }
    if (standing instanceof Search.Open open && rounds < MAX_ROUNDS) {
      return ask(open);
    }
    if (reason == StopReason.INFEASIBLE) {
      return measure(beginShortageSearch(), timeLeft, log);
    }
    if (breaksTies && reason == StopReason.GAP_CLOSED) {
      ties = new Ties(grid, fleet, points, cost, gap);
      return breakTies(ties, timeLeft);
    }
    if (best != null) {
      return settle(best, cost.bestMix(), reason);
    }
    return new Step.Fail(
        timeLeft.get().toMillis() <= 0
            ? "the time limit passed before any plan was found; allow more time"
            : "no plan was found in " + rounds + " rounds, nor a proof that none exists",
        reason);
  }

  private Step breakTies(Ties among, Supplier<Duration> timeLeft) {
    Optional<Search.Open> open = among.advance(timeLeft.get());
    return open.isPresent() && tieRounds++ < MAX_TIE_ROUNDS && timeLeft.get().toMillis() > 0
        ? ask(open.get())
        : settle(among.plan(), among.routes(), StopReason.GAP_CLOSED);
  }

  private Step.Settle settle(Plan plan, Map<Integer, List<Route>> mix, StopReason reason) {
    Map<Integer, Disaggregation> parts =
        eachNode((node, known) -> known.disaggregation(requireNonNull(mix.get(node))));
    return new Step.Settle(plan, parts, gap.status(cost.lowerBound(), plan.cost()), reason);
  }

  private Search beginShortageSearch() {
    shortage = new Search(Grids.elastic(grid, fleet), fleet, points, pool, SHORTAGE_GAP);
    return shortage;
  }

  /** The elastic grid's bounds and plans are not the run's, so only its cuts are logged. */
  private Step measure(Search elastic, Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Search.Standing standing =
        elastic.advance(
            timeLeft,
            event -> {
              if (event instanceof CutsAdded) {
                log.accept(event);
              }
            });
    if (standing instanceof Search.Open open && shortageRounds++ < MAX_SHORTAGE_ROUNDS) {
      return ask(open);
    }
    Priced least =
        elastic
            .master()
            .solveLinear(null, SHORTAGE_GAP)
            .orElseThrow(
                () -> new ImpossibleTotalsException(lastRound, "the cuts contradict each other"));
    elastic.master().takeNewCuts().forEach(log);
    boolean closed = standing.equals(new Search.Over(StopReason.GAP_CLOSED));
    return new Step.Refute(
        Shortages.of(grid, least, closed ? elastic.best().orElseThrow() : least.plan()));
  }

  private Step ask(Search.Open open) {
    return new Step.AskFleet(
        eachNode((node, known) -> known.question(new Probes(open, node, rounds))));
  }

  private <T> Map<Integer, T> eachNode(BiFunction<Integer, KnownPoints, T> make) {
    Map<Integer, T> made = new TreeMap<>();
    points.forEach((node, known) -> made.put(node, make.apply(node, known)));
    return made;
  }

  /**
   * A settlement leaves the nodes out, so on a network their flows are worked out again from the
   * schedules.
   */
  @Override
  public Step confirm(
      Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft) {
    Step.Adopt settled = confirmed.adopt(settlement, 0);
    if (grid.network().isEmpty()) {
      return settled;
    }
    return cost.master()
        .solveLinear(settlement.plan(), NODE_PRICES_ERROR)
        .flatMap(outer -> confirmed.serve(settlement.plan(), outer.prices(), cost.lowerBound()))
        .orElseThrow(
            () ->
                new ImpossibleTotalsException(lastRound + 1, "the schedules break a node's limit"));
  }

  @Override
  public Map<Integer, List<Ordering>> usefulOrderings() {
    return eachNode(
        (node, known) ->
            cost.mixer().inUse().getOrDefault(node, List.of()).stream()
                .map(known::ordering)
                .toList());
  }

  @Override
  public void close() {
    cost.close();
    if (ties != null) {
      ties.close();
    }
    if (shortage != null) {
      shortage.close();
    }
  }
}
