package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import java.time.Duration;

/**
 * Every constant of the method. Each is a count, a relative gap, or a multiple of a size in {@link
 * PriceScale}, unless its name gives a unit. The agents' barriers have m inequalities in all.
 */
record Tuning(
    Limits limits,
    Gaps gaps,
    Steps steps,
    Anchors anchors,
    Binaries binaries,
    Curvatures curvatures,
    Programs programs,
    OwnBarrier ownBarrier) {
  static final Tuning DEFAULT =
      new Tuning(
          Limits.DEFAULT,
          Gaps.DEFAULT,
          Steps.DEFAULT,
          Anchors.DEFAULT,
          Binaries.DEFAULT,
          Curvatures.DEFAULT,
          Programs.DEFAULT,
          OwnBarrier.DEFAULT);

  /**
   * When a search gives up.
   *
   * @param mostRounds After these it settles the best plan in hand.
   * @param patience It has stalled after more rounds than these without a gain.
   * @param gain A round gains if the smoothing falls, or the gap shrinks below this fraction.
   * @param polishingRounds How many rounds it goes on after the gap has closed, to settle ties.
   * @param diverged Prices beyond this multiple of the grid's steepest suggest that no plan exists.
   */
  record Limits(int mostRounds, int patience, double gain, int polishingRounds, double diverged) {
    static final Limits DEFAULT =
        new Limits(
            /* mostRounds= */ 400,
            /* patience= */ 25,
            /* gain= */ 0.9,
            /* polishingRounds= */ 4,
            /* diverged= */ 100);
  }

  /**
   * The gaps that searches close. A plain number is a fraction of the run's gap or of a target.
   *
   * @param target The target where no device has a rule. The rest is left for rounding.
   * @param withRules The target where patterns will take a part of the gap.
   * @param withManyRules The same in a large fleet, unless {@code beforeWaves} is wider.
   * @param beforeWaves A large fleet's patterns cost more than this, so a finer gap is of no use.
   * @param betweenWaves The search is taken up from here after a wave, and the next follows here.
   * @param ofPatterns What patterns cost cannot be won back, so the last target is at least this
   *     fraction of it.
   * @param netting What netting in stores may add to a cost before they must commit.
   * @param solver How far a linear program may understate the quadratic cost.
   * @param polished Closing this much proves that the preferences in a plan cost no more.
   * @param warmStart A problem that has changed a little is taken up from here.
   * @param nodePrices The error in node prices that are solved for again after a restart.
   * @param shortage How closely the energy that cannot be served is measured.
   * @param noShortage So little unserved energy counts as none.
   */
  record Gaps(
      double target,
      double withRules,
      double withManyRules,
      Gap beforeWaves,
      Gap betweenWaves,
      double ofPatterns,
      double netting,
      double solver,
      double polished,
      Gap warmStart,
      Gap nodePrices,
      Gap shortage,
      Gap noShortage) {
    static final Gaps DEFAULT =
        new Gaps(
            /* target= */ 0.9,
            /* withRules= */ 0.4,
            /* withManyRules= */ 0.5,
            /* beforeWaves= */ new Gap(1e-3),
            /* betweenWaves= */ new Gap(5e-3),
            /* ofPatterns= */ 0.25,
            /* netting= */ 0.1,
            /* solver= */ 0.125,
            /* polished= */ 0.27,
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
   * @param near Below this decrement the prices are centred, and the smoothing falls.
   * @param balanced Below this decrement times m, supply and fleet are in balance.
   * @param slowestFall The fraction of the smoothing that is left by a fall from just near.
   * @param fastestFall The fraction that is left if the decrement is far smaller.
   * @param smoothingPart The fraction of the wanted gap that the smoothing is to leave.
   * @param worthFalling The smoothing falls only while it leaves more than this multiple of that.
   * @param leastTightening That fraction is halved while the gap stays open, down to this of it.
   * @param rejection A round is rejected if its merit falls by this times the smoothing times m.
   * @param afterRejection A rejected round already bends the next step, so that is only cut to
   *     this.
   * @param rememberedRounds How many other rounds at the same smoothing bend a step.
   */
  record Steps(
      double firstSmoothing,
      double leastWidthKw,
      double preference,
      double damping,
      double far,
      double near,
      double balanced,
      double slowestFall,
      double fastestFall,
      double smoothingPart,
      double worthFalling,
      double leastTightening,
      double rejection,
      double afterRejection,
      int rememberedRounds) {
    static final Steps DEFAULT =
        new Steps(
            /* firstSmoothing= */ 0.15,
            /* leastWidthKw= */ 1e-3,
            /* preference= */ 2,
            /* damping= */ 4,
            /* far= */ 5,
            /* near= */ 2e-3,
            /* balanced= */ 1e-9,
            /* slowestFall= */ 0.5,
            /* fastestFall= */ 0.3,
            /* smoothingPart= */ 0.5,
            /* worthFalling= */ 1.2,
            /* leastTightening= */ 1e-3,
            /* rejection= */ 1e-3,
            /* afterRejection= */ 0.9,
            /* rememberedRounds= */ 6);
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
            /* stiffness= */ 100,
            /* settled= */ 1e-4,
            /* mostSettledRounds= */ 4,
            /* mostRounds= */ 20,
            /* next= */ 0.25);
  }

  /**
   * The choice of the supply's binaries.
   *
   * @param rough Prices are good enough for a first choice here, and each is taken up from here.
   * @param part The fraction of the target that a choice's own search, or its solve, may leave.
   * @param diverged A choice is given up sooner than the whole grid, since others can be tried.
   * @param firstMargin The first margin on the load, as a fraction of the fleet's mean range.
   * @param few With more binaries than these, each choice closes little in its dozen rounds.
   * @param patientRounds After these, such a search ends as soon as its gap is narrow.
   * @param narrow That gap.
   * @param idle A choice is idle if it leaves more than this fraction of the gap.
   * @param mostIdleChoices Any search ends after so many in a row.
   * @param solvesInTimeLeft A solve gets the time that is left, divided by this.
   * @param shortestSolve It gets at least this.
   * @param longestSolve It gets at most this.
   */
  record Binaries(
      Gap rough,
      double part,
      double diverged,
      double firstMargin,
      int few,
      int patientRounds,
      Gap narrow,
      double idle,
      int mostIdleChoices,
      int solvesInTimeLeft,
      Duration shortestSolve,
      Duration longestSolve) {
    static final Binaries DEFAULT =
        new Binaries(
            /* rough= */ new Gap(0.03),
            /* part= */ 0.5,
            /* diverged= */ 10,
            /* firstMargin= */ 1e-3,
            /* few= */ 100,
            /* patientRounds= */ 75,
            /* narrow= */ new Gap(0.02),
            /* idle= */ 0.99,
            /* mostIdleChoices= */ 8,
            /* solvesInTimeLeft= */ 4,
            /* shortestSolve= */ Duration.ofSeconds(1),
            /* longestSolve= */ Duration.ofSeconds(60));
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
   * @param keptSchedules How many of a node's latest schedules a plan may mix.
   * @param leastDistance A schedule this near the latest, in the solver's units, is left out.
   * @param negligible A smaller coefficient or weight counts as none.
   * @param roundOff Two costs that differ by less than this fraction are the same.
   */
  record Programs(
      int fewNodes, int keptSchedules, double leastDistance, double negligible, double roundOff) {
    static final Programs DEFAULT =
        new Programs(
            /* fewNodes= */ 4,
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
   *     of the smoothing over the square of the steepest price.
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
            /* leastCurvature= */ 1e-6,
            /* mixingBarrier= */ 1e-3,
            /* mixingDivisor= */ 10,
            /* spillTilt= */ 5);
  }
}
