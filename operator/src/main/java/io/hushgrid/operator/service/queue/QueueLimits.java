package io.hushgrid.operator.service.queue;

/**
 * The limits on what the queue holds in memory.
 *
 * @param queuedRuns How many runs may wait, beside the one in progress.
 * @param rememberedRuns How many of the latest runs are listed from memory, and have their
 *     idempotency keys honoured. Older ones are read from the topic.
 */
public record QueueLimits(int queuedRuns, int rememberedRuns) {
  /** The longest queue, each entry of which holds its grid in memory. */
  public static final int MAX_QUEUED_RUNS = 1000;

  /** At one run every 15 minutes, this remembers 52 days. */
  public static final QueueLimits DEFAULT = new QueueLimits(16, 5000);

  /** Refuses limits that leave no room. */
  public QueueLimits {
    if (queuedRuns < 1 || queuedRuns > MAX_QUEUED_RUNS || rememberedRuns <= queuedRuns) {
      throw new IllegalArgumentException(
          "the queue holds 1 to 1000 runs, and fewer than are remembered; not " + queuedRuns);
    }
  }
}
