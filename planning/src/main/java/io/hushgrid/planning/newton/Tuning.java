package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;

/**
 * Every constant of the method. Each is a count, a relative gap, or a multiple of a size in {@link
 * PriceScale}, unless its name gives a unit. The agents' barriers have m inequalities in all.
 */
record Tuning(
    Limits limits,
    Gaps gaps,
    Steps steps,
    Scales scales,
    Ties ties,
    MoveTuning moves,
    Anchors anchors,
    BinaryTuning binaries,
    Curvatures curvatures,
    Programs programs,
    OwnBarrier ownBarrier) {
  static final Tuning DEFAULT =
      new Tuning(
          Limits.DEFAULT,
          Gaps.DEFAULT,
          Steps.DEFAULT,
          Scales.DEFAULT,
          Ties.DEFAULT,
          MoveTuning.DEFAULT,
          Anchors.DEFAULT,
          BinaryTuning.DEFAULT,
          Curvatures.DEFAULT,
          Programs.DEFAULT,
          OwnBarrier.DEFAULT);

  /**
   * When a search gives up.
   *
   * @param mostRounds After these it settles the best plan in hand.
   * @param patience It has stalled after more rounds than these without a gain.
   * @param gain A round gains if the smoothing falls, or the gap shrinks below this fraction.
   * @param usualRounds Once it has a good plan, it aims to end within these.
   * @param closingRounds Those that it keeps for a balance, a way back and the confirmation.
   * @param roundsOfWaves With fewer left, stores do not commit for a small gain.
   * @param roundsBeforeWaves After these, prices need only be as good as a large fleet's before a
   *     wave.
   */
  record Limits(
      int mostRounds,
      int patience,
      double gain,
      int usualRounds,
      int closingRounds,
      int roundsOfWaves,
      int roundsBeforeWaves) {
    static final Limits DEFAULT =
        new Limits(
            /* mostRounds= */ 400,
            /* patience= */ 25,
            /* gain= */ 0.9,
            /* usualRounds= */ 80,
            /* closingRounds= */ 3,
            /* roundsOfWaves= */ 30,
            /* roundsBeforeWaves= */ 20);
  }

  /**
   * The gaps that searches close. A plain number is a fraction of the run's gap or of a target.
   *
   * @param target The target where no device has a rule. The rest is left for rounding.
   * @param withRules The target where patterns will take a part of the gap.
   * @param withManyRules The same in a large fleet, unless {@code beforeWaves} is wider.
   * @param slight What is not worth more than the usual rounds.
   * @param beforeWaves A large fleet's patterns cost more than this, so a finer gap is of no use.
   * @param betweenWaves The search is taken up from here after a wave, and the next follows here.
   * @param ofPatterns What patterns cost cannot be won back, so the last target is at least this
   *     fraction of it.
   * @param withinPatterns But it is no wider than this.
   * @param netting What netting in stores may add to a cost before they must commit.
   * @param solver How far a linear program may understate the quadratic cost.
   * @param warmStart A problem that has changed a little is taken up from here.
   * @param nodePrices The error in node prices that are solved for again after a restart.
   * @param shortage How closely the energy that cannot be served is measured.
   * @param noShortage So little unserved energy counts as none.
   */
  record Gaps(
      double target,
      double withRules,
      double withManyRules,
      double slight,
      Gap beforeWaves,
      Gap betweenWaves,
      double ofPatterns,
      Gap withinPatterns,
      double netting,
      double solver,
      Gap warmStart,
      Gap nodePrices,
      Gap shortage,
      Gap noShortage) {
    static final Gaps DEFAULT =
        new Gaps(
            /* target= */ 0.9,
            /* withRules= */ 0.4,
            /* withManyRules= */ 0.5,
            /* slight= */ 1e-4,
            /* beforeWaves= */ new Gap(1e-3),
            /* betweenWaves= */ new Gap(5e-3),
            /* ofPatterns= */ 0.25,
            /* withinPatterns= */ new Gap(2e-3),
            /* netting= */ 0.1,
            /* solver= */ 0.125,

            /* warmStart= */ new Gap(1e-3),
            /* nodePrices= */ new Gap(1e-6),
            /* shortage= */ new Gap(1e-3),
            /* noShortage= */ new Gap(1e-7));
  }

  /**
   * The Newton steps, and the fall of the smoothing.
   *
   * @param firstSmoothing A fraction of the usual price times the mean range for each inequality.
   * @param leastWidthKw A fleet with a narrower range of power counts as having this.
   * @param preference The weight of preferences, as a multiple of the smoothing. They fall
   *     together, so they decide only ties.
   * @param damping A step is cut to 1 / (1 + this × √decrement). Full and half steps diverge.
   * @param far Above this decrement, a warm start is slower than a cold one.
   * @param lost Above this one, a search that took up another goes back to more smoothing.
   * @param retreat The smoothing then grows by this times the decrement's root.
   * @param near Below this decrement the prices are centred, and the smoothing falls.
   * @param balanced Below this decrement times m, supply and fleet are in balance.
   * @param slowestFall The fraction of the smoothing that is left by a fall from just near.
   * @param fastestFall The fraction that is left if the decrement is far smaller.
   * @param boldestFall Falls that each end near the path grow bolder, down to this fraction.
   * @param smoothingPart The fraction of the wanted gap that the smoothing is to leave.
   * @param worthFalling The smoothing falls only while it leaves more than this multiple of that.
   * @param leastTightening That fraction is halved while the gap stays open, down to this of it.
   * @param rejection A round is rejected if its merit falls by this times the smoothing times m.
   * @param afterRejection A rejected round already bends the next step, so that is only cut to
   *     this.
   * @param rememberedRounds How many other rounds at the same smoothing bend a step.
   * @param unbent Below this decrement they would only slow it.
   */
  record Steps(
      double firstSmoothing,
      double leastWidthKw,
      double preference,
      double damping,
      double far,
      double lost,
      double retreat,
      double near,
      double balanced,
      double slowestFall,
      double fastestFall,
      double boldestFall,
      double smoothingPart,
      double worthFalling,
      double leastTightening,
      double rejection,
      double afterRejection,
      int rememberedRounds,
      double unbent) {
    static final Steps DEFAULT =
        new Steps(
            /* firstSmoothing= */ 0.15,
            /* leastWidthKw= */ 1e-3,
            /* preference= */ 2,
            /* damping= */ 4,
            /* far= */ 5,
            /* lost= */ 10,
            /* retreat= */ 3,
            /* near= */ 2e-3,
            /* balanced= */ 1e-9,
            /* slowestFall= */ 0.5,
            /* fastestFall= */ 0.3,
            /* boldestFall= */ 0.03,
            /* smoothingPart= */ 0.5,
            /* worthFalling= */ 1.2,
            /* leastTightening= */ 1e-3,
            /* rejection= */ 1e-3,
            /* afterRejection= */ 0.9,
            /* rememberedRounds= */ 6,
            /* unbent= */ 1e-5);
  }

  /**
   * The sizes of prices: see {@link PriceScale}.
   *
   * @param cap A multiple of the steepest price at a scale.
   * @param near A penalty within this multiple of that price belongs to the scale.
   * @param usual The usual price at a higher scale, as a fraction of its penalty.
   * @param guess With no penalty to go by, the next steepest price is this multiple of the cap.
   * @param softness The fraction of the barrier that imbalance at the cap gets.
   * @param capped Imbalance that costs this multiple of the smoothing's gap will not go away.
   * @param trusted That is believed below this decrement.
   * @param start Prices are near the cap from this fraction of it, and a higher scale begins there.
   */
  record Scales(
      double cap,
      double near,
      double usual,
      double guess,
      double softness,
      double capped,
      double trusted,
      double start) {
    static final Scales DEFAULT =
        new Scales(
            /* cap= */ 4,
            /* near= */ 5,
            /* usual= */ 0.5,
            /* guess= */ 10,
            /* softness= */ 1e-3,
            /* capped= */ 1,
            /* trusted= */ 0.03,
            /* start= */ 0.25);
  }

  /**
   * The choice among plans of the same cost: see {@link TieSearch}.
   *
   * @param gap The preference stays where the smoothing left this multiple of the wanted gap's
   *     root.
   * @param firstFall The fraction of the smoothing that is left by the first fall, which is a
   *     guess.
   * @param lastGap It falls until it leaves this fraction of the wanted gap.
   * @param mostWeight And until it has fallen by this factor.
   * @param leastMove Or until a fall moves less than this fraction of the fleet's energy.
   * @param latestStart It is left out after so many rounds, since prices that are slow to balance
   *     are as slow under a held preference.
   * @param mostRounds It asks no more rounds than these.
   */
  record Ties(
      double gap,
      double firstFall,
      double lastGap,
      double mostWeight,
      double leastMove,
      int latestStart,
      int mostRounds) {
    static final Ties DEFAULT =
        new Ties(
            /* gap= */ 0.1,
            /* firstFall= */ 0.5,
            /* lastGap= */ 0.3,
            /* mostWeight= */ 1000,
            /* leastMove= */ 0.01,
            /* latestStart= */ 36,
            /* mostRounds= */ 26);
  }

  /**
   * The last stretch of a path: see {@link Anchoring}.
   *
   * @param gap An anchor leaves about the square of its own gap, so it is set at this multiple of
   *     the wanted gap's root.
   * @param worthwhile It is worth its rounds only if the smoothing has this factor still to fall.
   * @param stiffness A multiple of the anchor's smoothing.
   * @param settled A step below this decrement times m gains next to nothing.
   * @param mostSettledRounds A hard limit needs an exact balance, so an anchor is released only
   *     after so many such steps.
   * @param mostRounds It is released after these in any case.
   * @param next The next anchor has at most this fraction of the last one's smoothing.
   */
  record Anchors(
      double gap,
      double worthwhile,
      double stiffness,
      double settled,
      int mostSettledRounds,
      int mostRounds,
      double next) {
    static final Anchors DEFAULT =
        new Anchors(
            /* gap= */ 0.06,
            /* worthwhile= */ 8,
            /* stiffness= */ 60,
            /* settled= */ 1e-4,
            /* mostSettledRounds= */ 4,
            /* mostRounds= */ 20,
            /* next= */ 0.25);
  }

  /**
   * How the fleet's curvature is asked for, and estimated where it cannot be true.
   *
   * @param narrowRounds A search that takes longer is a hard one, and gets all the bits.
   * @param narrowAgents With fewer to a node, one device can change the curvature many times over.
   * @param headroom In half the bits, a direction may grow by this factor in one agent.
   * @param estimateRounds How many of the latest schedules correct an estimate.
   * @param leastSlackKw An estimate takes a schedule to be at least this far from its limits.
   * @param leastResponse A move with less than this of the expected response says too little.
   */
  record Curvatures(
      int narrowRounds,
      int narrowAgents,
      double headroom,
      int estimateRounds,
      double leastSlackKw,
      double leastResponse) {
    static final Curvatures DEFAULT =
        new Curvatures(
            /* narrowRounds= */ 45,
            /* narrowAgents= */ 50,
            /* headroom= */ 4,
            /* estimateRounds= */ 30,
            /* leastSlackKw= */ 1e-6,
            /* leastResponse= */ 1e-6);
  }

  /**
   * The linear programs that give the bound and the plan.
   *
   * @param fewNodes With more, the master problem takes far longer than the rest of a round.
   * @param searchNodes How many nodes a short mixed-integer search gets.
   * @param give The fraction of the rounding by which a plan may miss a total.
   * @param steep A penalty of this multiple of the prices is steep.
   * @param spareUnits A plan keeps so many units of fixed point for each agent from paying one.
   * @param keptSchedules How many of a node's latest schedules a plan may mix.
   * @param leastDistance A schedule this near the latest, in the solver's units, is left out.
   * @param negligible A smaller coefficient or weight counts as none.
   * @param roundOff Two costs that differ by less than this fraction are the same.
   */
  record Programs(
      int fewNodes,
      int searchNodes,
      double give,
      double steep,
      double spareUnits,
      int keptSchedules,
      double leastDistance,
      double negligible,
      double roundOff) {
    static final Programs DEFAULT =
        new Programs(
            /* fewNodes= */ 4,
            /* searchNodes= */ 50,
            /* give= */ 0.2,
            /* steep= */ 1e3,
            /* spareUnits= */ 16,
            /* keptSchedules= */ 12,
            /* leastDistance= */ 1e-8,
            /* negligible= */ 1e-10,
            /* roundOff= */ 1e-12);
  }

  /**
   * The operator's own problem under a barrier: see {@link SmoothSupply}.
   *
   * @param agentsToSupply Its barrier weighs as much in one period at one node as the agents'
   *     inequalities there, divided by this.
   * @param leastCurvature Where neither side responds, this keeps the step finite. It is a multiple
   *     of the smoothing over the square of the cap.
   * @param mixingBarrier The barrier on mixing in another round, as a fraction of the agents'.
   * @param mixingDivisor Mixing it in costs at least the smoothing divided by this.
   * @param spillTilt Ties go against spilling by this multiple of the tilt against charging late.
   */
  record OwnBarrier(
      double agentsToSupply,
      double leastCurvature,
      double mixingBarrier,
      double mixingDivisor,
      double spillTilt) {
    static final OwnBarrier DEFAULT =
        new OwnBarrier(
            /* agentsToSupply= */ 32,
            /* leastCurvature= */ 1.6e-5,
            /* mixingBarrier= */ 1e-3,
            /* mixingDivisor= */ 10,
            /* spillTilt= */ 5);
  }
}
