package io.hushgrid.planning.method;

import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Settlement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One method's search for the plan of one set of cohorts.
 *
 * <p>All that it must remember is in the answers and in the events that it logs. A new planner that
 * learns and recalls those takes up the search without solving a logged master problem again.
 */
public interface Planner extends AutoCloseable {
  /**
   * Takes in a round's sums. The first is the survey.
   *
   * @throws ImpossibleTotalsException if it contradicts the earlier ones
   */
  void learn(FleetAnswers answers);

  /**
   * Takes in what one node answered before a drop-out elsewhere. This comes before the survey is
   * learnt, and counts as no round. A planner that is not given these, as after a restart, only
   * knows less.
   */
  default void inherit(Answer earlier) {}

  /** Takes in a confirming round. After a restart it may be one that other rounds have followed. */
  default void learn(ConfirmedFleet confirmed) {}

  /** Takes in an event that an earlier planner logged for this cohort. */
  void recall(CutEvent event);

  /** The same, for a planner that must know after which round the event was logged. */
  default void recall(int round, CutEvent event) {
    recall(event);
  }

  /**
   * Solves what it can from what it knows.
   *
   * @param timeLeft the time until the run's limit; zero or less once that has passed
   * @param log takes each cut, bound and plan as it is found
   */
  Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log);

  /**
   * What follows the confirming round.
   *
   * @throws ImpossibleTotalsException if the schedules are not those that were settled
   */
  Step confirm(Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft);

  /** The orderings that a search of a like problem should ask each node first. */
  default Map<Integer, List<Ordering>> usefulOrderings() {
    return Map.of();
  }

  /** Has the search open with such prices, after its survey. */
  default void openWith(Map<Integer, Prices> useful) {}

  /** The prices that a search of a like problem should ask each node first. */
  default Map<Integer, Prices> usefulPrices() {
    return Map.of();
  }

  @Override
  void close();
}
