package io.hushgrid.operator.service.queue;

import io.hushgrid.schemas.message.EnrolledBlock;
import java.time.Duration;
import java.util.List;

/**
 * Hears what the queue does, for logs and metrics. Calls come from the thread that works the queue,
 * and must be quick.
 */
public interface QueueListener {
  /** This instance has begun to drive a run, or has taken it up again. */
  default void driving(String runId) {}

  /** A round's total came, this long after its query was committed. */
  default void summed(Duration roundTime) {}

  /** The aggregator answered a roll call: so many members have sent no share. */
  default void missing(int agents) {}

  /** The run's sums show something amiss, which does not end it. It is said once. */
  default void warned(String clause) {}

  /** A fault in the operator itself is about to fail the run. */
  default void broke(String runId, RuntimeException cause) {}

  /**
   * The end of a run that had started has been committed, with these blocks in its last cohorts.
   */
  default void ended(RunView run, List<EnrolledBlock> blocks) {}
}
