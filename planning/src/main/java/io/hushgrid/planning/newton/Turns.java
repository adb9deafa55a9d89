package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One attempt, from its last wave on. Candidates mend the patterns, and a solve within them mends
 * the powers, by turns while either gains.
 */
final class Turns {
  private final PricedProblem problem;
  private final RelaxedSearch relaxed;
  private final Tuning tuning;
  private final MoveTuning.Rounds limits;
  private final Gap far;
  private CommittedSearch search;
  private @Nullable MoveSearch moves;
  private boolean moving;
  private double costAtSolve = Double.POSITIVE_INFINITY;

  /**
   * Begins with the search that follows a wave.
   *
   * @param far a plan this near the relaxed bound needs no candidates
   */
  Turns(PricedProblem problem, RelaxedSearch relaxed, Gap far, CommittedSearch first) {
    this.problem = problem;
    this.relaxed = relaxed;
    this.far = far;
    search = first;
    tuning = problem.tuning();
    limits = tuning.moves().rounds();
  }

  SearchPhase phase() {
    return moving ? requireNonNull(moves) : search;
  }

  /** The latest solve within the patterns. */
  CommittedSearch search() {
    return search;
  }

  /** Whether candidates came last, so that prices begin a new solve. */
  boolean isMoving() {
    return moving;
  }

  /** Whether any device has offered a move, so that the patterns may no longer be the wave's. */
  boolean hasMoved() {
    return moves != null && moves.wasOffered();
  }

  /** Whether candidates were asked, and no device offered a move. */
  boolean isBarred() {
    return moves != null && !moves.wasOffered();
  }

  /** Gives the candidates that were replayed their binaries. */
  void recall(Plan binaries) {
    if (moves != null) {
      moves.recall(binaries);
    }
  }

  /** Begins the solve that follows candidates. */
  CommittedSearch solve(Gap gap) {
    MoveSearch before = requireNonNull(moves);
    moving = false;
    search =
        new CommittedSearch(
            problem,
            relaxed,
            gap,
            CommittedSearch.Patterns.MOVED,
            search.convex().held() == null ? null : before.binaries(),
            () -> Proposal.costOf(before.best()));
    return search;
  }

  /**
   * The search of candidates, which goes on from here unless it is under way.
   *
   * @param rounds how many the run has had
   * @param allowed how many more rounds of candidates the cohort answers
   */
  MoveSearch moves(int rounds, int allowed) {
    if (moving) {
      return requireNonNull(moves);
    }
    return resume(rounds, allowed);
  }

  private MoveSearch resume(int rounds, int allowed) {
    int usual = tuning.limits().usualRounds();
    int solveFrom = usual - limits.solve();
    int last =
        rounds + limits.idle() < solveFrom ? solveFrom : usual - tuning.limits().closingRounds();
    if (moves == null) {
      boolean patient = problem.survey().size().agents() <= limits.patientAgents();
      last = patient ? last : Math.min(last, rounds + limits.beforeSolve());
      moves = new MoveSearch(problem, relaxed, far, search.convex().held());
    }
    moves.goOn(last, allowed);
    moving = true;
    return moves;
  }

  /** The best plan within the patterns that stand. */
  Optional<Proposal> plan() {
    if (moves == null) {
      return search.best();
    }
    return moving && moves.wasOffered()
        ? moves.best()
        : Proposal.cheaper(search.best(), moves.best());
  }

  /**
   * The prices of a solve, if candidates have just changed the patterns and rounds are left for it.
   */
  Optional<Map<Integer, PricePoint>> solveNext(int roundsLeft) {
    double cost = Proposal.costOf(plan());
    costAtSolve = moving ? costAtSolve : cost;
    return moving && hasMoved() && hasGained(cost) && roundsLeft > limits.fewest()
        ? Optional.of(pricesFor(cost))
        : Optional.empty();
  }

  private boolean hasGained(double cost) {
    return Double.isInfinite(cost)
        || search.isMovable()
        || !tuning.moves().gain().closes(cost, costAtSolve);
  }

  /** The dearer the patterns are, the further their prices lie, and the more smoothing it takes. */
  private Map<Integer, PricePoint> pricesFor(double cost) {

    double dearer = Double.isFinite(cost) ? cost - relaxed.lowerBound() : 0;
    if (Double.isFinite(cost) && relaxed.suggestsPenalty(cost)) {
      return relaxed.convex().path().firstHigher();
    }
    double fraction = limits.solveGap() * dearer / Math.max(1, Math.abs(relaxed.lowerBound()));
    return relaxed.pricesLeaving(
        new Gap(Math.max(fraction, tuning.gaps().betweenWaves().fraction())));
  }

  /**
   * Whether more candidates may gain: the first ones, or those after a solve that has made room.
   */
  boolean mayGainByMoves() {
    if (moves == null) {
      return true;
    }
    double cost = Proposal.costOf(plan());
    boolean wide = !tuning.moves().wide().closes(relaxed.lowerBound(), cost);
    return moves.wasOffered()
        && (moving
            ? wide && hasGained(cost)
            : wide || !tuning.moves().gain().closes(cost, Proposal.costOf(moves.best())));
  }

  /**
   * The first candidates after a solve. The devices hold its plan, or else its latest schedules.
   */
  SearchPhase.Asking askMoves(int rounds, int allowed) {
    Optional<Proposal> plan = plan();
    PricedRound latest = search.convex().path().current();
    Map<Integer, PriceMix> start = new TreeMap<>();
    Map<Integer, double[]> kw = new TreeMap<>();
    for (int node : problem.fleet().nodes()) {
      if (plan.isEmpty()) {
        start.put(node, new PriceMix(List.of(latest.at(node).at()), new long[] {Mix.WHOLE_WEIGHT}));
      } else if (plan.get().parts().get(node) instanceof PriceMix mix) {
        start.put(node, mix);
      }
      kw.put(
          node, plan.map(known -> known.plan().aggregateKwAt(node)).orElse(latest.at(node).kw()));
    }
    return resume(rounds, allowed).begin(start, kw, Proposal.costOf(plan));
  }
}
