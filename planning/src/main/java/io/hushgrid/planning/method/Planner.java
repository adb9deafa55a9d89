package io.hushgrid.planning.method;

import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.CutEvent;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One method's search for the plan of one cohort.
 *
 * <p>All that it must remember is in the answers and in the events that it logs. A new planner that
 * learns and recalls those takes up the search without solving a logged master problem again.
 */
public interface Planner extends AutoCloseable {
  /**
   * Takes in a sum. The first is the survey.
   *
   * @throws ImpossibleTotalsException if it contradicts the earlier ones
   */
  void learn(Answer answer);

  /** Takes in an event that an earlier planner logged for this cohort. */
  void recall(CutEvent event);

  /**
   * Solves what it can from what it knows.
   *
   * @param timeLeft the time until the run's limit; zero or less once that has passed
   * @param log takes each cut, bound and plan as it is found
   */
  Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log);

  /** The orderings to ask first if the cohort has to be sealed again. */
  default List<Ordering> usefulOrderings() {
    return List.of();
  }

  @Override
  void close();
}
