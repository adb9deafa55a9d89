package io.hushgrid.operator.service.queue;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.message.Started;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes the queued runs through the protocol, one at a time, on the caller's thread. */
final class RunDriver {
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
  private final RunIndex index;
  private final RequestWriter requests;
  private final Function<Protocol, Parties> parties;
  private final InstantSource clock;
  private final QueueListener listener;

  /** Queues a run again, and gives the reason for its end. */
  private final Function<RunIndex.OpenRequest, String> again;

  private volatile @Nullable OpenRun shown;
  private @Nullable String brokenRun;
  private @Nullable WarmStart warmStart;
  private Instant waitingSince = Instant.EPOCH;

  RunDriver(
      Journal journal,
      RunIndex index,
      RequestWriter requests,
      Function<Protocol, Parties> parties,
      InstantSource clock,
      QueueListener listener,
      Function<RunIndex.OpenRequest, String> again) {
    this.again = again;
    this.journal = journal;
    this.index = index;
    this.requests = requests;
    this.parties = parties;
    this.clock = clock;
    this.listener = listener;
  }

  /** The picture of a run, if it is the one in progress. */
  Optional<RunView> shown(String id) {
    return Optional.ofNullable(shown).filter(run -> run.id().equals(id)).map(OpenRun::view);
  }

  void work(BooleanSupplier stopping) throws InterruptedException {
    while (!stopping.getAsBoolean()) {
      Optional<RunIndex.OpenRequest> first = index.openRequests().stream().findFirst();
      if (first.isEmpty()) {
        requests.check();
        index.awaitRequest(QUIET);
      } else if (first.get().started()) {
        drive(first.get(), stopping);
      } else {
        Started started = new Started(journal.ends(first.get().request().terms().protocol()));
        requests.amend(first.get().id(), stillQueued -> Optional.of(started));
      }
    }
  }

  /** Returns when the run ends, or must be built again from its records. */
  private void drive(RunIndex.OpenRequest open, BooleanSupplier stopping) {
    listener.driving(open.id());
    boolean broken = open.id().equals(brokenRun);
    Parties present = parties.apply(open.request().terms().protocol());
    try (OpenRun run = new OpenRun(open, present, warmStart, clock, listener)) {
      try {
        replay(run, Journal.only(open.from(), Topic.ROUNDS));
        replay(run, Journal.only(open.from(), Topic.GROUPS));
        replay(run, Journal.only(open.from(), Topic.CUTS));
        if (broken) {
          run.abort(BROKEN);
          run.step(requests, () -> {});
        } else {
          follow(run, Journal.only(open.from(), Topic.ENROLMENTS, Topic.SUMS), stopping);
        }
      } catch (Journal.Outage e) {
        throw e;
      } catch (RuntimeException e) {
        if (broken) {
          throw e;
        }
        // The same records would break it again, and hold up the queue for ever.
        listener.broke(open.id(), e);
        brokenRun = open.id();
      }
    }
  }

  private Optional<String> reasonToEnd(RunIndex.OpenRequest open) {
    if (open.cancelled()) {
      return Optional.of(Run.CANCELLED);
    }
    boolean makesWay =
        !open.request().terms().purpose().isAdopted()
            && index.openRequests().stream().anyMatch(other -> other.request().terms().isRolling());
    return makesWay ? Optional.of(again.apply(open)) : Optional.empty();
  }

  private void replay(OpenRun run, List<Bookmark> from) {
    if (!from.isEmpty()) {
      journal.scan(from, (record, offset) -> run.observe(record), () -> false);
    }
  }

  private void follow(OpenRun run, List<Bookmark> from, BooleanSupplier stopping) {
    Journal.Visitor visitor = (record, offset) -> run.observe(record);
    try (Journal.Reader reader = journal.read(from)) {
      reader.catchUp(visitor);
      run.show();
      shown = run;
      Instant checked = clock.instant();
      while (!stopping.getAsBoolean()) {
        index.openRequest(run.id()).flatMap(this::reasonToEnd).ifPresent(run::abort);
        waitingSince = clock.instant();
        if (run.step(requests, () -> waitingSince = clock.instant())) {
          warmStart = run.nextWarmStart().orElse(warmStart);
          return;
        }
        if (!reader.poll(visitor) && clock.instant().isAfter(checked.plus(QUIET))) {
          requests.check();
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
}
