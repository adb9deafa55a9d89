package io.hushgrid.operator.service.desk;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.message.Started;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes the queued runs through the protocol, one at a time, on the caller's thread. */
final class Driver {
  /**
   * How long things may be quiet before the driver makes sure that the silence is not an outage.
   */
  private static final Duration QUIET = Duration.ofMillis(500);

  /**
   * A commit or a check that takes this long has sat out an outage, during which nobody could
   * answer.
   */
  static final Duration STALL = Duration.ofSeconds(10);

  private static final String BROKEN =
      "the operator met an internal error, which its log describes";

  private final Journal journal;
  private final Register register;
  private final Scribe scribe;
  private final IntFunction<Parties> parties;
  private final InstantSource clock;
  private final DeskListener listener;
  private volatile @Nullable OpenRun shown;
  private @Nullable String brokenRun;
  private Instant waitingSince = Instant.EPOCH;

  Driver(
      Journal journal,
      Register register,
      Scribe scribe,
      IntFunction<Parties> parties,
      InstantSource clock,
      DeskListener listener) {
    this.journal = journal;
    this.register = register;
    this.scribe = scribe;
    this.parties = parties;
    this.clock = clock;
    this.listener = listener;
  }

  /** The picture of a run, if it is the one in progress. */
  Optional<OpenRun> shown(String id) {
    return Optional.ofNullable(shown).filter(run -> run.id().equals(id));
  }

  void work(BooleanSupplier stopping) throws InterruptedException {
    while (!stopping.getAsBoolean()) {
      Optional<Register.Ticket> first = register.tickets().stream().findFirst();
      if (first.isEmpty()) {
        scribe.check();
        register.awaitTicket(QUIET);
      } else if (first.get().started()) {
        drive(first.get(), stopping);
      } else {
        start(first.get().id(), first.get().request().terms().protocol());
      }
    }
  }

  private void start(String id, int protocol) {
    Started started = new Started(journal.ends(protocol));
    scribe.inTurn(
        () -> {
          boolean stillQueued = register.ticket(id).isPresent();
          if (stillQueued) {
            scribe.write(id, started, List.of());
          }
          return stillQueued;
        });
  }

  /** Returns when the run ends, or must be built again from its records. */
  private void drive(Register.Ticket ticket, BooleanSupplier stopping) {
    listener.driving(ticket.id());
    boolean broken = ticket.id().equals(brokenRun);
    try (OpenRun run =
        new OpenRun(ticket, parties.apply(ticket.request().terms().protocol()), clock, listener)) {
      try {
        replay(run, only(ticket, Topic.ROUNDS));
        replay(run, only(ticket, Topic.GROUPS));
        replay(run, only(ticket, Topic.CUTS));
        if (broken) {
          run.abort(BROKEN);
          run.step(scribe, () -> {});
        } else {
          follow(run, only(ticket, Topic.ENROLMENTS, Topic.SUMS), stopping);
        }
      } catch (Journal.Outage e) {
        throw e;
      } catch (RuntimeException e) {
        if (broken) {
          throw e;
        }
        // The same records would break it again, and hold up the queue for ever.
        listener.broke(ticket.id(), e);
        brokenRun = ticket.id();
      }
    }
  }

  private void replay(OpenRun run, List<Bookmark> from) {
    if (from.isEmpty()) {
      return;
    }
    try (Journal.Reader reader = journal.read(from)) {
      reader.catchUp((record, offset) -> run.observe(record));
    }
  }

  private void follow(OpenRun run, List<Bookmark> from, BooleanSupplier stopping) {
    Journal.Visitor visitor = (record, offset) -> run.observe(record);
    try (Journal.Reader reader = journal.read(from)) {
      reader.catchUp(visitor);
      shown = run;
      Instant checked = clock.instant();
      while (!stopping.getAsBoolean()) {
        if (register.ticket(run.id()).filter(Register.Ticket::cancelled).isPresent()) {
          run.abort(Run.CANCELLED);
        }
        waitingSince = clock.instant();
        if (run.step(scribe, () -> waitingSince = clock.instant())) {
          return;
        }
        if (!reader.poll(visitor) && clock.instant().isAfter(checked.plus(QUIET))) {
          scribe.check();
          reader.catchUp(visitor);
          checked = clock.instant();
        }
        if (clock.instant().isAfter(waitingSince.plus(STALL))) {
          // A run that is built again counts its deadlines from then.
          return;
        }
      }
    }
  }

  private static List<Bookmark> only(Register.Ticket ticket, Topic<?>... topics) {
    return ticket.from().stream()
        .filter(mark -> Stream.of(topics).anyMatch(topic -> topic.name().equals(mark.topic())))
        .toList();
  }
}
