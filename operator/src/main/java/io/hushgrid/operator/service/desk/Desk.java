package io.hushgrid.operator.service.desk;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Cancelled;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RequestEvent;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Terms;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Takes requests for runs, and answers for them. One thread calls {@link #work}; any thread may
 * call the rest, and none of them waits for a solver.
 *
 * <p>Methods throw {@link DeskRefusal} for a request that breaks a rule, and {@link Journal.Outage}
 * when they need Kafka and cannot have it. What is in memory can still be read during an outage.
 */
public final class Desk {
  private final DeskLimits limits;
  private final InstantSource clock;
  private final Register register;
  private final Scribe scribe;
  private final Driver driver;
  private final Archive archive;

  /**
   * A desk that has read nothing yet.
   *
   * @param parties asked again for each run, by its protocol, so that new agents and revocations
   *     count
   */
  public Desk(
      Journal journal,
      SigningKey key,
      IntFunction<Parties> parties,
      DeskLimits limits,
      InstantSource clock,
      DeskListener listener) {
    this.limits = limits;
    this.clock = clock;
    this.register = new Register(limits);
    this.scribe = new Scribe(journal, register, key, clock);
    this.driver = new Driver(journal, register, scribe, parties, clock, listener);
    this.archive = new Archive(journal, key.publicKey());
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
      scribe.requireNoSuccessor();
      scribe.open();
      ready.run();
      driver.work(stopping);
    } finally {
      scribe.close();
    }
  }

  /** Queues a run, and gives its id once the request is safe in Kafka. */
  public String submit(Grid grid, Terms terms) {
    return submit(grid, terms, "", Idempotency.NONE);
  }

  /** Queues a named run, unless the same request has made one before. */
  public String submit(Grid grid, Terms terms, String name, Idempotency idempotency) {
    requireWritable();
    return scribe.inTurn(
        () ->
            register
                .repeated(idempotency)
                .orElseGet(
                    () -> {
                      if (queued() >= limits.queuedRuns()) {
                        throw new DeskRefusal(
                            DeskRefusal.Kind.QUEUE_FULL,
                            "the queue is full, with "
                                + limits.queuedRuns()
                                + " waiting; try again when a run has ended, or cancel one");
                      }
                      long number = register.lastNumber() + 1;
                      String id = RunIds.draw(number);
                      scribe.write(
                          id,
                          new Submitted(
                              number,
                              clock.instant(),
                              name,
                              idempotency.key(),
                              idempotency.request(),
                              grid,
                              terms),
                          List.of());
                      return id;
                    }));
  }

  /** The run that this very request made before, if it did. */
  public Optional<String> repeated(Idempotency idempotency) {
    requireReadable();
    return register.repeated(idempotency);
  }

  /**
   * Ends a queued run at once, and the run in progress at its next step, unless it ends by itself
   * first.
   */
  public void cancel(String id) {
    requireWritable();
    boolean open =
        scribe.inTurn(
            () -> {
              Optional<Register.Ticket> ticket = register.ticket(id);
              ticket
                  .filter(found -> !found.cancelled())
                  .ifPresent(found -> scribe.write(id, cancellation(found), List.of()));
              return ticket.isPresent();
            });
    if (!open) {
      throw new DeskRefusal(
          DeskRefusal.Kind.ALREADY_ENDED,
          "run " + id + " has already ended as " + view(id).result().status());
    }
  }

  private RequestEvent cancellation(Register.Ticket ticket) {
    Instant now = clock.instant();
    if (ticket.started()) {
      return new Cancelled(now);
    }
    Outcome outcome =
        new Outcome(
            Status.FAILED,
            now,
            Run.CANCELLED,
            null,
            null,
            null,
            0,
            null,
            null,
            false,
            0,
            0,
            0,
            0,
            0);
    return new Ended(ticket.request(), null, List.of(), List.of(), outcome, Bytes.EMPTY);
  }

  /**
   * The latest run that adopted a plan. A run that fails leaves it in force; its horizon says for
   * how long it is of use.
   */
  public Optional<RunView> planInForce() {
    requireReadable();
    return register.lastAdopted();
  }

  /** The run in progress. */
  public Optional<RunView> inProgress() {
    return register.tickets().stream()
        .findFirst()
        .flatMap(ticket -> driver.shown(ticket.id()))
        .map(OpenRun::view);
  }

  /** Whether it holds the right to write, and was in touch with Kafka when it last looked. */
  public boolean takesRequests() {
    return scribe.isOpen();
  }

  /** How many runs wait for their turn. */
  public int queued() {
    return (int) register.tickets().stream().filter(ticket -> !ticket.started()).count();
  }

  /** A run as it stands. */
  public RunView view(String id) {
    requireReadable();
    List<Register.Ticket> tickets = register.tickets();
    for (int ahead = 0; ahead < tickets.size(); ahead++) {
      Register.Ticket ticket = tickets.get(ahead);
      if (ticket.id().equals(id)) {
        RunView waiting =
            RunView.unannounced(id, ticket.request(), phaseOf(ticket), ahead, ticket.from());
        return driver.shown(id).map(OpenRun::view).orElse(waiting);
      }
    }
    return Stream.concat(register.lastEnded().stream(), register.lastAdopted().stream())
        .filter(run -> run.id().equals(id))
        .findFirst()
        .or(() -> lookUp(id))
        .orElseThrow(
            () -> new DeskRefusal(DeskRefusal.Kind.UNKNOWN_RUN, "there is no run with that id"));
  }

  private Optional<RunView> lookUp(String id) {
    long number = RunIds.numberOf(id).orElse(0);
    Optional<Register.Filed> filed = register.filed(number);
    if (number == 0
        || !filed
            .map(run -> run.summary().id().equals(id))
            .orElse(number <= register.forgottenUpTo())) {
      return Optional.empty();
    }
    List<RunView> found = new ArrayList<>();
    archive.find(
        filed.map(Register.Filed::offset).orElse(register.offsetBefore(number)),
        Set.of(number),
        (runId, ended) -> found.add(RunView.of(runId, ended)));
    return found.stream().filter(run -> run.id().equals(id)).findFirst();
  }

  /** At most so many runs with numbers below a given one, the newest first. */
  public List<RunSummary> list(long before, int limit) {
    requireReadable();
    long last = Math.min(before - 1, register.lastNumber());
    long first = Math.max(1, last - limit + 1);
    if (last < first) {
      return List.of();
    }
    NavigableMap<Long, RunSummary> page = register.summaries(first, last, this::phaseOf);
    Set<Long> forgotten =
        LongStream.rangeClosed(first, last)
            .boxed()
            .filter(number -> !page.containsKey(number))
            .collect(Collectors.toSet());
    if (!forgotten.isEmpty()) {
      archive.find(
          register.offsetBefore(first),
          forgotten,
          (id, ended) -> page.put(ended.request().number(), RunSummary.ended(id, ended)));
    }
    return List.copyOf(page.descendingMap().values());
  }

  /**
   * Refuses a run whose records are not on the topics: it has not started, or they have expired.
   */
  public void requireRecords(RunView run) {
    archive.requireRecords(run);
  }

  /** Visits each cut that has entered a run's master problem, in order and in constant memory. */
  public void cuts(RunView run, Consumer<Cut> visitor) {
    archive.cuts(run, visitor);
  }

  private Phase phaseOf(Register.Ticket ticket) {
    return ticket.started()
        ? driver.shown(ticket.id()).map(OpenRun::phase).orElse(Phase.ENROLLING)
        : Phase.QUEUED;
  }

  private void requireReadable() {
    scribe.requireNoSuccessor();
    if (!scribe.hasOpened()) {
      throw new Journal.Outage("the operator has not yet read its runs from Kafka", null);
    }
  }

  private void requireWritable() {
    requireReadable();
    if (!scribe.isOpen()) {
      throw new Journal.Outage("the operator has lost touch with Kafka", null);
    }
  }
}
