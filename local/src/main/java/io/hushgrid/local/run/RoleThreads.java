package io.hushgrid.local.run;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The threads of a run. The first that fails ends the wait for all, and the caller stays free to
 * clean up on Ctrl-C while a solver is deep in native code.
 */
final class RoleThreads implements AutoCloseable {
  private static final Duration STOP_WITHIN = Duration.ofSeconds(2);

  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicInteger unfinished;
  private volatile boolean stopping;

  /** One thread's work. */
  @FunctionalInterface
  interface Job {
    void run() throws InterruptedException;
  }

  RoleThreads(int jobs) {
    unfinished = new AtomicInteger(jobs);
  }

  void start(String name, Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
                if (unfinished.decrementAndGet() == 0) {
                  finished.complete(true);
                }
              } catch (InterruptedException e) {
                fail(name, e);
              }
            },
            name);
    thread.setUncaughtExceptionHandler((dead, cause) -> fail(name, cause));
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  void fail(String name, Throwable cause) {
    finished.completeExceptionally(new RunFailure("the " + name + " stopped", cause));
  }

  boolean stopping() {
    return stopping;
  }

  /** Waits for every job to finish. */
  void await() throws InterruptedException {
    await(Duration.ofMillis(Long.MAX_VALUE));
  }

  /** Whether every job has finished within the wait. */
  boolean await(Duration wait) throws InterruptedException {
    try {
      return finished.get(wait.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw (RunFailure) requireNonNull(e.getCause());
    }
  }

  @Override
  public void close() {
    stopping = true;
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(STOP_WITHIN.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
