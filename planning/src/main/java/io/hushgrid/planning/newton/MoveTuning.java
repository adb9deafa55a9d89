package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import java.time.Duration;
import java.util.List;

/**
 * The part of {@link Tuning} for candidates.
 *
 * @param far They are asked while the plan is further than this from the relaxed bound.
 * @param wide While it is further than this, the search also tries worse schedules.
 * @param gain A round that gains less than this is idle.
 * @param noise The most noise in an agent's prices, as a fraction of their mean size.
 * @param steps How finely each round in turn states a quadratic cost or a peak, as a fraction of a
 *     usual move.
 */
record MoveTuning(
    Gap far,
    Gap wide,
    Gap gain,
    double noise,
    List<Double> steps,
    Rounds rounds,
    Bands bands,
    Slots slots,
    Choices choices) {
  static final MoveTuning DEFAULT =
      new MoveTuning(
          /* far= */ new Gap(5e-3),
          /* wide= */ new Gap(0.015),
          /* gain= */ new Gap(1e-3),
          /* noise= */ 0.5,
          /* steps= */ List.of(1.0, 0.3, 0.09),
          Rounds.DEFAULT,
          Bands.DEFAULT,
          Slots.DEFAULT,
          Choices.DEFAULT);

  /**
   * How the rounds are shared between candidates and the solves within the patterns.
   *
   * @param impatientAgents With no more agents, candidates begin as soon as the patterns are known
   *     to be dear. A larger fleet comes near its balance first, since only a few move in a round.
   * @param idle Candidates end after so many idle rounds in a row.
   * @param idleInCycle A cycle ends after so many.
   * @param idleCycles Candidates end after so many cycles in a row that gain nothing.
   * @param fewest No search of either kind begins with fewer rounds left.
   * @param solve How many are kept for the solve that follows candidates.
   * @param patientAgents With more agents, a solve mends more than candidates do.
   * @param beforeSolve So it follows after so many rounds of them.
   * @param attempt Once devices have moved, no attempt begins with fewer rounds left.
   * @param solveGap A solve begins where the smoothing leaves this fraction of the patterns' cost.
   * @param penaltyGap It begins at a penalty's scale if they cost this fraction of the usual price
   *     times the fleet's range.
   */
  record Rounds(
      int impatientAgents,
      int idle,
      int idleInCycle,
      int idleCycles,
      int fewest,
      int solve,
      int patientAgents,
      int beforeSolve,
      int attempt,
      double solveGap,
      double penaltyGap) {
    static final Rounds DEFAULT =
        new Rounds(
            /* impatientAgents= */ 40,
            /* idle= */ 4,
            /* idleInCycle= */ 2,
            /* idleCycles= */ 3,
            /* fewest= */ 8,
            /* solve= */ 14,
            /* patientAgents= */ 64,
            /* beforeSolve= */ 14,
            /* attempt= */ 40,
            /* solveGap= */ 0.2,
            /* penaltyGap= */ 0.3);
  }

  /**
   * The bands of a cycle: see {@link MovePrices}.
   *
   * @param first The margin that each cycle in turn begins with, as a fraction of a usual price.
   * @param wider A margin grows by this factor after each round that misses the total in its
   *     period.
   * @param widest It grows up to this multiple of the cap, or of the steepest penalty.
   * @param rounds True costs take over after so many rounds.
   * @param roundsWithNoPlan Or after so many, while the schedules cannot be served.
   */
  record Bands(List<Double> first, double wider, double widest, int rounds, int roundsWithNoPlan) {
    static final Bands DEFAULT =
        new Bands(
            /* first= */ List.of(0.5, 0.1, 0.3, 0.03),
            /* wider= */ 2.5,
            /* widest= */ 100,
            /* rounds= */ 5,
            /* roundsWithNoPlan= */ 12);
  }

  /**
   * How much is asked.
   *
   * @param movers About so many agents take part in a round.
   * @param nodes So many nodes each get all the slots and movers, and more nodes share them.
   * @param perAgent A node has no more slots than this for each of its agents.
   * @param perMixing One slot in so many is a mixing one.
   * @param offers What each slot offers, for the smallest fleets first.
   */
  record Slots(double movers, int nodes, int perAgent, int perMixing, List<Offer> offers) {
    static final Slots DEFAULT =
        new Slots(
            /* movers= */ 40,
            /* nodes= */ 2,
            /* perAgent= */ 6,
            /* perMixing= */ 3,
            List.of(new Offer(20, 8, 4), new Offer(64, 5, 3), new Offer(Integer.MAX_VALUE, 4, 2)));

    Offer offerOf(int agents) {
      return offers.stream().filter(offer -> agents <= offer.mostAgents).findFirst().orElseThrow();
    }
  }

  /**
   * The patterns, and the schedules within each, that a slot offers in a fleet of up to some size.
   */
  record Offer(int mostAgents, int patterns, int schedules) {}

  /**
   * The programs that choose the moves.
   *
   * @param longest The most time for one.
   * @param error The fraction of a gain by which it may miss the best.
   * @param reward The fraction of that which a new pattern earns, so that equal ones are taken.
   * @param negligible A smaller change, in the solver's units, counts as none in the search.
   * @param exact The same, for the weights.
   * @param give The fraction of a plan's give by which held schedules may be missed.
   */
  record Choices(
      Duration longest, double error, double reward, double negligible, double exact, double give) {
    static final Choices DEFAULT =
        new Choices(
            /* longest= */ Duration.ofSeconds(5),
            /* error= */ 0.25,
            /* reward= */ 0.1,
            /* negligible= */ 1e-5,
            /* exact= */ 1e-8,
            /* give= */ 0.1);
  }
}
