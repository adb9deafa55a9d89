package io.hushgrid.agent.host;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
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
  private boolean parallel = true;

  void stayOnOneThread() {
    parallel = false;
  }

  <T> Stream<T> over(List<T> items) {
    return parallel ? items.parallelStream() : items.stream();
  }

  static <T> T timed(LongAdder counter, Supplier<T> work) {
    long start = THREADS.getCurrentThreadCpuTime();
    try {
      return work.get();
    } finally {
      counter.add(THREADS.getCurrentThreadCpuTime() - start);
    }
  }

  Timings timings() {
    return new Timings(keys.sum(), answers.sum(), masks.sum(), signatures.sum());
  }
}
