package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.supply.MarginalPrices;
import io.hushgrid.planning.supply.PriceBand;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets the devices of one attempt take turns. In each round they offer candidates, and the operator
 * takes the moves that together cost least under its {@link MovePrices}. It ends with the cheapest
 * schedules that they have held in any round.
 */
final class MoveSearch implements SearchPhase {
  /** A saving of this much is worth going back for, however far a penalty has raised the cost. */
  private static final double SLIGHT = 0.01;

  private final PricedProblem problem;
  private final RelaxedSearch relaxed;
  private final MoveTuning tuning;
  private final Gap far;
  private final MovePrices prices;

  /** What was held in each round. */
  private final List<Held> rounds = new ArrayList<>();

  private Map<Integer, CandidateTotal> totals = Map.of();
  private @Nullable Plan binaries;
  private int round;
  private int lastRound;
  private int roundsAllowed;
  private double valueAtGain;
  private double bestAtCycle;
  private int idleRounds;
  private int idleCycles;
  private boolean offered;

  /** The totals of one round, whose cost is solved for when it is first needed. */
  private final class Held {
    private final Map<Integer, CandidateTotal> totals = new TreeMap<>();
    private @Nullable Plan under = binaries;
    private @Nullable MoveChoice supplied;

    MoveChoice supplied() {
      if (supplied == null) {
        supplied = terms(totals, prices.trueBands()).after(Map.of(), under);
      }
      return supplied;
    }
  }

  /**
   * A search that has not begun.
   *
   * @param far it ends once its plan is this near the relaxed bound
   */
  MoveSearch(PricedProblem problem, RelaxedSearch relaxed, Gap far, @Nullable Plan binaries) {
    this.problem = problem;
    this.relaxed = relaxed;
    this.far = far;
    this.binaries = binaries;
    tuning = problem.tuning().moves();
    prices = new MovePrices(problem, relaxed.convex().path());
  }

  @Override
  public Trace.Standing standing() {
    return new Trace.Standing(
        "candidates", Double.NaN, Double.NaN, relaxed.lowerBound(), cost(cheapest().supplied()));
  }

  /**
   * Sets how long it may go on.
   *
   * @param last the round by which it is to end, if it has a plan
   * @param allowed how many more rounds of candidates the cohort answers
   */
  void goOn(int last, int allowed) {
    lastRound = last;
    roundsAllowed = rounds.size() + allowed;
    valueAtGain = Double.POSITIVE_INFINITY;
    bestAtCycle = Double.POSITIVE_INFINITY;
    idleRounds = 0;
    idleCycles = 0;
  }

  /**
   * The first questions after a solve within the patterns.
   *
   * @param start the schedules that each node is to hold; a node that has none goes on with those
   *     it holds
   * @param from their totals
   * @param cost that of those totals; infinite if they cannot be served
   */
  Asking begin(Map<Integer, PriceMix> start, Map<Integer, double[]> from, double cost) {
    totals = new TreeMap<>();
    from.forEach(
        (node, kw) ->
            totals.put(node, new CandidateTotal(null, new double[][] {kw}, new double[1])));
    if (isWide(cost) && (rounds.isEmpty() || Double.isInfinite(cost))) {
      prices.beginCycle(false);
    }
    return ask(start, null, terms(totals, prices.bands()).after(Map.of(), binaries), true);
  }

  void learn(int number, Map<Integer, CandidateTotal> answered) {
    round = number;
    totals = answered;
    Held held = new Held();
    answered.forEach((node, total) -> held.totals.put(node, total.heldAlone()));
    rounds.add(held);
    offered |= answered.values().stream().anyMatch(CandidateTotal::offersAny);
  }

  /** After a restart, every round is judged under these binaries. */
  void recall(Plan recalled) {
    binaries = recalled;
    rounds.forEach(held -> held.under = recalled);
  }

  private MoveChoice.Terms terms(Map<Integer, CandidateTotal> of, Map<Integer, PriceBand> bands) {
    return new MoveChoice.Terms(
        problem, of, bands, tuning.gain().at(relaxed.lowerBound()) * tuning.choices().error());
  }

  /** The cost of a supply at true prices; infinite if it does not serve the totals. */
  private double cost(MoveChoice supplied) {
    return supplied.mostMissedKw() <= problem.giveKw() * tuning.choices().give()
        ? supplied.plan().cost()
        : Double.POSITIVE_INFINITY;
  }

  private boolean isWide(double cost) {
    return !tuning.wide().closes(relaxed.lowerBound(), cost);
  }

  private boolean isBetter(MoveChoice one, MoveChoice other) {
    return Double.isFinite(cost(other))
        ? cost(one) < cost(other) - Math.min(SLIGHT, tuning.gain().at(cost(other)) / 100)
        : Double.isFinite(cost(one)) || one.value() < other.value();
  }

  /**
   * The round with the cheapest schedules, or else with those that come nearest to being served.
   */
  private Held cheapest() {
    Held best = rounds.get(rounds.size() - 1);
    for (Held held : rounds) {
      best = isBetter(held.supplied(), best.supplied()) ? held : best;
    }
    return best;
  }

  @Override
  public Finding advance(Deadline deadline, Consumer<CutEvent> log) {
    Held best = cheapest();
    boolean latest = best == rounds.get(rounds.size() - 1);
    if (latest && Double.isFinite(cost(best.supplied()))) {
      log.accept(new PlanFound(best.supplied().plan()));
    }
    if (totals.values().stream().allMatch(total -> total.slots() == 0)
        || rounds.size() >= roundsAllowed) {
      return over(deadline);
    }
    MoveChoice.Terms terms = terms(totals, prices.bands());
    MoveChoice choice = terms.betterThan(terms.after(Map.of(), binaries));
    MoveChoice truly =
        prices.isSoft()
            ? terms(totals, prices.trueBands()).after(choice.moves(), choice.plan())
            : choice;
    boolean gains = isBetter(truly, best.supplied());

    double cost = cost(gains ? truly : best.supplied());
    boolean more =
        steer(choice, truly, cost, deadline)
            && rounds.size() + 1 < roundsAllowed
            && (offered || rounds.size() < 2);
    if (more || gains) {
      binaries = choice.plan();
      return ask(Map.of(), null, choice, more);
    }
    if (latest) {
      return over(deadline);
    }
    binaries = best.under;
    return ask(Map.of(), rounds.indexOf(best), best.supplied(), false);
  }

  /** Moves the prices on after a choice, and says whether more candidates are worth their round. */
  private boolean steer(MoveChoice choice, MoveChoice truly, double cost, Deadline deadline) {
    MoveTuning.Rounds limits = tuning.rounds();
    boolean none = Double.isInfinite(cost);
    int roundsLeft = lastRound - deadline.rounds();
    if (prices.isSoft()) {
      prices.learn(choice.missedKw(), Double.isFinite(cost(truly)));
      if (!none && roundsLeft <= limits.idleInCycle()) {
        prices.endCycle();
      }
      valueAtGain = Double.POSITIVE_INFINITY;
    } else if (truly.value() < valueAtGain - tuning.gain().at(truly.plan().cost())) {
      valueAtGain = truly.value();
      idleRounds = 0;
    } else if (++idleRounds >= (isWide(cost) ? limits.idleInCycle() : limits.idle())
        && !cycleAgain(cost, none || roundsLeft >= tuning.bands().rounds())) {
      return false;
    }
    return none
        ? roundsLeft > 0 || rounds.size() < limits.fewest()
        : roundsLeft > 0 && !deadline.hasPassed() && !far.closes(relaxed.lowerBound(), cost);
  }

  /** Begins another cycle, if that may still gain. */
  private boolean cycleAgain(double cost, boolean hasRounds) {
    idleCycles =
        Double.isFinite(cost) && !tuning.gain().closes(cost, bestAtCycle) ? 0 : idleCycles + 1;
    bestAtCycle = cost;
    boolean again = hasRounds && isWide(cost) && idleCycles < tuning.rounds().idleCycles();
    if (again) {
      prices.beginCycle(Double.isFinite(cost) && relaxed.suggestsPenalty(cost));
    }
    return again;
  }

  private Over over(Deadline deadline) {
    if (best().isEmpty()) {
      return new Over(StopReason.NO_PATTERNS);
    }
    return new Over(deadline.hasPassed() ? deadline.reason() : StopReason.BEST_WITHIN_PATTERNS);
  }

  private Asking ask(
      Map<Integer, PriceMix> start, @Nullable Integer recall, MoveChoice choice, boolean more) {
    double stepKw = problem.moveKw() * tuning.steps().get(rounds.size() % tuning.steps().size());
    MarginalPrices marginal = new MarginalPrices(problem.supply(), choice.plan(), stepKw);
    Map<Integer, PriceBand> bands = prices.bands();
    double noise = Math.min(PricesCodec.MAX_PRICE, tuning.noise() * prices.size());
    MoveTuning.Slots sizes = tuning.slots();
    double share = Math.min(1, (double) sizes.nodes() / totals.size());
    MoveTuning.Offer offer = sizes.offerOf(problem.survey().size().agents());
    int mostSlots =
        Math.min(
            Math.max(sizes.perMixing(), (int) (share * CandidatesCodec.MOST_SLOTS)),
            CandidatesCodec.mostSlots(
                problem.grid().horizon().periods(), offer.patterns() * offer.schedules()));
    Map<Integer, Question> questions = new TreeMap<>();
    totals.forEach(
        (node, total) -> {
          List<Move> moves = choice.moves().getOrDefault(node, List.of());
          int agents = problem.agentsAt(node);
          int slots = more ? (int) Math.min(mostSlots, (long) sizes.perAgent() * agents) : 0;
          questions.put(
              node,
              new Candidates(
                  start.get(node),
                  recall,
                  moves,
                  slots,
                  slots / sizes.perMixing(),
                  offer.patterns(),
                  offer.schedules(),
                  Math.min(1, share * sizes.movers() / agents),
                  marginal.at(node, total.kwAfter(moves), requireNonNull(bands.get(node))),
                  prices.relaxedAt(node),
                  noise));
        });
    return new Asking(questions);
  }

  /** The plan of the schedules that are held now, if the grid can serve them. */
  Optional<Proposal> best() {
    if (rounds.isEmpty() || Double.isInfinite(cost(rounds.get(rounds.size() - 1).supplied()))) {
      return Optional.empty();
    }
    Map<Integer, Disaggregation> parts = new TreeMap<>();
    totals.keySet().forEach(node -> parts.put(node, new HeldSchedules(round)));
    return Optional.of(new Proposal(rounds.get(rounds.size() - 1).supplied().plan(), parts));
  }

  @Nullable Plan binaries() {
    return binaries;
  }

  /** Whether any device has offered a move. */
  boolean wasOffered() {
    return offered;
  }
}
