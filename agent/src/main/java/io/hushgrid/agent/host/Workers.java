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

  /** The parts of {@link Timings}. */
  enum Work {
    KEYS,
    ANSWERS,
    MASKS,
    SIGNATURES
  }

  private final Map<Work, LongAdder> byWork = new ConcurrentHashMap<>();
  private final Map<String, LongAdder> byAgent = new ConcurrentHashMap<>();
  private boolean parallel = true;

  void stayOnOneThread() {
    parallel = false;
  }

  <T> Stream<T> over(List<T> items) {
    return parallel ? items.parallelStream() : items.stream();
  }

  <T> T timed(Work kind, HostedAgent agent, Supplier<T> work) {
    long start = THREADS.getCurrentThreadCpuTime();
    try {
      return work.get();
    } finally {
      long nanos = THREADS.getCurrentThreadCpuTime() - start;
      counterOf(kind).add(nanos);
      byAgent.computeIfAbsent(agent.id(), id -> new LongAdder()).add(nanos);
    }
  }

  private LongAdder counterOf(Work kind) {
    return byWork.computeIfAbsent(kind, unused -> new LongAdder());
  }

  Timings timings() {
    return new Timings(
        counterOf(Work.KEYS).sum(),
        counterOf(Work.ANSWERS).sum(),
        counterOf(Work.MASKS).sum(),
        counterOf(Work.SIGNATURES).sum(),
        byAgent.values().stream().mapToLong(LongAdder::sum).max().orElse(0));
  }
}
