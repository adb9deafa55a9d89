package io.hushgrid.schemas.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for moves that let committed devices take turns. Each device holds one whole schedule. The
 * answer is the total of those, and for each slot the sum of its devices' candidates, as changes.
 *
 * @param start The schedules to hold; null to go on from the last candidates.
 * @param recall An earlier round of candidates, counted from 0 since the last wave, whose schedules
 *     and patterns are to be held again; or null.
 * @param taken What is taken of the last candidates, by ascending slot.
 * @param slots How many slots the devices fall into, each by its own secret chance. With none, the
 *     moves are only taken.
 * @param mixingSlots How many of those, from the first, hold only candidates within the patterns
 *     that stand, so that all of a slot's can be mixed.
 * @param patterns How many patterns each other slot offers, with the one that stands.
 * @param schedules How many candidates it offers within each.
 * @param chance The chance that a device takes part.
 * @param costs Each period's prices, if no other device moves.
 * @param prices Each period's price, if others make room.
 * @param noise How far devices shake those prices, at most.
 */
public record Candidates(
    @Nullable PriceMix start,
    @Nullable Integer recall,
    List<Move> taken,
    int slots,
    int mixingSlots,
    int patterns,
    int schedules,
    double chance,
    List<PriceSteps> costs,
    double[] prices,
    double noise)
    implements Question {
  /** How many candidates a slot has. */
  public int perSlot() {
    return patterns * schedules;
  }

  @Override
  public Stage stage() {
    return Stage.ITERATION;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.candidates(this);
  }
}
