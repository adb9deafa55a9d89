package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.newton.CommittedSearch.Patterns;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run from its relaxed plan to one that every device can follow: the waves, the candidates,
 * and further attempts. It keeps the best plan of every attempt, and goes back to the cheapest.
 */
final class Committing implements AutoCloseable {
  private static final String NO_PATTERNS =
      "the devices found no patterns that keep both their own rules and the grid's limits; give the"
          + " limits a price with overloadPricePerKwh";

  private static final String NOT_FOLLOWED =
      "not every agent confirmed its schedule, after "
          + Waves.MOST_ATTEMPTS
          + " attempts at patterns";

  /** What the planner does next, and in which phase. */
  sealed interface Next {}

  /** Asks for prices, once these waves have committed. */
  record Commit(Map<Integer, PricePoint> prices, Map<Integer, List<Wave>> waves) implements Next {}

  /** Takes this step as it is. */
  record Take(Step step) implements Next {}

  private final PricedProblem problem;
  private final RelaxedSearch relaxed;
  private final Tuning tuning;
  private final Gap gap;
  private final Gap far;
  private final int waveCount;
  private final boolean hasCandidates;
  private final List<CommittedSearch> searches = new ArrayList<>();
  private final Attempts attempts = new Attempts();
  private List<Wave> standing = List.of();
  private @Nullable Turns turns;
  private int lastAttempt = Wave.NONE;
  private int candidatesLeft = CandidatesCodec.MOST_ROUNDS;

  /** Whether the waves that stand have stood before, so that their plan needs no more search. */
  private boolean goneBack;

  Committing(
      PricedProblem problem, RelaxedSearch relaxed, Gap gap, int waveCount, boolean hasCandidates) {
    this.problem = problem;
    this.relaxed = relaxed;
    this.gap = gap;
    this.waveCount = waveCount;
    this.hasCandidates = hasCandidates;
    tuning = problem.tuning();
    far = new Gap(Math.max(gap.fraction(), tuning.moves().far().fraction()));
  }

  /** Whether any wave has stood. */
  boolean hasBegun() {
    return turns != null;
  }

  boolean hasGoneBack() {
    return goneBack;
  }

  private int attempt() {
    return standing.isEmpty() ? Wave.NONE : standing.get(0).attempt();
  }

  private Turns turns() {
    return requireNonNull(turns, "a wave comes first");
  }

  /** The latest search within patterns. */
  CommittedSearch search() {
    return turns().search();
  }

  SearchPhase phase() {
    return turns().phase();
  }

  /** A round shows which search asked it, so a restarted planner comes to the same one. */
  void learn(PricedRound round, Map<Integer, List<Wave>> waves) {
    int attemptBefore = attempt();
    int wavesBefore = standing.size();
    standing = waves.values().iterator().next();
    if (attempt() != attemptBefore || standing.size() != wavesBefore) {
      goneBack = attempt() != attemptBefore && attempt() <= lastAttempt;
      lastAttempt = Math.max(lastAttempt, attempt());
      beginAttempt(waves);
    } else if (turns().isMoving()) {
      searches.add(turns().solve(gap));
    }
    search().convex().learn(round);
  }

  private void beginAttempt(Map<Integer, List<Wave>> waves) {
    Patterns patterns = Patterns.FIRST_WAVE;
    if (goneBack || standing.size() >= waveCount) {
      patterns = !goneBack && mayMove() ? Patterns.MOVABLE : Patterns.FIXED;
    }
    CommittedSearch first =
        new CommittedSearch(
            problem,
            relaxed,
            gap,
            patterns,
            relaxed.bestBinaries(),
            () -> Double.POSITIVE_INFINITY);
    searches.add(first);
    turns = new Turns(problem, relaxed, far, first);
    if (!goneBack && patterns != Patterns.FIRST_WAVE) {
      attempts.keep(attempt(), waves, first::best);
    }
  }

  /**
   * Takes in a round of candidates.
   *
   * @param rounds how many the search has had
   */
  void learn(int round, int rounds, Map<Integer, CandidateTotal> totals) {
    turns().moves(rounds, candidatesLeft--).learn(round, totals);
  }

  /**
   * A replay knows no binaries until they are recalled: the relaxed search's, and then each plan's.
   */
  void recall(CutEvent event) {
    if (event instanceof MasterSolved solved && solved.plan() != null) {
      searches.forEach(search -> search.convex().hold(requireNonNull(solved.plan()), 0));
      turns().recall(solved.plan());
    } else if (event instanceof PlanFound found) {
      search().convex().hold(found.plan(), 0);
      turns().recall(found.plan());
    }
  }

  /** A large fleet that was all early is first sampled again, since candidates move only a few. */
  private boolean mayMove() {
    boolean early = TieSearch.asks(standing.get(0).at(), tuning);
    return hasCandidates
        && candidatesLeft > tuning.limits().closingRounds()
        && !(early && problem.survey().size().agents() >= Waves.FEW_AGENTS);
  }

  /** Takes note of a plan that the devices have confirmed with no wave. */
  void keepUncommitted(Supplier<Optional<Proposal>> confirmed) {
    if (hasCandidates) {
      attempts.keep(Wave.NONE, wavesAt(relaxedPrices(), 0, Wave.NONE), confirmed);
    }
  }

  /** What follows a phase that is over. */
  Next after(StopReason reason, Deadline deadline, boolean late) {
    if (goneBack) {
      return attempts
          .planOf(attempt())
          .<Next>map(plan -> new Take(settle(plan, StopReason.BEST_WITHIN_PATTERNS)))
          .orElseGet(() -> refused(reason, late));
    }
    if (standing.size() < waveCount) {
      return secondWave(reason, late);
    }
    Optional<Proposal> plan = turns().plan();
    double cost = Proposal.costOf(plan);
    int roundsLeft = tuning.limits().usualRounds() - deadline.rounds();
    boolean done = plan.isPresent() && (late || gap.closes(relaxed.lowerBound(), cost));
    Optional<Map<Integer, PricePoint>> solve =
        turns().solveNext(roundsLeft).filter(prices -> !done);
    if (solve.isPresent()) {
      return new Commit(solve.get(), Map.of());
    }
    boolean hasRounds = roundsLeft >= tuning.moves().rounds().fewest();
    boolean more =
        plan.isEmpty()
            ? hasRounds || !turns().hasMoved()
            : hasRounds && !done && !far.closes(relaxed.lowerBound(), cost);
    if (more && mayMove() && turns().mayGainByMoves()) {
      return new Take(
          new Step.AskFleet(turns().askMoves(deadline.rounds(), candidatesLeft).questions()));
    }
    // Another wave would undo the moves.
    boolean again =
        turns().hasMoved()
            ? plan.isEmpty()
                && (!problem.hasRules() || roundsLeft >= tuning.moves().rounds().attempt())
            : more;
    return again && hasAttemptsLeft() ? commit(relaxedPrices(), late) : finish(plan, reason);
  }

  /** Candidates can mend a first wave that has no plan, once the second stands too. */
  private Next secondWave(StopReason reason, boolean late) {
    Map<Integer, PricePoint> prices = search().convex().path().current().prices();
    boolean served = search().best().isPresent();
    return served || mayMove()
        ? new Commit(prices, wavesAt(served ? prices : relaxedPrices(), attempt(), 1))
        : refused(reason, late);
  }

  private boolean hasAttemptsLeft() {
    return lastAttempt + 1 < Waves.MOST_ATTEMPTS;
  }

  /** Settles the plan of the waves that stand, unless an earlier attempt has a cheaper one. */
  private Next finish(Optional<Proposal> plan, StopReason reason) {
    Optional<Map<Integer, List<Wave>>> earlier =
        attempts.cheaperThan(attempt(), Proposal.costOf(plan), gap);
    if (earlier.isPresent()) {
      return new Commit(relaxedPrices(), earlier.get());
    }
    String why = reason == StopReason.NOT_FOLLOWED ? NOT_FOLLOWED : NO_PATTERNS + advice();
    return new Take(
        plan.<Step>map(found -> settle(found, reason)).orElse(new Step.Fail(why, reason)));
  }

  private String advice() {
    if (!hasCandidates) {
      return ", or let the devices take turns under protocol " + Protocol.LATEST;
    }
    return turns().isBarred() ? ". No device offered a move: do their hosts bar candidates?" : "";
  }

  Step.Settle settle(Proposal plan, StopReason reason) {
    Status status = gap.status(relaxed.lowerBound(), plan.cost());
    boolean closed = status == Status.OPTIMAL && reason == StopReason.BEST_WITHIN_PATTERNS;
    return new Step.Settle(
        plan.plan(), plan.parts(), status, closed ? StopReason.GAP_CLOSED : reason);
  }

  /**
   * What follows patterns that have no plan, or a plan that was not confirmed as it was settled.
   */
  Next refused(StopReason reason, boolean late) {
    if (hasBegun()) {
      attempts.forget(attempt());
    }
    return hasAttemptsLeft() ? commit(relaxedPrices(), late) : finish(Optional.empty(), reason);
  }

  /**
   * Wave 0 of the next attempt commits around some prices, or every wave at once if time is short.
   */
  Commit commit(Map<Integer, PricePoint> around, boolean late) {
    int attempt = lastAttempt + 1;
    return new Commit(
        relaxed.pricesLeaving(tuning.gaps().betweenWaves()),
        late && waveCount > 1 ? wavesAt(around, attempt, 0, 1) : wavesAt(around, attempt, 0));
  }

  /** A small fleet takes its best patterns, which needs the latest prices. */
  Map<Integer, PricePoint> relaxedPrices() {
    return relaxed.convex().path().current().prices();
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

  @Override
  public void close() {
    searches.forEach(search -> search.convex().close());
  }
}
