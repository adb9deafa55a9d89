package io.hushgrid.operator.service.queue;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.message.Cancelled;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.RequestEvent;
import io.hushgrid.schemas.message.RequestRecord;
import io.hushgrid.schemas.message.Started;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.TookOver;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the requests topic adds up to. Only applying a record, or restoring a copy, changes it. Safe
 * to share between threads.
 */
final class RunIndex {
  /**
   * Two numbers are kept for this many runs, which comes to about 10 kB for a year of re-planning.
   */
  private static final int RUNS_BETWEEN_LANDMARKS = 256;

  /** A run that has not ended. It has started once it has bookmarks. */
  record OpenRequest(String id, Submitted request, List<Bookmark> from, boolean cancelled) {
    boolean started() {
      return !from.isEmpty();
    }
  }

  /** A run that has ended, and the offset of the record that says how. */
  @AvroName("SavedRun")
  record EndedRun(RunSummary summary, Idempotency idempotency, long offset) {}

  private final QueueLimits limits;
  private final Map<String, OpenRequest> openRequests = new LinkedHashMap<>();
  private final NavigableMap<Long, EndedRun> endedRuns = new TreeMap<>();
  private final NavigableMap<Long, Long> landmarks = new TreeMap<>();
  private long sequence;
  private long lastNumber;
  private long forgottenUpTo;
  private long tookOverAt;
  private String holder = "";
  private @Nullable RunView lastEnded;
  private @Nullable RunView lastAdopted;
  private long lastAdoptedOffset = -1;

  RunIndex(QueueLimits limits) {
    this.limits = limits;
  }

  synchronized void apply(RequestRecord record, long offset) {
    Rejection.require(
        record.sequence() > sequence, Reason.DUPLICATE, "the request has been seen before");
    sequence = record.sequence();
    String id = record.runId();
    RequestEvent event = record.event();
    if (event instanceof Submitted request) {
      openRequests.put(id, new OpenRequest(id, request, List.of(), false));
      lastNumber = request.number();
      if (lastNumber % RUNS_BETWEEN_LANDMARKS == 0) {
        landmarks.put(lastNumber, offset);
      }
    } else if (event instanceof Started started) {
      openRequests.computeIfPresent(
          id, (unused, was) -> new OpenRequest(id, was.request, started.from(), false));
    } else if (event instanceof Cancelled) {
      openRequests.computeIfPresent(
          id, (unused, was) -> new OpenRequest(id, was.request, was.from, true));
    } else if (event instanceof Ended ended) {
      file(RunView.of(id, ended), offset);
    } else if (event instanceof TookOver tookOver) {
      holder = tookOver.instance();
      tookOverAt = sequence;
    }
    notifyAll();
  }

  private void file(RunView run, long offset) {
    Submitted request = run.request();
    openRequests.remove(run.id());
    lastNumber = Math.max(lastNumber, request.number());
    endedRuns.put(
        request.number(), new EndedRun(RunSummary.of(run), Idempotency.of(request), offset));
    if (endedRuns.size() > limits.rememberedRuns()) {
      forgottenUpTo = Math.max(forgottenUpTo, requireNonNull(endedRuns.pollFirstEntry()).getKey());
    }
    lastEnded = run.purpose() == Purpose.METERING ? lastEnded : run;
    // A plan for the past displaces none that agents have followed.
    boolean followed = lastAdopted != null && lastAdopted.isAdopted();
    if (run.isAdopted() || (run.planToFollow().isPresent() && !followed)) {
      lastAdopted = run;
      lastAdoptedOffset = offset;
    }
  }

  /** All of it, while no run is open. */
  synchronized IndexFile.SavedIndex copy(long offset, Bytes digest) {
    return new IndexFile.SavedIndex(
        offset,
        digest,
        sequence,
        lastNumber,
        forgottenUpTo,
        lastAdoptedOffset,
        landmarks.entrySet().stream()
            .map(mark -> new IndexFile.Landmark(mark.getKey(), mark.getValue()))
            .toList(),
        List.copyOf(endedRuns.values()));
  }

  synchronized void restore(IndexFile.SavedIndex saved, RunView ended, @Nullable RunView adopted) {
    sequence = saved.sequence();
    lastNumber = saved.lastNumber();
    forgottenUpTo = saved.forgottenUpTo();
    lastAdoptedOffset = saved.lastAdoptedOffset();
    saved.landmarks().forEach(mark -> landmarks.put(mark.number(), mark.offset()));
    saved.runs().forEach(run -> endedRuns.put(run.summary.number(), run));
    lastEnded = ended;
    lastAdopted = adopted;
  }

  /** The run that an earlier request with this key made, if there is one. */
  synchronized Optional<String> repeated(Idempotency asked) {
    if (asked.equals(Idempotency.NONE)) {
      return Optional.empty();
    }
    Optional<Map.Entry<String, Idempotency>> earlier =
        Stream.concat(
                openRequests.values().stream()
                    .map(open -> Map.entry(open.id, Idempotency.of(open.request))),
                endedRuns.values().stream()
                    .map(run -> Map.entry(run.summary.id(), run.idempotency)))
            .filter(run -> run.getValue().key().equals(asked.key()))
            .findFirst();
    if (earlier.isPresent() && !earlier.get().getValue().equals(asked)) {
      throw new QueueRefusal(
          QueueRefusal.Kind.KEY_REUSED,
          "this idempotency key started run "
              + earlier.get().getKey()
              + " with another request; send that request unchanged, or take a new key");
    }
    return earlier.map(Map.Entry::getKey);
  }

  /**
   * The runs that have not ended, in the order that they take their turns. A rolling run waits only
   * for one that has started.
   */
  synchronized List<OpenRequest> openRequests() {
    return openRequests.values().stream()
        .sorted(
            Comparator.comparing((OpenRequest open) -> !open.started())
                .thenComparing(open -> !open.request.terms().isRolling()))
        .toList();
  }

  synchronized Optional<OpenRequest> openRequest(String id) {
    return Optional.ofNullable(openRequests.get(id));
  }

  /** Returns when a run waits, or after the given time. */
  synchronized void awaitRequest(Duration atMost) throws InterruptedException {
    long deadline = System.nanoTime() + atMost.toNanos();
    while (openRequests.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  synchronized Optional<EndedRun> endedRun(long number) {
    return Optional.ofNullable(endedRuns.get(number));
  }

  /** The remembered runs with numbers in a range, both ends included. */
  synchronized NavigableMap<Long, RunQueue.Line> lines(
      long first, long last, Function<OpenRequest, RunView> view) {
    NavigableMap<Long, RunQueue.Line> found = new TreeMap<>();
    for (OpenRequest open : openRequests.values()) {
      found.put(open.request.number(), RunQueue.Line.of(view.apply(open)));
    }
    for (EndedRun run : endedRuns.subMap(first, true, last, true).values()) {
      found.put(run.summary.number(), new RunQueue.Line(run.summary, RunStage.ENDED));
    }
    return found.subMap(first, true, last, true);
  }

  /** The ids of the remembered live runs with a plan for a time, the newest first. */
  synchronized List<String> plansFor(Instant time) {
    return endedRuns.descendingMap().values().stream()
        .map(EndedRun::summary)
        .filter(
            run ->
                run.cost() != null
                    && !run.dryRun()
                    && !run.horizon().start().isAfter(time)
                    && run.horizon().end().isAfter(time))
        .map(RunSummary::id)
        .toList();
  }

  /** An offset before every record about this run and later ones. */
  synchronized long offsetBefore(long number) {
    Map.Entry<Long, Long> landmark = landmarks.floorEntry(number);
    return landmark == null ? 0 : landmark.getValue();
  }

  /** Whether a later instance than this one has taken over since the given record. */
  synchronized boolean takenFrom(String instance, long since) {
    return tookOverAt > since && !holder.equals(instance);
  }

  synchronized long sequence() {
    return sequence;
  }

  synchronized long lastNumber() {
    return lastNumber;
  }

  synchronized long forgottenUpTo() {
    return forgottenUpTo;
  }

  synchronized Optional<RunView> lastEnded() {
    return Optional.ofNullable(lastEnded);
  }

  synchronized Optional<RunView> lastAdopted() {
    return Optional.ofNullable(lastAdopted);
  }
}
