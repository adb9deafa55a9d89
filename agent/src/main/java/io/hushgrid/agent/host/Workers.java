package io.hushgrid.agent.host;

import io.hushgrid.agent.household.Households;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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

  /** Whether a thread is inside timed work, whose parts must not count again. */
  private static final ThreadLocal<Boolean> TIMING = ThreadLocal.withInitial(() -> false);

  void stayOnOneThread() {
    parallel = false;
  }

  <T> Stream<T> over(List<T> items) {
    return parallel && items.size() > 1 ? items.parallelStream() : items.stream();
  }

  /** Spreads the parts of one member's answers. */
  Households.Spread spreadFor(HostedMember member) {
    return new Households.Spread() {
      @Override
      public <T> List<T> over(int parts, IntFunction<T> work) {
        return Workers.this
            .over(IntStream.range(0, parts).boxed().toList())
            .map(part -> timed(Work.ANSWERS, member, () -> work.apply(part)))
            .toList();
      }
    };
  }

  <T> T timed(Work kind, HostedMember agent, Supplier<T> work) {
    if (TIMING.get()) {
      return work.get();
    }
    TIMING.set(true);
    long start = THREADS.getCurrentThreadCpuTime();
    try {
      return work.get();
    } finally {
      TIMING.set(false);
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
