package io.hushgrid.bench;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Ring;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a run would wait for if each agent and each group's aggregator had a machine of its own. It
 * is measured within one process, and has no network in it.
 *
 * @param operatorSeconds All that the operator's thread did.
 * @param aggregatorSeconds The largest group's part of the aggregator's processor time.
 * @param agentSeconds The work of the agent that had the most, with the checks that a host shares.
 */
record CriticalPath(double operatorSeconds, double aggregatorSeconds, double agentSeconds) {
  double total() {
    return operatorSeconds + aggregatorSeconds + agentSeconds;
  }

  /** Watches a run's records go by, and reads the threads' clocks at its first and its last. */
  static final class Watch implements Consumer<Envelope> {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final Map<Integer, Integer> members = new HashMap<>();
    private final Map<Integer, Integer> blocks = new HashMap<>();
    private final Map<Integer, Integer> records = new HashMap<>();
    private Neighbours neighbours = Neighbours.AUTO;
    private long operatorNanos;
    private long aggregatorNanos;

    // The operator's own records are tapped on its thread.
    @Override
    public void accept(Envelope envelope) {
      if (!envelope.isRoundRecord()) {
        return;
      }
      RoundRecord record = envelope.peekRoundRecord();
      records.merge(record.group(), 1, Integer::sum);
      if (record.event() instanceof CohortChunk chunk) {
        blocks.merge(record.group(), chunk.blocks().size(), Integer::sum);
        chunk
            .blocks()
            .forEach(block -> members.merge(record.group(), block.runKeys().size(), Integer::sum));
      } else if (record.event() instanceof Announcement announcement) {
        neighbours = announcement.terms().neighbours();
        operatorNanos -= THREADS.getCurrentThreadCpuTime();
        aggregatorNanos -= aggregatorNanos();
      } else if (record.event() instanceof Outcome) {
        operatorNanos += THREADS.getCurrentThreadCpuTime();
        aggregatorNanos += aggregatorNanos();
      }
    }

    /** Kafka Streams names its clients' threads after its own. */
    private static long aggregatorNanos() {
      return Thread.getAllStackTraces().keySet().stream()
          .filter(thread -> thread.getName().contains("StreamThread"))
          .mapToLong(thread -> Math.max(0, THREADS.getThreadCpuTime(thread.getId())))
          .sum();
    }

    /** The path of the run, once it has ended. */
    CriticalPath path(LocalRun.Effort effort, double secondsPerCheck) {
      int group = Collections.max(members.entrySet(), Map.Entry.comparingByValue()).getKey();
      int size = members.getOrDefault(group, 0);
      // Alone, an agent checks the operator's records, two signatures a block and its partners'
      // keys.
      int checks =
          records.getOrDefault(0, 0)
              + records.getOrDefault(group, 0)
              + 2 * blocks.getOrDefault(group, 0)
              + Math.min(size, Ring.neighbours(neighbours, size) + Authority.DEFAULT_BLOCK_SIZE);
      return new CriticalPath(
          Math.max(operatorNanos, effort.solving().toNanos()) / 1e9,
          aggregatorNanos
              / 1e9
              * size
              / members.values().stream().mapToInt(Integer::intValue).sum(),
          effort.agents().slowestAgentNanos() / 1e9 + checks * secondsPerCheck);
    }
  }
}
