package io.hushgrid.agent.host;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Spreads agents' work over the cores, and counts the time that it takes. */
final class Workers {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  final LongAdder keys = new LongAdder();
  final LongAdder answers = new LongAdder();
  final LongAdder masks = new LongAdder();
  final LongAdder signatures = new LongAdder();
  private final Map<String, LongAdder> byAgent = new ConcurrentHashMap<>();
  private boolean parallel = true;

  void stayOnOneThread() {
    parallel = false;
  }

  <T> Stream<T> over(List<T> items) {
    return parallel ? items.parallelStream() : items.stream();
  }

  <T> T timed(LongAdder counter, HostedAgent agent, Supplier<T> work) {
    long start = THREADS.getCurrentThreadCpuTime();
    try {
      return work.get();
    } finally {
      long nanos = THREADS.getCurrentThreadCpuTime() - start;
      counter.add(nanos);
      byAgent.computeIfAbsent(agent.id(), id -> new LongAdder()).add(nanos);
    }
  }

  Timings timings() {
    return new Timings(
        keys.sum(),
        answers.sum(),
        masks.sum(),
        signatures.sum(),
        byAgent.values().stream().mapToLong(LongAdder::sum).max().orElse(0));
  }
}
