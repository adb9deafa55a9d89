package io.hushgrid.operator.service.queue;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.RunRequirements;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Cancelled;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RequestEvent;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Terms;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Takes requests for runs, and answers for them. One thread calls {@link #work}; any thread may
 * call the rest, and none of them waits for a solver.
 *
 * <p>Methods throw {@link QueueRefusal} for a request that breaks a rule, and {@link
 * Journal.Outage} when they need Kafka and cannot have it. What is in memory can still be read
 * during an outage.
 */
public final class RunQueue {
  private static final Duration LEAST_TIME_AGAIN = Duration.ofSeconds(1);

  private final QueueLimits limits;
  private final InstantSource clock;
  private final RunIndex index;
  private final RequestWriter requests;
  private final RunDriver driver;
  private final PastRuns past;

  /** One line of the list of runs. */
  public record Line(RunSummary run, RunStage phase) {
    static Line of(RunView run) {
      return new Line(RunSummary.of(run), run.phase());
    }
  }

  /**
   * A queue that has read nothing yet.
   *
   * @param parties asked again for each run, by its protocol, so that new agents and revocations
   *     count
   * @param data a folder that outlasts the process, with which the next start reads only what is
   *     new
   */
  public RunQueue(
      Journal journal,
      SigningKey key,
      Function<Protocol, Parties> parties,
      QueueLimits limits,
      InstantSource clock,
      QueueListener listener,
      Optional<Path> data) {
    this.limits = limits;
    this.clock = clock;
    this.index = new RunIndex(limits);
    this.past = new PastRuns(journal, key.publicKey());
    Optional<IndexFile> copy = data.map(folder -> new IndexFile(folder, past));
    this.requests = new RequestWriter(journal, index, key, clock, copy);
    this.driver = new RunDriver(journal, index, requests, parties, clock, listener, this::again);
  }

  /**
   * Takes over from any earlier instance, resumes its run and works through the queue, until told
   * to stop. After an outage, call it again.
   *
   * @param ready called once it takes requests
   * @throws SupersededException if a later instance has taken over; every later call throws it too
   */
  public void work(Runnable ready, BooleanSupplier stopping) throws InterruptedException {
    try {
      requests.requireNoSuccessor();
      requests.open();
      ready.run();
      driver.work(stopping);
    } finally {
      requests.close();
    }
  }

  /**
   * Queues a run, unless the same request has made one before, and gives its id once the request is
   * safe in Kafka.
   */
  public String submit(Grid grid, Terms asked, String name, Idempotency idempotency) {
    Terms terms = RunRequirements.check(grid, asked);
    requireWritable();
    return requests.inTurn(
        () ->
            index
                .repeated(idempotency)
                .orElseGet(
                    () -> {
                      requireRoom(terms);
                      return add(grid, terms, name, idempotency);
                    }));
  }

  /** Trials that fill the queue keep no rolling run out. */
  private void requireRoom(Terms terms) {
    if (!terms.isRolling() && queued() >= limits.queuedRuns()) {
      throw new QueueRefusal(
          QueueRefusal.Kind.QUEUE_FULL,
          "the queue is full, with %s waiting; try again when a run has ended, or cancel one"
              .formatted(limits.queuedRuns()));
    }
  }

  private String add(Grid grid, Terms terms, String name, Idempotency once) {
    long number = index.lastNumber() + 1;
    String id = RunIds.create(number);
    Submitted request =
        new Submitted(number, clock.instant(), name, once.key(), once.request(), grid, terms);
    requests.write(id, request, List.of());
    return id;
  }

  /**
   * Queues anew a run that makes way for a rolling one, and says so. Its time limit is halved, so
   * that it fits between two rolling runs in the end.
   */
  private String again(RunIndex.OpenRequest open) {
    Submitted was = open.request();
    Duration limit = Objects.requireNonNullElse(was.terms().timeLimit(), Run.LIFETIME).dividedBy(2);
    if (limit.compareTo(LEAST_TIME_AGAIN) < 0) {
      return Run.MADE_WAY + ", and its time limit is too short to try again";
    }
    Idempotency once = Idempotency.of("hushgrid/again/" + open.id());
    return Run.MADE_WAY
        + ", and is queued again as "
        + requests.inTurn(
            () ->
                index
                    .repeated(once)
                    .orElseGet(
                        () -> add(was.grid(), was.terms().withTimeLimit(limit), was.name(), once)));
  }

  /** The run that this very request made before, if it did. */
  public Optional<String> repeated(Idempotency idempotency) {
    requireReadable();
    return index.repeated(idempotency);
  }

  /**
   * Ends a queued run at once, and the run in progress at its next step, unless it ends by itself
   * first.
   */
  public void cancel(String id) {
    requireWritable();
    if (!requests.amend(
        id, open -> open.cancelled() ? Optional.empty() : Optional.of(cancellation(open)))) {
      throw new QueueRefusal(
          QueueRefusal.Kind.ALREADY_ENDED,
          "run " + id + " has already ended as " + view(id).result().status());
    }
  }

  private RequestEvent cancellation(RunIndex.OpenRequest openRequest) {
    Instant now = clock.instant();
    if (openRequest.started()) {
      return new Cancelled(now);
    }
    Outcome outcome = Outcome.failed(now, Run.CANCELLED);
    return new Ended(openRequest.request(), null, List.of(), List.of(), outcome, Bytes.EMPTY);
  }

  /**
   * The latest run that adopted a plan. A run that fails, or whose horizon was over, leaves it in
   * force; its horizon says for how long it is of use.
   */
  public Optional<RunView> planInForce() {
    requireReadable();
    return index.lastAdopted();
  }

  /** The plan that agents followed through most of a past period, if it is remembered. */
  public Optional<RunView> planFollowedAt(Instant middle) {
    requireReadable();
    return index.plansFor(middle).stream()
        .map(this::view)
        .filter(run -> run.outcome().orElseThrow().endedAt().isBefore(middle))
        .findFirst();
  }

  /** The run that ended last, but for metering runs. */
  public Optional<RunView> lastEnded() {
    return index.lastEnded();
  }

  /** The run in progress. */
  public Optional<RunView> inProgress() {
    return index.openRequests().stream().findFirst().flatMap(open -> driver.shown(open.id()));
  }

  /** Whether a run with such terms is under way or waiting. */
  public boolean hasOpen(Predicate<Terms> kind) {
    requireReadable();
    return index.openRequests().stream().anyMatch(open -> kind.test(open.request().terms()));
  }

  /** Whether it holds the right to write, and was in touch with Kafka when it last looked. */
  public boolean takesRequests() {
    return requests.isOpen();
  }

  /** How many runs wait for their turn. */
  public int queued() {
    return (int) index.openRequests().stream().filter(open -> !open.started()).count();
  }

  /** A run as it stands. */
  public RunView view(String id) {
    requireReadable();
    List<RunIndex.OpenRequest> openRequests = index.openRequests();
    for (int ahead = 0; ahead < openRequests.size(); ahead++) {
      if (openRequests.get(ahead).id().equals(id)) {
        return viewOf(openRequests.get(ahead), ahead);
      }
    }
    return Stream.concat(index.lastEnded().stream(), index.lastAdopted().stream())
        .filter(run -> run.id().equals(id))
        .findFirst()
        .or(() -> lookUp(id))
        .orElseThrow(
            () -> new QueueRefusal(QueueRefusal.Kind.UNKNOWN_RUN, "there is no run with that id"));
  }

  private Optional<RunView> lookUp(String id) {
    long number = RunIds.numberOf(id).orElse(0);
    Optional<RunIndex.EndedRun> remembered = index.endedRun(number);
    boolean mayExist =
        remembered
            .map(run -> run.summary().id().equals(id))
            .orElse(number <= index.forgottenUpTo());
    List<RunView> found = new ArrayList<>();
    if (number > 0 && mayExist) {
      long offset = remembered.map(RunIndex.EndedRun::offset).orElse(index.offsetBefore(number));
      past.find(offset, Set.of(number), found::add);
    }
    return found.stream().filter(run -> run.id().equals(id)).findFirst();
  }

  /** The same as {@link #list}, of metering runs alone or of all the others. */
  public List<Line> list(long before, int limit, boolean metering) {
    List<Line> found = new ArrayList<>();
    for (long below = before; found.size() < limit && below > 1; ) {
      List<Line> page = list(below, limit);
      page.stream().filter(line -> line.run.metering() == metering).forEach(found::add);
      below = page.isEmpty() ? 0 : page.get(page.size() - 1).run.number();
    }
    return found.subList(0, Math.min(limit, found.size()));
  }

  /** At most so many runs with numbers below a given one, the newest first. */
  public List<Line> list(long before, int limit) {
    requireReadable();
    long last = Math.min(before - 1, index.lastNumber());
    long first = Math.max(1, last - limit + 1);
    if (last < first) {
      return List.of();
    }
    NavigableMap<Long, Line> page = index.lines(first, last, open -> viewOf(open, 0));
    Set<Long> forgotten =
        LongStream.rangeClosed(first, last)
            .boxed()
            .filter(number -> !page.containsKey(number))
            .collect(Collectors.toSet());
    if (!forgotten.isEmpty()) {
      past.find(
          index.offsetBefore(first),
          forgotten,
          run -> page.put(run.request().number(), Line.of(run)));
    }
    return List.copyOf(page.descendingMap().values());
  }

  /**
   * Refuses a run whose records are not on the topics: it has not started, or they have expired.
   */
  public void requireRecords(RunView run) {
    past.requireRecords(run);
  }

  /** Visits each cut that has entered a run's master problem, in order and in constant memory. */
  public void cuts(RunView run, Consumer<Cut> visitor) {
    past.cuts(run, visitor);
  }

  private RunView viewOf(RunIndex.OpenRequest open, int ahead) {
    return driver.shown(open.id()).orElseGet(() -> RunView.unannounced(open, ahead));
  }

  private void requireReadable() {
    requests.requireNoSuccessor();
    if (!requests.hasOpened()) {
      throw new Journal.Outage("the operator has not yet read its runs from Kafka", null);
    }
  }

  private void requireWritable() {
    requireReadable();
    requests.requireOpen();
  }
}
