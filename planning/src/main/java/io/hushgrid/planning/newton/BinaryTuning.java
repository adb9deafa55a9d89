package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import java.time.Duration;

/**
 * The part of {@link Tuning} for the choice of the supply's binaries.
 *
 * @param first Prices are good enough for a first choice here.
 * @param rough Each choice is taken up from here.
 * @param part The fraction of the target that a choice's own search, or its solve, may leave.
 * @param firstMargin The first margin on the load, as a fraction of the fleet's mean range.
 * @param open A choice is first searched until it leaves this fraction of the gap that is open.
 * @param finished Within this of the bound, the best plan's choice is searched to the end.
 * @param noPlan A choice whose gap is this multiple of the smoothing's has no plan of its own yet.
 * @param balancingRounds It then gets up to so many rounds with no fall, to find one.
 * @param promising Among generators, binaries are looked for near a plan that is within this gap.
 * @param fewestChanges At first so many of them may differ from that plan's.
 * @param mostChanges The number doubles up to this.
 * @param lastRounds In so many of the last usual rounds, they are looked for nowhere else.
 * @param narrow Among generators, a search whose usual rounds are over goes on until it has this
 *     gap.
 * @param roundsBeforeWaves Its usual rounds, where devices have yet to commit.
 * @param roundsBeforeStores The same, where only stores that are paid to waste energy might.
 * @param idle A choice is idle if it leaves more than this fraction of the gap.
 * @param mostIdleChoices Any search ends after so many in a row.
 * @param solvesInTimeLeft A solve gets the time that is left, divided by this.
 * @param shortestSolve It gets at least this.
 * @param longestSolve It gets at most this.
 */
record BinaryTuning(
    Gap first,
    Gap rough,
    double part,
    double firstMargin,
    double open,
    Gap finished,
    double noPlan,
    int balancingRounds,
    Gap promising,
    int fewestChanges,
    int mostChanges,
    int lastRounds,
    Gap narrow,
    int roundsBeforeWaves,
    int roundsBeforeStores,
    double idle,
    int mostIdleChoices,
    int solvesInTimeLeft,
    Duration shortestSolve,
    Duration longestSolve) {
  static final BinaryTuning DEFAULT =
      new BinaryTuning(
          /* first= */ new Gap(0.09),
          /* rough= */ new Gap(0.03),
          /* part= */ 0.5,

          /* firstMargin= */ 4e-3,
          /* open= */ 0.1,
          /* finished= */ new Gap(0.01),
          /* noPlan= */ 4,
          /* balancingRounds= */ 4,
          /* promising= */ new Gap(0.08),
          /* fewestChanges= */ 3,
          /* mostChanges= */ 12,
          /* lastRounds= */ 14,
          /* narrow= */ new Gap(0.05),
          /* roundsBeforeWaves= */ 40,
          /* roundsBeforeStores= */ 56,
          /* idle= */ 0.99,
          /* mostIdleChoices= */ 8,
          /* solvesInTimeLeft= */ 4,
          /* shortestSolve= */ Duration.ofSeconds(1),
          /* longestSolve= */ Duration.ofSeconds(60));
}
